package io.relata.gnn;

import static java.util.Objects.requireNonNull;

import io.relata.model.internal.Settings;
import java.util.List;

/**
 * The shape of the network. Start from {@link #defaults} and change what you need.
 *
 * @param layer the kind of message-passing layer
 * @param layers how many there are; an object hears of facts this many steps away
 * @param width the length of each node's vector
 * @param aggregation how an object combines the facts that mention it
 */
public record NetworkConfig(String layer, int layers, int width, Aggregation aggregation) {
  public NetworkConfig {
    Settings.checkOneOf("network.layer", layer, List.of("basic"));
    Settings.checkBetween("network.layers", layers, 1, 64);
    Settings.checkBetween("network.width", width, 1, 1024);
    requireNonNull(aggregation, "network.aggregation");
  }

  public static NetworkConfig defaults() {
    return new NetworkConfig("basic", 3, 16, Aggregation.SUM);
  }

  public NetworkConfig withLayer(String name) {
    return new NetworkConfig(name, layers, width, aggregation);
  }

  public NetworkConfig withLayers(int count) {
    return new NetworkConfig(layer, count, width, aggregation);
  }

  public NetworkConfig withWidth(int length) {
    return new NetworkConfig(layer, layers, length, aggregation);
  }

  public NetworkConfig withAggregation(Aggregation kind) {
    return new NetworkConfig(layer, layers, width, kind);
  }
}

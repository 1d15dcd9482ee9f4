package io.relata.gnn;

import static java.util.Objects.requireNonNull;

import io.relata.gnn.internal.Layers;
import io.relata.model.internal.Settings;

/**
 * The shape of the network. Start from {@link #defaults} and change what you need.
 *
 * @param layer the kind of message-passing layer
 * @param layers how many there are; an object hears of facts this many steps away
 * @param width the length of each node's vector
 * @param aggregation how an object combines the facts that mention it, in the layers that leave
 *     that open
 * @param ordering how a ground action is chosen
 * @param memory whether the agent remembers earlier steps
 */
public record NetworkConfig(
    String layer,
    int layers,
    int width,
    Aggregation aggregation,
    Ordering ordering,
    Recurrence memory) {
  public NetworkConfig {
    Layers.check(layer);
    Settings.checkBetween("network.layers", layers, 1, 64);
    Settings.checkBetween("network.width", width, 1, 1024);
    requireNonNull(aggregation, "network.aggregation");
    requireNonNull(ordering, "network.ordering");
    requireNonNull(memory, "network.memory");
  }

  public static NetworkConfig defaults() {
    return new NetworkConfig("multi", 3, 16, Aggregation.SUM, Ordering.AUTO, Recurrence.AUTO);
  }

  public NetworkConfig withLayer(String name) {
    return new NetworkConfig(name, layers, width, aggregation, ordering, memory);
  }

  public NetworkConfig withLayers(int count) {
    return new NetworkConfig(layer, count, width, aggregation, ordering, memory);
  }

  public NetworkConfig withWidth(int length) {
    return new NetworkConfig(layer, layers, length, aggregation, ordering, memory);
  }

  public NetworkConfig withAggregation(Aggregation kind) {
    return new NetworkConfig(layer, layers, width, kind, ordering, memory);
  }

  public NetworkConfig withOrdering(Ordering kind) {
    return new NetworkConfig(layer, layers, width, aggregation, kind, memory);
  }

  public NetworkConfig withMemory(Recurrence kind) {
    return new NetworkConfig(layer, layers, width, aggregation, ordering, kind);
  }
}

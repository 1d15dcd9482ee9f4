package io.relata.gnn;

import static java.util.Objects.requireNonNull;

import io.relata.data.shared.JsonText;
import io.relata.gnn.internal.BuiltInLayer;
import io.relata.model.BadInputException;
import io.relata.model.shared.Suggestions;
import io.relata.support.Meaning;
import io.relata.support.shared.Plugins;
import io.relata.support.shared.Settings;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/** The shape of the network. Start from {@link #defaults} and change what you need. */
public record NetworkConfig(
    @Meaning(
            "The kind of layer: basic, gin, attention, multi, gated, repeated, or a registered one")
        String layer,
    @Meaning("How many layers there are; an object hears of facts this many steps away") int layers,
    @Meaning("The length of each node's vector") int width,
    @Meaning(
            "How an object combines its facts in basic, gated and repeated: sum, mean, max, softmax"
                + " or smooth-max")
        Aggregation aggregation,
    @Meaning("How a ground action is chosen: auto, joint, predicate-first or object-first")
        Ordering ordering,
    @Meaning("Whether the agent remembers earlier steps: on, off, or auto, which is on for a POMDP")
        Recurrence memory) {
  public NetworkConfig {
    checkLayer(layer);
    Settings.checkBetween("network.layers", layers, 1, 64);
    Settings.checkBetween("network.width", width, 1, 1024);
    requireNonNull(aggregation, "network.aggregation");
    requireNonNull(ordering, "network.ordering");
    requireNonNull(memory, "network.memory");
  }

  private static void checkLayer(String name) {
    if (BuiltInLayer.named(name).isPresent()) {
      return;
    }
    Set<String> known =
        new LinkedHashSet<>(Arrays.stream(BuiltInLayer.values()).map(JsonText::name).toList());
    known.addAll(Plugins.byName(LayerProvider.class, LayerProvider::name).keySet());
    if (!known.contains(name)) {
      throw new BadInputException(
          "unknown network.layer '" + name + "'" + Suggestions.orPlugIn(name, known));
    }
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

package io.relata.gnn.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.NetworkConfig;
import io.relata.model.internal.Settings;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** The kinds of layer, by name. */
public final class Layers {
  private static final Map<String, BiFunction<NetworkConfig, Integer, Layer>> BUILT_IN =
      ImmutableMap.of(
          "basic",
          (config, positions) -> new BasicLayer(config.width(), positions, config.aggregation()));

  private Layers() {}

  public static boolean isBuiltIn(String name) {
    return BUILT_IN.containsKey(name);
  }

  /** Refuses a name that is neither built in nor registered. */
  public static void check(String name) {
    if (!isBuiltIn(name)) {
      Settings.checkOneOf(
          "network.layer", name, Sets.union(BUILT_IN.keySet(), registered().keySet()));
    }
  }

  static Layer create(NetworkConfig config, int positions) {
    BiFunction<NetworkConfig, Integer, Layer> builtIn = BUILT_IN.get(config.layer());
    return builtIn != null
        ? builtIn.apply(config, positions)
        : requireNonNull(registered().get(config.layer())).create(config, positions);
  }

  private static Map<String, LayerProvider> registered() {
    Map<String, LayerProvider> providers = new TreeMap<>();
    ServiceLoader.load(LayerProvider.class)
        .forEach(provider -> providers.putIfAbsent(provider.name(), provider));
    return providers;
  }
}

package io.relata.gnn.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import io.relata.gnn.FactToObject;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.internal.layers.Attention;
import io.relata.gnn.internal.layers.Gated;
import io.relata.gnn.internal.layers.Gin;
import io.relata.gnn.internal.layers.Multi;
import io.relata.gnn.internal.layers.Normalised;
import io.relata.gnn.internal.layers.Round;
import io.relata.model.BadInputException;
import io.relata.model.shared.Suggestions;
import io.relata.support.shared.Plugins;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The kinds of layer, by name. */
public final class Layers {
  private static final String REPEATED = "repeated";

  /** How each built-in layer passes messages from facts to objects. */
  private static final Map<String, BiFunction<NetworkConfig, Integer, Layer>> BUILT_IN =
      ImmutableMap.of(
          "basic",
          (config, positions) -> new FactToObject(config.width(), positions, config.aggregation()),
          "gin",
          (config, positions) -> new Gin(config.width(), positions),
          "attention",
          (config, positions) -> new Attention(config.width(), positions),
          "multi",
          (config, positions) -> new Multi(config.width(), positions),
          "gated",
          (config, positions) -> new Gated(config.width(), positions, config.aggregation()),
          REPEATED,
          (config, positions) -> new FactToObject(config.width(), positions, config.aggregation()));

  private Layers() {}

  public static boolean isBuiltIn(String name) {
    return BUILT_IN.containsKey(name);
  }

  /** Refuses a name that is neither built in nor registered. */
  public static void check(String name) {
    if (!isBuiltIn(name)) {
      Set<String> known = Sets.union(BUILT_IN.keySet(), registered().keySet());
      if (!known.contains(name)) {
        String near = Suggestions.didYouMean(name, known);
        throw new BadInputException(
            "unknown network.layer '"
                + name
                + "'"
                + (near.isEmpty()
                    ? "; expected one of "
                        + String.join(", ", known)
                        + ", or one of your own from --classpath"
                    : near));
      }
    }
  }

  /** The layers in order. The repeated one is the same block every time. */
  static List<Layer> stack(NetworkConfig config, int positions) {
    return config.layer().equals(REPEATED)
        ? Collections.nCopies(
            config.layers(), new Normalised(create(config, positions), config.width()))
        : Stream.generate(() -> create(config, positions)).limit(config.layers()).toList();
  }

  public static Layer create(NetworkConfig config, int positions) {
    BiFunction<NetworkConfig, Integer, Layer> builtIn = BUILT_IN.get(config.layer());
    return builtIn != null
        ? new Round(config.width(), positions, builtIn.apply(config, positions))
        : requireNonNull(registered().get(config.layer())).create(config, positions);
  }

  private static Map<String, LayerProvider> registered() {
    return Plugins.byName(LayerProvider.class, LayerProvider::name);
  }
}

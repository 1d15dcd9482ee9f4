package io.relata.gnn.internal.layers;

import static java.util.Objects.requireNonNull;

import io.relata.gnn.FactToObject;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.internal.BuiltInLayer;
import io.relata.support.shared.Plugins;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Makes the layers that some settings name. */
public final class Layers {
  private Layers() {}

  /** The layers in order. The repeated one is the same block every time. */
  public static List<Layer> stack(NetworkConfig config, int positions) {
    return BuiltInLayer.named(config.layer()).equals(Optional.of(BuiltInLayer.REPEATED))
        ? Collections.nCopies(
            config.layers(), new Normalised(create(config, positions), config.width()))
        : Stream.generate(() -> create(config, positions)).limit(config.layers()).toList();
  }

  public static Layer create(NetworkConfig config, int positions) {
    Optional<BuiltInLayer> builtIn = BuiltInLayer.named(config.layer());
    return builtIn.isPresent()
        ? new Round(config.width(), positions, factsToObjects(builtIn.get(), config, positions))
        : requireNonNull(
                Plugins.byName(LayerProvider.class, LayerProvider::name).get(config.layer()))
            .create(config, positions);
  }

  /** The one step in which the built-in layers differ. */
  private static Layer factsToObjects(BuiltInLayer kind, NetworkConfig config, int positions) {
    return switch (kind) {
      case BASIC, REPEATED -> new FactToObject(config.width(), positions, config.aggregation());
      case GIN -> new Gin(config.width(), positions);
      case ATTENTION -> new Attention(config.width(), positions);
      case MULTI -> new Multi(config.width(), positions);
      case GATED -> new Gated(config.width(), positions, config.aggregation());
    };
  }
}

package io.relata.gnn.internal.layers;

import static java.util.Objects.requireNonNull;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.gnn.FactToObject;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import io.relata.gnn.Topology;
import io.relata.gnn.internal.BuiltInLayer;
import io.relata.gnn.shared.weights.Shaping;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.support.shared.Plugins;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the layers that some settings name. */
public final class Layers {
  private Layers() {}

  /** The layers in order. The repeated one is the same block every time. */
  public static List<Layer> stack(NetworkConfig config, BaseModel model) {
    return BuiltInLayer.named(config.layer()).equals(Optional.of(BuiltInLayer.REPEATED))
        ? Collections.nCopies(
            config.layers(), new Normalised(create(config, model), config.width()))
        : Stream.generate(() -> create(config, model)).limit(config.layers()).toList();
  }

  public static Layer create(NetworkConfig config, BaseModel model) {
    int positions = GraphBatch.positions(model);
    Optional<BuiltInLayer> builtIn = BuiltInLayer.named(config.layer());
    return builtIn.isPresent()
        ? new MessageRound(
            config.width(), positions, factsToObjects(builtIn.get(), config, positions))
        : create(
            requireNonNull(
                Plugins.byName(LayerProvider.class, LayerProvider::name).get(config.layer())),
            config,
            model);
  }

  /** A user's layer, whose blocks all have their shapes. */
  public static Layer create(LayerProvider provider, NetworkConfig config, BaseModel model) {
    int positions = GraphBatch.positions(model);
    Layer layer =
        provider.create(
            config,
            IntStream.range(0, model.predicates().size())
                .mapToObj(
                    p -> model.predicates().get(p).arity() + (model.objectValueType(p) < 0 ? 0 : 1))
                .toList());
    GraphBatch batch = GraphBatch.of(List.of(oneOfEach(model)));
    Shaping.run(
        layer,
        store -> {
          IntFunction<NDArray> rows =
              count -> store.getManager().zeros(new Shape(count, config.width()));
          layer.apply(
              new Forward(Topology.of(batch, positions), store),
              new Nodes(
                  rows.apply(batch.objectCount()), rows.apply(batch.factorCount()), rows.apply(1)));
        });
    return layer;
  }

  /** A graph with an object of each type, and a fact of each predicate. */
  private static FactorGraph oneOfEach(BaseModel model) {
    BaseGroundedModel.Builder objects = BaseGroundedModel.builder(model);
    model.types().stream()
        .filter(type -> model.enumValues(type).isEmpty())
        .forEach(type -> objects.objects(type, "a " + type));
    BaseGroundedModel instance = objects.build();
    FactTable.Builder facts = FactTable.builder(instance);
    for (int p = 0; p < model.predicates().size(); p++) {
      facts.add(
          p,
          0,
          model.predicates().get(p).parameters().stream()
              .mapToInt(type -> instance.firstObject(model.typeIndex(type)))
              .toArray());
    }
    return FactorGraph.of(instance, List.of(facts.build()));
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

package io.relata.gnn.shared;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.gnn.Compute;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import io.relata.gnn.Topology;
import io.relata.gnn.internal.layers.Layers;
import io.relata.gnn.shared.weights.Backend;
import io.relata.gnn.shared.weights.Weights;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.State;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Times a layer in turns with the basic one, on a batch of rings with chords. */
public final class LayerRace {
  private static final BaseModel MODEL =
      BaseModel.builder().type("thing").bool("one", "thing").bool("two", "thing", "thing").build();
  private static final int OBJECTS = 20;
  private static final int GRAPHS = 24;
  private static final long NANOS = 2_000_000_000;

  private final Layer layer;
  private final int width;
  private final Weights weights;
  private final GraphBatch batch = rings();

  private LayerRace(NetworkConfig config) {
    layer = Layers.create(config, MODEL);
    width = config.width();
    weights = new Weights(Map.of("layer", layer), 0);
    weights.startTraining(0);
  }

  /** Goes by each one's fastest pass, which the compiler and other programs did not slow. */
  public static double timeOverBasic(NetworkConfig config) {
    List<LayerRace> runners =
        List.of(new LayerRace(config), new LayerRace(config.withLayer("basic")));
    List<Backend> engines =
        runners.stream()
            .map(
                runner ->
                    EngineChoice.of(Compute.defaults().withThreads(1), "", runner::pass).backend())
            .toList();
    engines.forEach(Backend::warmUp);
    long[] fastest = {Long.MAX_VALUE, Long.MAX_VALUE};
    for (long start = System.nanoTime(); System.nanoTime() - start < NANOS; ) {
      for (int i = 0; i < fastest.length; i++) {
        long before = System.nanoTime();
        runners.get(i).pass(engines.get(i));
        fastest[i] = Math.min(fastest[i], System.nanoTime() - before);
      }
    }
    return (double) fastest[0] / fastest[1];
  }

  private static GraphBatch rings() {
    List<String> names = IntStream.range(0, OBJECTS).mapToObj(String::valueOf).toList();
    Facts.Builder<State> facts = State.builder();
    for (int i = 0; i < OBJECTS; i++) {
      facts
          .add("one", names.get(i))
          .add("two", names.get(i), names.get((i + 1) % OBJECTS))
          .add("two", names.get(i), names.get((i + 7) % OBJECTS));
    }
    BaseGroundedModel instance = BaseGroundedModel.builder(MODEL).objects("thing", names).build();
    return GraphBatch.of(Collections.nCopies(GRAPHS, FactorGraph.of(instance, facts.build())));
  }

  private void pass(Backend backend) {
    weights.forEachPass(
        backend,
        1,
        new float[weights.values().length],
        (store, index) ->
            backend.differentiate(
                () -> {
                  IntFunction<NDArray> rows =
                      count -> {
                        NDArray ones = store.getManager().ones(new Shape(count, width));
                        ones.setRequiresGradient(true);
                        return ones;
                      };
                  Nodes nodes =
                      layer.apply(
                          new Forward(Topology.of(batch, GraphBatch.positions(MODEL)), store),
                          new Nodes(
                              rows.apply(batch.objectCount()),
                              rows.apply(batch.factorCount()),
                              rows.apply(GRAPHS)));
                  return nodes.objects().sum().add(nodes.facts().sum()).add(nodes.graphs().sum());
                }));
  }
}

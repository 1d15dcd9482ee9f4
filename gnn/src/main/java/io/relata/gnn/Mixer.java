package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.AbstractBlock;
import ai.djl.training.ParameterStore;
import ai.djl.util.PairList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * For each object, {@code W object + b + U graph + V heard}: the part that most layers have in
 * common.
 */
public final class Mixer extends AbstractBlock {
  private final int heardWidth;
  private final List<Dense> facts;
  private final Dense self;
  private final Dense graph;

  /** For this many aggregates at once. */
  public Mixer(int width, int positions, int aggregates) {
    heardWidth = positions * width;
    facts =
        IntStream.range(0, aggregates)
            .mapToObj(
                i ->
                    addChildBlock(
                        "facts", Dense.unbiased(heardWidth, width, 0.5 / Math.sqrt(aggregates))))
            .toList();
    self = addChildBlock("self", Dense.of(width, width, 0.5));
    graph = addChildBlock("graph", Dense.unbiased(width, width, 0.25));
  }

  /** From aggregates of [slots, width] to [objects, width]. */
  public NDArray mix(Forward forward, Nodes nodes, NDArray... heard) {
    NDArray sum = forward.apply(self, nodes.objects());
    for (int i = 0; i < heard.length; i++) {
      sum =
          sum.add(
              forward.apply(facts.get(i), heard[i].reshape(nodes.objects().size(0), heardWidth)));
    }
    return sum.add(
        forward.topology().graphsToObjects().gather(forward.apply(graph, nodes.graphs())));
  }

  @Override
  protected NDList forwardInternal(
      ParameterStore store, NDList inputs, boolean training, PairList<String, Object> params) {
    throw new UnsupportedOperationException("a mixer is called through mix");
  }

  @Override
  protected void initializeChildBlocks(NDManager manager, DataType dataType, Shape... inputShapes) {
    getChildren().values().forEach(child -> child.initialize(manager, dataType, inputShapes));
  }

  @Override
  public Shape[] getOutputShapes(Shape[] inputShapes) {
    return new Shape[] {inputShapes[0]};
  }
}

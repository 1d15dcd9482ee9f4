package io.relata.gnn;

import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.AbstractBlock;
import ai.djl.nn.Block;
import ai.djl.training.ParameterStore;
import ai.djl.util.PairList;

/**
 * A DJL block from {@link Nodes} to {@link Nodes} of the same shapes. Through DJL's own {@code
 * forward}, the inputs are objects, facts and graphs, and the parameter {@value #TOPOLOGY} holds
 * the {@link Topology}.
 */
public abstract class Layer extends AbstractBlock {
  public static final String TOPOLOGY = "topology";

  protected Layer() {}

  public abstract Nodes apply(Forward forward, Nodes nodes);

  @Override
  protected final NDList forwardInternal(
      ParameterStore store, NDList inputs, boolean training, PairList<String, Object> params) {
    Nodes result =
        apply(
            new Forward((Topology) params.get(TOPOLOGY), store),
            new Nodes(inputs.get(0), inputs.get(1), inputs.get(2)));
    return new NDList(result.objects(), result.facts(), result.graphs());
  }

  @Override
  protected void initializeChildBlocks(NDManager manager, DataType dataType, Shape... inputShapes) {
    for (Block child : getChildren().values()) {
      child.initialize(manager, dataType, inputShapes);
    }
  }

  @Override
  public final Shape[] getOutputShapes(Shape[] inputShapes) {
    return inputShapes.clone();
  }
}

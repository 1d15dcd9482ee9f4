package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;

/**
 * {@code graph += relu(W graph + b + U mean(objects) + V max(objects))}: neither grows with size.
 */
public final class ObjectToGraph extends Layer {
  private final Dense self;
  private final Dense mean;
  private final Dense max;

  public ObjectToGraph(int width) {
    self = addChildBlock("self", Dense.of(width, width, 0.7));
    mean = addChildBlock("mean", Dense.unbiased(width, width, 0.35));
    max = addChildBlock("max", Dense.unbiased(width, width, 0.35));
  }

  @Override
  public Nodes apply(Forward forward, Nodes nodes) {
    Links members = forward.topology().objectsToGraphs();
    NDArray change =
        forward
            .apply(self, nodes.graphs())
            .add(forward.apply(mean, Aggregation.MEAN.over(members, nodes.objects())))
            .add(forward.apply(max, Aggregation.MAX.over(members, nodes.objects())));
    return nodes.withGraphs(nodes.graphs().add(Activation.relu(change)));
  }
}

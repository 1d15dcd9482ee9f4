package io.relata.policy.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Dense;
import io.relata.gnn.Forward;
import io.relata.gnn.Nodes;
import io.relata.gnn.Topology;
import io.relata.gnn.shared.weights.Weights;
import io.relata.policy.shared.ValueScale;
import java.util.List;
import java.util.function.Supplier;

/**
 * The critic: a term for the graph plus a term for each object, so that it can grow with the
 * instance. Its output is in standard units; a {@link ValueScale} turns them into the rewards'.
 */
public final class ValueHead extends Head {
  private final Dense object;
  private final Dense context;
  private final Dense graph;
  private final Dense objectTerm;
  private final Dense graphTerm;

  ValueHead(int width) {
    object = addChildBlock("object", Dense.of(width, width, 0.5));
    context = addChildBlock("context", Dense.unbiased(width, width, 0.5));
    graph = addChildBlock("graph", Dense.of(width, width, 0.5));
    objectTerm = addChildBlock("objectTerm", Dense.unbiased(width, 1, 0));
    graphTerm = addChildBlock("graphTerm", Dense.of(width, 1, 0));
  }

  /** [graphs, 1], and on demand [objects, 1]. */
  record Values(NDArray total, Supplier<NDArray> objectTerms) {}

  Values values(Forward forward, Nodes nodes, double typicalObjects) {
    Topology topology = forward.topology();
    NDArray byObject =
        Activation.relu(
            forward
                .apply(object, nodes.objects())
                .add(
                    topology
                        .graphsToObjects()
                        .gather(forward.apply(context, nodes.graphs())))); // [objects, width]
    NDArray total =
        Aggregation.SUM
            .over(topology.objectsToGraphs(), byObject)
            .mul((float) (1 / typicalObjects));
    return new Values(
        forward
            .apply(objectTerm, total)
            .add(forward.apply(graphTerm, Activation.relu(forward.apply(graph, nodes.graphs())))),
        () -> forward.apply(objectTerm, byObject).mul((float) (1 / typicalObjects)));
  }

  /** Changes the last weights so that the output becomes {@code factor * output + shift}. */
  public void rescale(Weights weights, double factor, double shift) {
    float[] values = weights.values();
    for (Dense term : List.of(objectTerm, graphTerm)) {
      for (Weights.Entry entry :
          term.getParameters().values().stream().map(weights::entry).toList()) {
        for (int i = entry.offset(); i < entry.offset() + entry.size(); i++) {
          values[i] *= (float) factor;
        }
      }
    }
    values[weights.entry(graphTerm.getParameters().get("bias")).offset()] += (float) shift;
  }
}

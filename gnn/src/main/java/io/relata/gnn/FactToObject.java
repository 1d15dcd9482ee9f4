package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;

/**
 * {@code object += relu(W object + b + U graph + sum over positions i of W_i heard_i)}, where
 * {@code heard_i} aggregates the facts that have the object in position {@code i}.
 */
public final class FactToObject extends MessagePassing {
  private final Aggregation aggregation;
  private final int heardWidth;
  private final Dense facts;
  private final Dense self;
  private final Dense graph;

  public FactToObject(int width, int positions, Aggregation aggregation) {
    this.aggregation = aggregation;
    heardWidth = positions * width;
    facts = addChildBlock("facts", Dense.unbiased(heardWidth, width, 0.5));
    self = addChildBlock("self", Dense.of(width, width, 0.5));
    graph = addChildBlock("graph", Dense.unbiased(width, width, 0.25));
  }

  @Override
  protected NDArray message(Forward forward, Nodes nodes) {
    return nodes.facts();
  }

  @Override
  protected NDArray aggregate(Topology topology, NDArray messages) {
    return aggregation.over(topology.factsToSlots(), messages); // [slots, width]
  }

  @Override
  protected Nodes update(Forward forward, Nodes nodes, NDArray heard) {
    NDArray byObject =
        heard.reshape(nodes.objects().size(0), heardWidth); // [objects, positions * width]
    NDArray context =
        forward.topology().graphsToObjects().gather(forward.apply(graph, nodes.graphs()));
    NDArray change =
        forward.apply(self, nodes.objects()).add(forward.apply(facts, byObject)).add(context);
    return nodes.withObjects(nodes.objects().add(Activation.relu(change)));
  }
}

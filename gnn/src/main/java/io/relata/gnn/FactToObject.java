package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;

/**
 * {@code object += relu(W object + b + U graph + sum over positions i of W_i heard_i)}, where
 * {@code heard_i} aggregates the facts that have the object in position {@code i}.
 */
public final class FactToObject extends MessagePassing {
  private final Aggregation aggregation;
  private final Mixer mixer;

  public FactToObject(int width, int positions, Aggregation aggregation) {
    this.aggregation = aggregation;
    mixer = addChildBlock("mixer", new Mixer(width, positions, 1));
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
    return nodes.withObjects(
        nodes.objects().add(Activation.relu(mixer.mix(forward, nodes, heard))));
  }
}

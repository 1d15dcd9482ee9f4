package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;

/** {@code fact += relu(W fact + b + sum over positions i of W_i argument_i)}. */
public final class ObjectToFact extends MessagePassing {
  private final int width;
  private final int positions;
  private final Dense arguments;
  private final Dense self;

  public ObjectToFact(int width, int positions) {
    this.width = width;
    this.positions = positions;
    arguments = addChildBlock("arguments", Dense.unbiased(width, positions * width, 0.5));
    self = addChildBlock("self", Dense.of(width, width, 0.5));
  }

  @Override
  protected NDArray message(Forward forward, Nodes nodes) {
    long slots = nodes.objects().size(0) * positions;
    return forward.apply(arguments, nodes.objects()).reshape(slots, width); // [slots, width]
  }

  @Override
  protected NDArray aggregate(Topology topology, NDArray messages) {
    return Aggregation.SUM.over(topology.slotsToFacts(), messages); // [facts, width]
  }

  @Override
  protected Nodes update(Forward forward, Nodes nodes, NDArray heard) {
    return nodes.withFacts(
        nodes.facts().add(Activation.relu(forward.apply(self, nodes.facts()).add(heard))));
  }
}

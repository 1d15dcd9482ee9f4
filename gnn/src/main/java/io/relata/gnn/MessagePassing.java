package io.relata.gnn;

import ai.djl.ndarray.NDArray;

/** One direction of message passing in three steps: message, aggregate, update. */
public abstract class MessagePassing extends Layer {
  protected MessagePassing() {}

  /** What each sender says. It is computed once per sender, not once per edge. */
  protected abstract NDArray message(Forward forward, Nodes nodes);

  /** What each receiver hears. */
  protected abstract NDArray aggregate(Topology topology, NDArray messages);

  /** The nodes, with the receivers changed by what they heard. */
  protected abstract Nodes update(Forward forward, Nodes nodes, NDArray heard);

  @Override
  public final Nodes apply(Forward forward, Nodes nodes) {
    return update(forward, nodes, aggregate(forward.topology(), message(forward, nodes)));
  }
}

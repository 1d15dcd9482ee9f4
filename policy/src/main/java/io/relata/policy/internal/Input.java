package io.relata.policy.internal;

import io.relata.data.FactorGraph;

/** An observation, reduced to what the network reads. */
public final class Input {
  private final FactorGraph graph;
  private final int stepsLeft;
  private final int[] options;

  Input(FactorGraph graph, int stepsLeft, int[] options) {
    this.graph = graph;
    this.stepsLeft = stepsLeft;
    this.options = options;
  }

  public FactorGraph graph() {
    return graph;
  }

  public int stepsLeft() {
    return stepsLeft;
  }

  /** The legal rows of the instance's ground actions. The network scores these alone. */
  int[] options() {
    return options;
  }

  /** The number of tensor rows that it adds to a batch. */
  int size() {
    return graph.objectCount() + graph.factCount() + options.length;
  }
}

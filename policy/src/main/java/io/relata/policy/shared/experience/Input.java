package io.relata.policy.shared.experience;

import io.relata.data.FactorGraph;
import org.jspecify.annotations.Nullable;

/**
 * An observation, reduced to what the network reads.
 *
 * @param memory from the step before; null at an episode's start, and without recurrence
 */
public record Input(FactorGraph graph, int stepsLeft, @Nullable Memory memory) {
  /** The number of tensor rows that it adds to a batch. */
  public int size() {
    // Of a merging graph's facts, about this share have rows.
    return 1 + graph.objectCount() + graph.factCount() / (graph.regrouping().isPresent() ? 3 : 1);
  }
}

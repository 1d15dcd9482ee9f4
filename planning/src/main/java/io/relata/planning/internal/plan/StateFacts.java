package io.relata.planning.internal.plan;

import io.relata.model.BaseGroundedModel;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import java.util.List;

/** Turns a state's numbers back into what an agent sees. */
final class StateFacts {
  private StateFacts() {}

  /** Some steps after another observation, whose legality it keeps. */
  static Observation observation(
      List<Grounding> entries, double[] state, Observation earlier, int steps) {
    BaseGroundedModel instance = earlier.instance();
    FactTable.Builder facts = FactTable.builder(instance, state.length);
    for (int i = 0; i < state.length; i++) {
      int predicate = instance.model().predicateIndex(entries.get(i).predicate());
      if (state[i] != 0 || !instance.model().predicates().get(predicate).range().isBool()) {
        facts.add(
            predicate,
            state[i],
            entries.get(i).arguments().stream().mapToInt(instance::objectIndex).toArray());
      }
    }
    Observation later = earlier.withFacts(instance, State.indexed(facts.build()));
    return earlier.stepsLeft().isPresent()
        ? later.withStepsLeft(earlier.stepsLeft().getAsInt() - steps)
        : later;
  }
}

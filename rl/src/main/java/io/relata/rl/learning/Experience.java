package io.relata.rl.learning;

import io.relata.model.Step;
import io.relata.rl.internal.collect.StepRecord;

/**
 * One step as it was taken: a state, the draws that made the action, and what the network thought
 * of them then.
 */
public abstract sealed class Experience permits Transition, Sample {
  final StepRecord taken;

  Experience(StepRecord taken) {
    this.taken = taken;
  }

  public final double reward() {
    return taken.reward();
  }

  /** What all that follows this step is multiplied by, unless the step terminated. */
  public final double discount() {
    return taken.discount();
  }

  public final Step.Status status() {
    return taken.status();
  }

  /** The critic's value of the state, in the rewards' units. */
  public final double value() {
    return taken.value();
  }

  /** Of the whole action. */
  public final double logProbability() {
    return taken.scores().logProbability();
  }

  /** Of one of the action's {@link Scores#draws}, given those before it. */
  public final double logProbability(int draw) {
    return taken.scores().logProbabilities()[draw];
  }

  /** The sum of the draws' entropies. */
  public final double entropy() {
    return taken.scores().entropy();
  }
}

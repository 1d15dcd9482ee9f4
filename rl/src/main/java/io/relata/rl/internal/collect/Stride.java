package io.relata.rl.internal.collect;

import io.relata.model.Action;
import io.relata.model.Observation;
import io.relata.model.Step;
import java.util.function.Function;

/**
 * A step, and those after it that leave no choice, so that no pass is spent on them.
 *
 * @param first the step that was chosen
 * @param laterReward of the others, discounted to the first
 * @param weight what the future after the last is multiplied by
 */
record Stride(Step first, Step last, double laterReward, double weight) {
  private static final int MOST_SKIPPED = 1000;

  static Stride take(
      Function<Action, Step> environment,
      Action action,
      double discount,
      java.util.function.Predicate<Observation> leavesNoChoice) {
    Step first = environment.apply(action);
    Action latest = action;
    Step last = first;
    double reward = 0;
    double weight = discount;
    for (int skipped = 0;
        skipped < MOST_SKIPPED && !last.isLast() && leavesNoChoice.test(last.observation());
        skipped++) {
      latest = Action.noop();
      last = environment.apply(latest);
      reward += weight * last.reward();
      weight *= discount;
    }
    return new Stride(
        first, last.withObservation(last.observation().withLastAction(latest)), reward, weight);
  }

  double reward() {
    return first.reward() + laterReward;
  }

  boolean hasFuture() {
    return !last.isLast();
  }
}

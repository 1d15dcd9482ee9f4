package io.relata.rl.internal.collect;

import io.relata.model.Action;
import io.relata.model.Observation;
import io.relata.model.Step;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * A step, and those after it that leave no choice, so that no pass is spent on them.
 *
 * @param first the step that was chosen
 * @param reward of them all, discounted to the first
 * @param objectRewards likewise
 * @param weight what the future after the last is multiplied by
 */
public record MacroStep(
    Step first, Step last, double reward, Map<String, Double> objectRewards, double weight) {
  private static final int MOST_SKIPPED = 1000;

  static MacroStep take(
      Function<Action, Step> environment,
      Action action,
      double discount,
      Predicate<Observation> leavesNoChoice) {
    Step first = environment.apply(action);
    Action latest = action;
    Step last = first;
    double reward = 0;
    Map<String, Double> parts = first.objectRewards();
    double weight = discount;
    for (int skipped = 0;
        skipped < MOST_SKIPPED && !last.isLast() && leavesNoChoice.test(last.observation());
        skipped++) {
      latest = Action.noop();
      last = environment.apply(latest);
      reward += weight * last.reward();
      parts = sum(parts, weight, last.objectRewards());
      weight *= discount;
    }
    return new MacroStep(
        first,
        last.withObservation(last.observation().withLastAction(latest)),
        first.reward() + reward,
        parts,
        weight);
  }

  private static Map<String, Double> sum(
      Map<String, Double> parts, double weight, Map<String, Double> later) {
    if (later.isEmpty()) {
      return parts;
    }
    Map<String, Double> sum = new LinkedHashMap<>(parts);
    later.forEach((object, part) -> sum.merge(object, weight * part, Double::sum));
    return sum;
  }

  public MacroStep withReward(double reward) {
    return new MacroStep(first, last, reward, objectRewards, weight);
  }

  public boolean hasFuture() {
    return !last.isLast();
  }
}

package io.relata.data;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import io.relata.model.Action;
import io.relata.model.Observation;
import io.relata.model.Step;
import java.util.List;

/**
 * One recorded episode.
 *
 * @param initial what the reset returned
 * @param actions the action taken at each step
 * @param steps what each of them led to
 */
public record Episode(Observation initial, List<Action> actions, List<Step> steps) {
  public Episode {
    checkArgument(
        actions.size() == steps.size(), "%s actions, but %s steps", actions.size(), steps.size());
    actions = List.copyOf(actions);
    steps = List.copyOf(steps);
  }

  /** The undiscounted sum of rewards. */
  public double totalReward() {
    return steps.stream().mapToDouble(Step::reward).sum();
  }

  /** The sum of rewards, each multiplied by the discount once for each step before it. */
  public double discountedReward(double discount) {
    return Lists.reverse(steps).stream()
        .mapToDouble(Step::reward)
        .reduce(0, (later, reward) -> reward + discount * later);
  }
}

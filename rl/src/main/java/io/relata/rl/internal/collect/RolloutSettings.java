package io.relata.rl.internal.collect;

import org.jspecify.annotations.Nullable;

/**
 * How a learner collects: this many environments take this many steps in a round.
 *
 * @param isAhead whether the next rollout is played while the learner updates
 */
public record RolloutSettings(
    int environments,
    int rolloutSteps,
    double discount,
    @Nullable Teacher teacher,
    boolean isAhead) {
  public RolloutSettings(int environments, int rolloutSteps, double discount) {
    this(environments, rolloutSteps, discount, null, false);
  }
}

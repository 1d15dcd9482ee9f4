package io.relata.rl.internal.collect;

import org.jspecify.annotations.Nullable;

/**
 * How a learner collects: this many environments take this many steps in a round.
 *
 * @param isAhead whether the next rollout is played while the learner updates
 */
public record Plan(
    int environments,
    int rolloutSteps,
    double discount,
    @Nullable Guidance guidance,
    boolean isAhead) {
  public Plan(int environments, int rolloutSteps, double discount, @Nullable Guidance guidance) {
    this(environments, rolloutSteps, discount, guidance, false);
  }
}

package io.relata.planning;

import io.relata.model.Environment;

/**
 * A plan for the episode that a reset with one seed starts.
 *
 * @param discountedReturn what it earns there, by the environment's discount
 */
public record ScoredPlan(Plan plan, long seed, double discountedReturn) {
  /** Plays that episode, so that the solution can be read from the environment. */
  public void playIn(Environment environment) {
    environment.reset(seed);
    plan.actions().forEach(environment::step);
  }
}

package io.relata.rl.internal.coach;

import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Observation;
import io.relata.model.Step;

/**
 * An environment that discounts at least as much as the learner does. A plan for it does not
 * dawdle, so it is short enough to be learned.
 */
record Hurried(DifferentiableEnvironment inner, double mostDiscount)
    implements DifferentiableEnvironment {
  @Override
  public Observation reset(long seed) {
    return inner.reset(seed);
  }

  @Override
  public Step step(Action action) {
    return inner.step(action);
  }

  @Override
  public double discount() {
    return Math.min(mostDiscount, inner.discount());
  }

  @Override
  public CopyableEnvironment copy(long seed) {
    return inner.copy(seed);
  }

  @Override
  public double[] state() {
    return inner.state();
  }

  @Override
  public long lastSeed() {
    return inner.lastSeed();
  }

  @Override
  public Dynamics newDynamics() {
    return inner.newDynamics();
  }
}

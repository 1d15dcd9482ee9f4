package io.relata.rl.internal.experts;

import io.relata.model.CopyableEnvironment;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.wrappers.Wrapper;

/**
 * An environment that discounts at least as much as the learner does. A plan for it does not
 * dawdle, so it is short enough to be learned.
 */
final class Discounted extends Wrapper implements DifferentiableEnvironment {
  private final DifferentiableEnvironment inner;
  private final double mostDiscount;

  Discounted(DifferentiableEnvironment inner, double mostDiscount) {
    super(inner);
    this.inner = inner;
    this.mostDiscount = mostDiscount;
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

package io.relata.rl.learning;

import com.google.common.primitives.Doubles;
import io.relata.rl.internal.update.LearnerState;

/**
 * A factor for a learning rate, which falls while updates move the policy too far, and then slowly
 * goes back to 1. A narrow number's density changes far more with a weight than a choice does.
 * Without a coach and numeric actions, it stays 1.
 */
public final class KlAdaptiveRate {
  private static final double SLOWER = 0.8;
  private static final double FASTER = 1.05;
  private static final double SLOWEST = 1e-3;
  // A first step at the full rate would throw narrow reals far from where the system is stable.
  private static final double SLOW_START = 0.05;

  private final boolean adapts;
  private double factor;

  KlAdaptiveRate(boolean adapts, boolean startsSlowly, LearnerState kept) {
    factor = adapts && startsSlowly ? SLOW_START : 1;
    this.adapts = adapts;
    if (adapts) {
      kept.add(out -> out.real(factor), in -> factor = in.real());
    }
  }

  public double factor() {
    return factor;
  }

  /** To be called after each round's update. */
  public void adapt(Rollout rollout, boolean wentTooFar) {
    // Steps that were shown are meant to move it far.
    if (adapts && !rollout.hasDemonstrations()) {
      factor = Doubles.constrainToRange(factor * (wentTooFar ? SLOWER : FASTER), SLOWEST, 1);
    }
  }
}

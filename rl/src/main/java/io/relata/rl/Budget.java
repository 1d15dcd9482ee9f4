package io.relata.rl;

import io.relata.model.BadInputException;

/** How long training may go on: a number of environment steps, or wall time. */
public final class Budget {
  private final long steps;
  private final double seconds;

  private Budget(long steps, double seconds) {
    this.steps = steps;
    this.seconds = seconds;
  }

  /** Exactly this many steps. With the same seed and settings, such a run repeats exactly. */
  public static Budget steps(long steps) {
    if (steps <= 0) {
      throw new BadInputException("the budget must be at least 1 step, but is " + steps);
    }
    return new Budget(steps, Double.POSITIVE_INFINITY);
  }

  public static Budget minutes(double minutes) {
    if (!(minutes > 0) || Double.isInfinite(minutes)) {
      throw new BadInputException(
          "the budget must be a positive number of minutes, but is " + minutes);
    }
    return new Budget(Long.MAX_VALUE, 60 * minutes);
  }

  /** The share that is spent, from 0 to 1. */
  public double progress(long stepsDone, double secondsDone) {
    return Math.min(1, Math.max((double) stepsDone / steps, secondsDone / seconds));
  }

  long stepsLeft(long stepsDone) {
    return steps - stepsDone;
  }

  boolean isOutOfTime(double secondsDone) {
    return secondsDone >= seconds;
  }
}

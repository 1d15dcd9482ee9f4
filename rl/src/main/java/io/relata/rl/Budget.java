package io.relata.rl;

import io.relata.model.BadInputException;
import java.io.Serializable;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** How long training may go on: a number of environment steps, or wall time. */
public final class Budget implements Serializable {
  private static final long serialVersionUID = 1L;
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

  /** The steps, unless the budget is in time. */
  public OptionalLong inSteps() {
    return Double.isInfinite(seconds) ? OptionalLong.of(steps) : OptionalLong.empty();
  }

  /** The minutes, unless the budget is in steps. */
  public OptionalDouble inMinutes() {
    return Double.isInfinite(seconds) ? OptionalDouble.empty() : OptionalDouble.of(seconds / 60);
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

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Budget that && steps == that.steps && seconds == that.seconds;
  }

  @Override
  public int hashCode() {
    return Objects.hash(steps, seconds);
  }

  @Override
  public String toString() {
    return Double.isInfinite(seconds) ? steps + " steps" : seconds / 60 + " minutes";
  }
}

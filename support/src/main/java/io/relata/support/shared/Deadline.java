package io.relata.support.shared;

import java.util.function.BooleanSupplier;

/** When to give up: at a time, or when asked to. */
public record Deadline(long nanos, BooleanSupplier isCalledOff) {
  private static final double LONGEST_SECONDS = 1e9;

  public static Deadline in(double seconds) {
    return in(seconds, () -> false);
  }

  public static Deadline in(double seconds, BooleanSupplier isCalledOff) {
    return new Deadline(
        System.nanoTime() + (long) (1e9 * Math.min(seconds, LONGEST_SECONDS)), isCalledOff);
  }

  public static Deadline never() {
    return in(LONGEST_SECONDS);
  }

  public boolean isOver() {
    return System.nanoTime() - nanos >= 0 || isCalledOff.getAsBoolean();
  }

  public double secondsLeft() {
    return Math.max(0, (nanos - System.nanoTime()) / 1e9);
  }

  /** The earlier of this and a time from now. */
  public Deadline within(double seconds) {
    return in(Math.min(seconds, secondsLeft()), isCalledOff);
  }

  /** After a share of the time that is left. */
  public Deadline share(double share) {
    return within(share * secondsLeft());
  }
}

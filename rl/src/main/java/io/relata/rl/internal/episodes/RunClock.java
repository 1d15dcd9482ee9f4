package io.relata.rl.internal.episodes;

import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;

/**
 * Where a run stands after a round.
 *
 * @param progress the share of the budget that is spent. Under a budget in time, it moves on while
 *     experts work.
 * @param minutes the whole budget, if it is in time
 * @param stop whether the budget is spent, or the run must stop
 */
public record RunClock(
    long steps, DoubleSupplier progress, OptionalDouble minutes, BooleanSupplier stop) {
  public double now() {
    return progress.getAsDouble();
  }

  /** The steps of the whole run, at the rate so far. */
  public double allSteps() {
    return (double) steps / now();
  }
}

package io.relata.experiment.internal.run;

import com.google.common.base.Stopwatch;
import io.relata.rl.Budget;
import io.relata.support.shared.Deadline;

/** How long a run's phases beside training may take, so that it ends within twice its budget. */
public final class Timetable {
  // Of the budget, for the baselines before training and for the report's episode after it.
  private static final double SHARE = 0.05;
  private static final double LEAST_SECONDS = 0.5;
  private static final double SPARE_SECONDS = 1.5;

  private final Stopwatch opened;
  private final double seconds;

  public Timetable(Budget budget, Stopwatch opened) {
    this.opened = opened;
    seconds = 60 * budget.inMinutes().orElse(Double.POSITIVE_INFINITY);
  }

  public static double baselinesSeconds(Budget budget) {
    return Math.max(
        LEAST_SECONDS, SHARE * 60 * budget.inMinutes().orElse(Double.POSITIVE_INFINITY));
  }

  public double episodeSeconds() {
    return SHARE * seconds;
  }

  /** The tests get what the other phases have left. */
  public Deadline tests() {
    double left = 2 * (1 - SHARE) * seconds - opened.elapsed().toMillis() / 1e3;
    return Deadline.in(SPARE_SECONDS + Math.max(0, left));
  }
}

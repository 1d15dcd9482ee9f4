package io.relata.planning;

import io.relata.planning.internal.Allowance;
import io.relata.support.shared.Settings;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** How much a search may do for one decision. */
public final class SearchBudget {
  private final int simulations;
  private final long nanos;

  private final BooleanSupplier stop;

  private SearchBudget(int simulations, long nanos, BooleanSupplier stop) {
    this.stop = stop;
    this.simulations = simulations;
    this.nanos = nanos;
  }

  /** With the same seed, such a search repeats exactly. */
  public static SearchBudget simulations(int count) {
    Settings.checkBetween("the number of simulations", count, 1, 100_000_000);
    return new SearchBudget(count, Long.MAX_VALUE, () -> false);
  }

  /** Wall time, on one thread. */
  public static SearchBudget milliseconds(double time) {
    Settings.checkBetween("the search's milliseconds", time, 0.01, 3_600_000);
    return new SearchBudget(Integer.MAX_VALUE, (long) (time * 1e6), () -> false);
  }

  /** The same, but spent as soon as {@code isCalledOff} is true. */
  public SearchBudget until(BooleanSupplier isCalledOff) {
    return new SearchBudget(simulations, nanos, isCalledOff);
  }

  SearchBudget share(double share) {
    return new SearchBudget(
        Math.max(1, (int) (share * simulations)), Math.max(1, (long) (share * nanos)), stop);
  }

  boolean allows(int count) {
    return simulations >= count;
  }

  boolean isShorterThan(Duration time) {
    return nanos < time.toNanos();
  }

  Allowance begin() {
    long start = System.nanoTime();
    return done ->
        stop.getAsBoolean()
            ? Double.POSITIVE_INFINITY
            : Math.max((double) done / simulations, (double) (System.nanoTime() - start) / nanos);
  }
}

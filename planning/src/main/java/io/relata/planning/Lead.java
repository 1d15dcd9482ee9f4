package io.relata.planning;

import com.google.common.math.StatsAccumulator;

/**
 * How far some returns lie above those of a reference that was simulated with the same luck.
 *
 * <p>A few such pairs often differ by just the same small saving, and miss the rare loss that comes
 * with it. So the standard error counts one more pair, whose two sides had different luck.
 */
final class Lead {
  private final StatsAccumulator differences = new StatsAccumulator();
  private final StatsAccumulator references = new StatsAccumulator();
  // Of the references in each step, where this sums up the steps of an episode.
  private final StatsAccumulator variances = new StatsAccumulator();

  void add(double own, double reference) {
    differences.add(own - reference);
    references.add(reference);
  }

  /** Counts the comparisons of one step as one pair. */
  void add(Lead step) {
    differences.add(step.mean());
    if (step.references.count() > 1) {
      variances.add(step.references.sampleVariance());
    }
  }

  double mean() {
    return differences.count() == 0 ? 0 : differences.mean();
  }

  /** Whether the mean is further from 0 than so many standard errors. */
  boolean isClear(double errors) {
    long pairs = differences.count();
    if (pairs < 2) {
      return false;
    }
    double luck =
        variances.count() > 0
            ? variances.mean()
            : references.count() > 1 ? references.sampleVariance() : 0;
    double squares = differences.sampleVariance() * (pairs - 1) + 2 * luck;
    return Math.abs(mean()) > errors * Math.sqrt(squares / (pairs - 1) / pairs);
  }

  boolean isAhead(double errors) {
    return mean() > 0 && (errors == 0 || isClear(errors));
  }
}

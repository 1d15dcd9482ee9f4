package io.relata.experiment;

import com.google.common.math.Stats;
import java.util.Collection;
import java.util.Locale;
import org.hipparchus.distribution.continuous.TDistribution;

/** An estimate with its 95% confidence interval. The bounds are infinite with only one seed. */
public record Interval(double mean, double low, double high) {
  /**
   * Of the mean of some strata's means, such as domains with a value for each seed. It is Student's
   * interval with Satterthwaite's degrees of freedom, since a bootstrap of three seeds is far too
   * narrow.
   */
  static Interval ofMeans(Collection<double[]> strata) {
    double mean = 0;
    double variance = 0;
    double spreadOfVariance = 0;
    for (double[] values : strata) {
      Stats stats = Stats.of(values);
      mean += stats.mean() / strata.size();
      double part =
          values.length < 2
              ? Double.POSITIVE_INFINITY
              : stats.sampleVariance() / values.length / strata.size() / strata.size();
      variance += part;
      spreadOfVariance += part * part / (values.length - 1);
    }
    double reach =
        spreadOfVariance == 0 || Double.isInfinite(variance)
            ? variance
            : Math.sqrt(variance)
                * new TDistribution(variance * variance / spreadOfVariance)
                    .inverseCumulativeProbability(0.975);
    return new Interval(mean, mean - reach, mean + reach);
  }

  /** Such as {@code +0.03 (-0.01 to +0.07)}. */
  @Override
  public String toString() {
    return Double.isFinite(low)
        ? String.format(Locale.ROOT, "%+.3f (%+.3f to %+.3f)", mean, low, high)
        : String.format(Locale.ROOT, "%+.3f", mean);
  }
}

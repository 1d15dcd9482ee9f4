package io.relata.rl;

import com.google.common.math.Stats;
import java.util.Locale;

/** The undiscounted returns of some episodes. The standard error is 0 for a single one. */
public record Returns(int episodes, double mean, double standardError) {
  public static Returns of(double... returns) {
    Stats stats = Stats.of(returns);
    return new Returns(
        returns.length,
        stats.mean(),
        returns.length < 2 ? 0 : Math.sqrt(stats.sampleVariance() / returns.length));
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.2f +- %.2f", mean, standardError);
  }
}

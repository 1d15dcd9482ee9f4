package io.relata.support.shared;

import java.util.Arrays;

/** The range outside which a number is an outlier. */
public record OutlierBounds(double middle, double reach) {
  /** Before anything is known. */
  public static final OutlierBounds NONE = new OutlierBounds(0, 0);

  private static final double SPREADS = 50;
  private static final int ENOUGH = 10;
  // Keeps squares finite.
  private static final double LARGEST = 1e140;

  public static OutlierBounds around(double middle, double spread) {
    return new OutlierBounds(middle, SPREADS * spread);
  }

  /**
   * One that is no narrower, around the median of some values. It goes by the distance that four in
   * five of those that differ from the median stay within. Where too few differ to tell, it goes by
   * the median's size, or by 1.
   */
  public OutlierBounds refittedTo(double[] values) {
    double[] sorted =
        Arrays.stream(values).filter(value -> Math.abs(value) < LARGEST).sorted().toArray();
    if (sorted.length < (reach > 0 ? ENOUGH : 1)) {
      return this;
    }
    double median = sorted[sorted.length / 2];
    double[] distances =
        Arrays.stream(sorted)
            .map(value -> Math.abs(value - median))
            .filter(distance -> distance > 0)
            .sorted()
            .toArray();
    double spread =
        distances.length < ENOUGH
            ? Math.max(1, Math.abs(median))
            : distances[(int) (0.8 * (distances.length - 1))];
    return new OutlierBounds(median, Math.max(reach, SPREADS * spread));
  }

  /** How far the usual numbers lie from the middle. */
  public double spread() {
    return reach / SPREADS;
  }

  public boolean holds(double value) {
    return Math.abs(value - middle) <= reach && Math.abs(value) < LARGEST;
  }
}

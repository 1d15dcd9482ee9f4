package io.relata.gnn.shared;

import com.google.common.math.Quantiles;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import java.util.Arrays;

/**
 * Where most values of a real lie. An angle that spins, or a system that blows up in some episodes,
 * would make a plain variance so large that all sound states look the same.
 */
record RobustScaler(double count, double mean, double variance) {
  // In median distances from the median.
  private static final double REACH = 4;
  // In deviations, for one sample's pull on the mean.
  private static final double FURTHEST_SHIFT = 3;
  // Keeps squares finite.
  private static final double LARGEST = 1e140;

  /** With another sample. Variances are averaged by their logarithms, so that a wild one fades. */
  RobustScaler with(double[] values) {
    double[] sound = Arrays.stream(values).filter(value -> Math.abs(value) < LARGEST).toArray();
    if (sound.length == 0) {
      return this;
    }
    Stats sample = clipped(sound);
    double all = count + sound.length;
    double share = sound.length / all;
    double shift = sample.mean() - mean;
    double own = sample.populationVariance();
    if (variance == 0 || own == 0) {
      return new RobustScaler(
          all,
          mean + share * shift,
          (1 - share) * (variance + share * shift * shift) + share * own);
    }
    double limit = FURTHEST_SHIFT * Math.sqrt(variance);
    double pull = Doubles.constrainToRange(shift, -limit, limit);
    return new RobustScaler(
        all,
        mean + share * pull,
        Math.pow(variance, 1 - share) * Math.pow(own + pull * pull, share));
  }

  private static Stats clipped(double[] values) {
    double median = Quantiles.median().compute(values);
    double[] distances =
        Arrays.stream(values)
            .map(value -> Math.abs(value - median))
            .filter(distance -> distance > 0)
            .toArray();
    double reach = distances.length == 0 ? 0 : REACH * Quantiles.median().computeInPlace(distances);
    return Stats.of(
        Arrays.stream(values)
            .map(value -> Doubles.constrainToRange(value, median - reach, median + reach)));
  }
}

package io.relata.policy.shared;

import com.google.common.math.Stats;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.support.shared.Settings;

/**
 * The critic's units: a value is {@code mean + deviation * output}.
 *
 * @param deviation 0 until the first returns are seen
 * @param typicalObjects what the sum over objects is divided by
 */
public record ValueScale(double mean, double deviation, double typicalObjects) {
  static final ValueScale UNSET = new ValueScale(0, 0, 1);

  private static final double RATE = 0.2;

  public ValueScale {
    Settings.checkBetween("typicalObjects", typicalObjects, 1, Integer.MAX_VALUE);
  }

  /**
   * Units that are part of the way to those of some targets. The first targets set them outright.
   */
  ValueScale towards(Stats targets, double objects) {
    double rate = deviation == 0 ? 1 : RATE;
    double shift = targets.mean() - mean;
    double newMean = mean + rate * shift;
    double variance =
        (1 - rate) * (deviation * deviation + rate * shift * shift)
            + rate * targets.populationVariance();
    double newDeviation = Math.max(Math.sqrt(variance), 0.01 * Math.abs(newMean));
    if (!Double.isFinite(newDeviation)) {
      throw new NotFiniteException("the variance of the returns");
    }
    return newDeviation > 0
        ? new ValueScale(
            newMean, newDeviation, deviation == 0 ? Math.max(1, objects) : typicalObjects)
        : this;
  }
}

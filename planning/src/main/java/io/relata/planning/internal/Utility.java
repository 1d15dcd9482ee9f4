package io.relata.planning.internal;

/** What a plan's returns in several scenarios are worth together. */
public interface Utility {
  Utility MEAN =
      (returns, masses, gradients) -> {
        System.arraycopy(masses, 0, gradients, 0, masses.length);
        return mean(returns, masses);
      };

  /** The masses are the scenarios' probabilities. It also writes its derivative by each return. */
  double of(double[] returns, double[] masses, double[] gradients);

  static double mean(double[] values, double[] masses) {
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      sum += masses[i] * values[i];
    }
    return sum;
  }
}

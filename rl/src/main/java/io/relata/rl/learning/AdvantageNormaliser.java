package io.relata.rl.learning;

import com.google.common.math.Stats;

/** The units in which one instance's advantages, and its critic's errors, are measured. */
record AdvantageNormaliser(double centre, double spread, double errorScale) {
  // An error pulls on the weights by the critic's unit over its instance's scale. Unbounded, an
  // instance that earns nothing would drown all else.
  private static final double HARDEST_PULL = 4;

  static AdvantageNormaliser of(
      Stats advantages, Stats targets, double leastSpread, double valueUnit) {
    double deviation = Math.max(advantages.populationStandardDeviation(), leastSpread);
    // The critic's error is part of the scale, so that constant targets do not make it zero.
    double errorSize = Math.hypot(advantages.mean(), deviation);
    double targetScale =
        Math.max(
            Math.max(targets.populationStandardDeviation(), errorSize),
            0.01 * Math.abs(targets.mean()));
    double errorScale = Math.max(targetScale, Math.sqrt(targetScale * valueUnit / HARDEST_PULL));
    return new AdvantageNormaliser(
        advantages.mean(), deviation + 1e-4 * targetScale, errorScale > 0 ? errorScale : 1);
  }

  double standard(double advantage) {
    return spread > 0 ? (advantage - centre) / spread : 0;
  }
}

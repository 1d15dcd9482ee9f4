package io.relata.policy.shared.choice;

/**
 * A logistic distribution cut to an interval, which may be infinite. All of it has a closed form.
 */
record Logistic(double location, double scale, double low, double high) {
  private static final double LARGEST_EXPONENT = 20;

  /**
   * From two outputs. Between two bounds the peak goes from one to the other; beyond a bound or a
   * default it moves exponentially, and the spread grows with it, so that any magnitude is in
   * reach.
   */
  static Logistic of(double peak, double spread, double low, double high, double defaultValue) {
    double relative = Math.exp(4 * Math.tanh(spread / 4) - 0.7);
    if (Double.isFinite(high - low)) {
      double half = (high - low) / 2;
      return new Logistic(low + half * (1 + Math.tanh(peak)), half * relative, low, high);
    }
    double exponent = LARGEST_EXPONENT * Math.tanh(peak / LARGEST_EXPONENT);
    if (Double.isInfinite(low) && Double.isInfinite(high)) {
      return new Logistic(
          defaultValue + Math.sinh(exponent), Math.cosh(exponent) * relative, low, high);
    }
    double bound = Double.isFinite(low) ? low : high;
    double inwards = Double.isFinite(low) ? 1 : -1;
    double distance = Math.max(1, inwards * (defaultValue - bound)) * Math.exp(exponent);
    return new Logistic(bound + inwards * distance, distance * relative, low, high);
  }

  double logDensity(double value) {
    return logShape(value) - Math.log(scale) - logUncut(low, high);
  }

  /** The log-density up to a constant. */
  double logShape(double value) {
    double distance = Math.abs(standard(value));
    return -distance - 2 * Math.log1p(Math.exp(-distance));
  }

  double logMass(double from, double to) {
    return logUncut(from, to) - logUncut(low, high);
  }

  double quantile(double share) {
    double below = (1 - share) * sigmoid(standard(low)) + share * sigmoid(standard(high));
    double above = (1 - share) * sigmoid(-standard(low)) + share * sigmoid(-standard(high));
    return Math.max(low, Math.min(high, location + scale * Math.log(below / above)));
  }

  /** With u the uncut distribution function, the density is u (1 - u) / (scale * mass). */
  double entropy() {
    double mass = Math.exp(logUncut(low, high));
    return Math.log(mass * scale)
        + 2
        - (antiderivative(standard(high)) - antiderivative(standard(low))) / mass;
  }

  /** u ln u - (1 - u) ln (1 - u). */
  private static double antiderivative(double z) {
    return Double.isInfinite(z) ? 0 : sigmoid(z) * logSigmoid(z) - sigmoid(-z) * logSigmoid(-z);
  }

  private double logUncut(double from, double to) {
    return logSigmoid(standard(to))
        + logSigmoid(-standard(from))
        + Math.log(-Math.expm1((from - to) / scale));
  }

  private double standard(double value) {
    return (value - location) / scale;
  }

  private static double sigmoid(double z) {
    return 1 / (1 + Math.exp(-z));
  }

  private static double logSigmoid(double z) {
    return Math.min(z, 0) - Math.log1p(Math.exp(-Math.abs(z)));
  }
}

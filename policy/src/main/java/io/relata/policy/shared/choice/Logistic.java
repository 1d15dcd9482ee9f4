package io.relata.policy.shared.choice;

/**
 * A logistic distribution cut to an interval, which may be infinite. All of it has a closed form.
 */
record Logistic(double location, double scale, double low, double high, Rates rates) {
  private static final double LARGEST_EXPONENT = 20;

  /** How the location and the scale's logarithm change with the two outputs. */
  record Rates(double locationByPeak, double scaleByPeak, double scaleBySpread) {}

  /** A quantity with its derivatives by the two outputs. */
  record Differentiable(double value, double byPeak, double bySpread) {}

  /** Of one value. */
  record Measures(Differentiable logDensity, Differentiable entropy) {}

  /**
   * From two outputs. Between two bounds the peak goes from one to the other; beyond a bound or a
   * default it moves exponentially, and the spread grows with it, so that any magnitude is in
   * reach.
   */
  static Logistic of(double peak, double spread, double low, double high, double defaultValue) {
    double squashed = tanh(spread / 4);
    double relative = Math.exp(4 * squashed - 0.7);
    double bySpread = 1 - squashed * squashed;
    if (Double.isFinite(high - low)) {
      double half = (high - low) / 2;
      double place = tanh(peak);
      return new Logistic(
          low + half * (1 + place),
          half * relative,
          low,
          high,
          new Rates(half * (1 - place * place), 0, bySpread));
    }
    double share = tanh(peak / LARGEST_EXPONENT);
    double growth = Math.exp(LARGEST_EXPONENT * share);
    double rate = 1 - share * share;
    if (Double.isInfinite(low) && Double.isInfinite(high)) {
      double sinh = (growth - 1 / growth) / 2;
      double cosh = (growth + 1 / growth) / 2;
      return new Logistic(
          defaultValue + sinh,
          cosh * relative,
          low,
          high,
          new Rates(cosh * rate, sinh / cosh * rate, bySpread));
    }
    double bound = Double.isFinite(low) ? low : high;
    double inwards = Double.isFinite(low) ? 1 : -1;
    double distance = Math.max(1, inwards * (defaultValue - bound)) * growth;
    return new Logistic(
        bound + inwards * distance,
        distance * relative,
        low,
        high,
        new Rates(inwards * distance * rate, rate, bySpread));
  }

  // Java 17 leaves tanh and log1p to native code, where exp and log are several times faster.
  private static double tanh(double x) {
    return 1 - 2 / (Math.exp(2 * x) + 1);
  }

  /**
   * What the uncut distribution has beyond a bound. With u its distribution function, the density
   * is u (1 - u), and the integral of its logarithm by u is u ln u - (1 - u) ln (1 - u) - 2 u.
   *
   * @param distance from the location, in scales; 0 if there is no bound
   */
  private record Tail(
      double distance, double mass, double density, double integral, double logDensity) {
    private static final Tail NONE = new Tail(0, 0, 0, 0, 0);

    static Tail beyond(double distance) {
      if (Double.isInfinite(distance)) {
        return NONE;
      }
      double odds = Math.exp(-distance);
      double mass = odds / (1 + odds);
      double logRest = -Math.log(1 + odds);
      double logMass = logRest - distance;
      return new Tail(
          distance,
          mass,
          mass * (1 - mass),
          mass * logMass - (1 - mass) * logRest - 2 * mass,
          logMass + logRest);
    }
  }

  Measures measure(double value) {
    Tail below = Tail.beyond(-standard(low));
    Tail above = Tail.beyond(standard(high));
    double mass = 1 - below.mass() - above.mass();
    double logUnit = Math.log(scale * mass);
    // By the location in scales, and by the scale's logarithm.
    double logMassByShift = (below.density() - above.density()) / mass;
    double logMassByWidth =
        -(below.distance() * below.density() + above.distance() * above.density()) / mass;
    double z = standard(value);
    Tail own = Tail.beyond(Math.abs(z));
    double pull = Math.copySign(1 - 2 * own.mass(), z);
    double meanLog = (-2 - below.integral() - above.integral()) / mass;
    double lowEdge = below.density() * below.logDensity() / mass;
    double highEdge = above.density() * above.logDensity() / mass;
    return new Measures(
        differentiable(
            own.logDensity() - logUnit, pull - logMassByShift, z * pull - 1 - logMassByWidth),
        differentiable(
            logUnit - meanLog,
            (1 + meanLog) * logMassByShift - lowEdge + highEdge,
            1
                + (1 + meanLog) * logMassByWidth
                + below.distance() * lowEdge
                + above.distance() * highEdge));
  }

  private Differentiable differentiable(double value, double byShift, double byWidth) {
    return new Differentiable(
        value,
        byShift / scale * rates.locationByPeak() + byWidth * rates.scaleByPeak(),
        byWidth * rates.scaleBySpread());
  }

  /**
   * The part of a far value's gradient by the peak that comes from the spread's growing with it.
   */
  double wideningByPeak(double value) {
    double z = standard(value);
    return Math.max(0, z * tanh(z / 2) - 1) * rates.scaleByPeak();
  }

  /** The log-density up to a constant. */
  double logShape(double value) {
    double distance = Math.abs(standard(value));
    return -distance - 2 * Math.log(1 + Math.exp(-distance));
  }

  double logMass(double from, double to) {
    return logUncut(from, to) - logUncut(low, high);
  }

  double quantile(double share) {
    double below = (1 - share) * sigmoid(standard(low)) + share * sigmoid(standard(high));
    double above = (1 - share) * sigmoid(-standard(low)) + share * sigmoid(-standard(high));
    return Math.max(low, Math.min(high, location + scale * Math.log(below / above)));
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

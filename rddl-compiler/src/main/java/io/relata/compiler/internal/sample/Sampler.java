package io.relata.compiler.internal.sample;

import io.relata.compiler.shared.ir.Distribution;
import io.relata.support.shared.Seeds;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * Draws from every distribution without allocating, which library samplers do for each new
 * parameter. The stream is SplitMix64, restarted for each draw from that draw's own key.
 */
public final class Sampler {
  private long state;

  /** The first uniform number in [0, 1) of a key's stream. */
  public static double uniform(long key) {
    return (double) (Seeds.mix(key) >>> 11) * 0x1.0p-53;
  }

  /** The same as {@link #draw} gives, on a path short enough to inline. */
  public static boolean bernoulli(long key, double probability) {
    if (!(probability >= 0 && probability <= 1)) {
      Distribution.BERNOULLI.check(Distribution.BERNOULLI.first(probability), 0);
    }
    return uniform(key) < probability;
  }

  /** A boolean comes back as 0 or 1. */
  public double draw(Distribution distribution, long key, double first, double second) {
    double a = distribution.first(first);
    double b = distribution.second(a, second);
    distribution.check(a, b);
    restart(key);
    return switch (distribution) {
      case BERNOULLI -> uniform(key) < a ? 1 : 0;
      case UNIFORM -> a + (b - a) * open();
      case NORMAL -> a + Math.sqrt(b) * normal();
      case EXPONENTIAL -> a * exponential();
      case WEIBULL -> b * Math.pow(exponential(), 1 / a);
      case GAMMA -> b * Math.exp(logGamma(a));
      case BETA -> beta(a, b);
      case KUMARASWAMY -> Math.pow(-Math.expm1(-exponential() / b), 1 / a);
      case STUDENT -> normal() / Math.sqrt(chiSquare(a) / a);
      case CHI_SQUARE -> chiSquare(a);
      case GUMBEL -> a - b * Math.log(exponential());
      case LAPLACE -> a + b * Math.copySign(exponential(), open() - 0.5);
      case CAUCHY -> a + b * Math.tan(Math.PI * (open() - 0.5));
      case PARETO -> b * Math.expm1(exponential() / a);
      case GOMPERTZ -> Math.log1p(exponential() / a) / b;
      case POISSON -> poisson(a);
      case BINOMIAL -> binomial(a, b);
      case NEGATIVE_BINOMIAL -> poisson(Math.exp(logGamma(a)) * (1 - b) / b);
      case GEOMETRIC -> Math.max(1, Math.ceil(-exponential() / Math.log1p(-a)));
    };
  }

  public void restart(long key) {
    state = Seeds.mix(key);
  }

  /** Uniform in (0, 1). */
  public double open() {
    state += Seeds.GOLDEN;
    return ((double) (Seeds.mix(state) >>> 12) + 0.5) * 0x1.0p-52;
  }

  private double exponential() {
    return -Math.log(open());
  }

  /** Box and Muller's method. */
  public double normal() {
    return Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * open());
  }

  public double chiSquare(double degrees) {
    return 2 * Math.exp(logGamma(degrees / 2));
  }

  /** The logarithm of a gamma draw (Marsaglia and Tsang, 2000), since tiny shapes underflow. */
  public double logGamma(double shape) {
    if (shape < 1) {
      return logGamma(shape + 1) - exponential() / shape;
    }
    double d = shape - 1.0 / 3;
    // So large a shape leaves no spread that a double could show.
    while (shape < 1e30) {
      double x = normal();
      double cube = Math.pow(1 + x / Math.sqrt(9 * d), 3);
      if (cube > 0 && -exponential() < x * x / 2 + d * (1 - cube + Math.log(cube))) {
        return Math.log(d * cube);
      }
    }
    return Math.log(shape);
  }

  private double beta(double a, double b) {
    return 1 / (1 + Math.exp(logGamma(b) - logGamma(a)));
  }

  /** Counts arrivals for small rates, and else uses transformed rejection (Hormann, 1993). */
  private double poisson(double rate) {
    if (rate < 10) {
      int count = 0;
      double floor = Math.exp(-rate);
      for (double product = open(); product > floor; product *= open()) {
        count++;
      }
      return count;
    }
    if (!(rate < 1e10)) {
      return Math.rint(rate + Math.sqrt(rate) * normal());
    }
    double b = 0.931 + 2.53 * Math.sqrt(rate);
    double a = -0.059 + 0.02483 * b;
    while (true) {
      double u = open() - 0.5;
      double edge = 0.5 - Math.abs(u);
      double count = Math.floor((2 * a / edge + b) * u + rate + 0.43);
      double hat = Math.log(open() * (1.1239 + 1.1328 / (b - 3.4)) / (a / (edge * edge) + b));
      if (count >= 0 && hat <= count * Math.log(rate) - rate - LogGamma.value(count + 1)) {
        return count;
      }
    }
  }

  /** Halves the trials at their median, which is a beta draw, until few are left. */
  public double binomial(double trials, double probability) {
    double successes = 0;
    double left = trials;
    double p = probability;
    while (left > 16) {
      double rank = Math.floor((left + 1) / 2);
      double median = beta(rank, left + 1 - rank);
      if (median <= p) {
        successes += rank;
        left -= rank;
        p = (p - median) / (1 - median);
      } else {
        left = rank - 1;
        p /= median;
      }
    }
    for (int trial = 0; trial < left; trial++) {
      successes += open() < p ? 1 : 0;
    }
    return successes;
  }
}

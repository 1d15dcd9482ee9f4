package io.relata.compiler.shared.ir;

/** A distribution over one value, with one or two real parameters. */
public enum Distribution {
  BERNOULLI("Bernoulli(p)", "0 <= p <= 1"),
  UNIFORM("Uniform(low, high)", "low <= high"),
  NORMAL("Normal(mean, variance)", "variance >= 0"),
  EXPONENTIAL("Exponential(scale)", "scale > 0"),
  WEIBULL("Weibull(shape, scale)", "shape > 0 and scale > 0"),
  GAMMA("Gamma(shape, scale)", "shape > 0 and scale > 0"),
  BETA("Beta(a, b)", "a > 0 and b > 0"),
  KUMARASWAMY("Kumaraswamy(a, b)", "a > 0 and b > 0"),
  STUDENT("Student(df)", "df > 0"),
  CHI_SQUARE("ChiSquare(df)", "df > 0"),
  GUMBEL("Gumbel(location, scale)", "scale > 0"),
  LAPLACE("Laplace(location, scale)", "scale > 0"),
  CAUCHY("Cauchy(location, scale)", "scale > 0"),
  PARETO("Pareto(shape, scale)", "shape > 0 and scale > 0"),
  GOMPERTZ("Gompertz(shape, scale)", "shape > 0 and scale > 0"),
  POISSON("Poisson(rate)", "a finite rate >= 0"),
  BINOMIAL("Binomial(n, p)", "n >= 0 and 0 <= p <= 1"),
  NEGATIVE_BINOMIAL("NegativeBinomial(r, p)", "a finite r > 0 and 0 < p <= 1"),
  GEOMETRIC("Geometric(p)", "0 < p <= 1");

  // 0.1 / (1 - 0.9) is 1 on paper, and a little more in doubles.
  private static final double ROUNDING = 1e-9;

  private final String signature;
  private final String requirement;

  Distribution(String signature, String requirement) {
    this.signature = signature;
    this.requirement = requirement;
  }

  public String keyword() {
    return signature.substring(0, signature.indexOf('('));
  }

  public String signature() {
    return signature;
  }

  public int arity() {
    return signature.contains(",") ? 2 : 1;
  }

  public Type result() {
    return switch (this) {
      case BERNOULLI -> Type.BOOL;
      case POISSON, BINOMIAL, NEGATIVE_BINOMIAL, GEOMETRIC -> Type.INT;
      default -> Type.REAL;
    };
  }

  /** The first parameter, or the end of its range if rounding has just taken it past that. */
  public double first(double a) {
    return switch (this) {
      case BERNOULLI, GEOMETRIC -> rounded(a, 0, 1);
      case POISSON -> weight(a);
      default -> a;
    };
  }

  /** The same for the second. */
  public double second(double a, double b) {
    return switch (this) {
      case BINOMIAL, NEGATIVE_BINOMIAL -> rounded(b, 0, 1);
      case NORMAL -> weight(b);
      case UNIFORM -> rounded(b, a, Double.POSITIVE_INFINITY);
      default -> b;
    };
  }

  /** The same for a number that must not be negative. */
  public static double weight(double value) {
    return rounded(value, 0, Double.POSITIVE_INFINITY);
  }

  private static double rounded(double value, double least, double most) {
    return value < least && value >= least - ROUNDING
        ? least
        : value > most && value <= most + ROUNDING ? most : value;
  }

  /** Refuses parameters that are out of range, or NaN. */
  public void check(double a, double b) {
    boolean valid =
        switch (this) {
          case BERNOULLI -> a >= 0 && a <= 1;
          case UNIFORM -> a <= b;
          case NORMAL -> !Double.isNaN(a) && b >= 0;
          case EXPONENTIAL, STUDENT, CHI_SQUARE -> a > 0;
          case WEIBULL, GAMMA, BETA, KUMARASWAMY, PARETO, GOMPERTZ -> a > 0 && b > 0;
          case GUMBEL, LAPLACE, CAUCHY -> !Double.isNaN(a) && b > 0;
          case POISSON -> a >= 0 && Double.isFinite(a);
          case BINOMIAL -> a >= 0 && b >= 0 && b <= 1;
          case NEGATIVE_BINOMIAL -> a > 0 && Double.isFinite(a) && b > 0 && b <= 1;
          case GEOMETRIC -> a > 0 && a <= 1;
        };
    if (!valid) {
      throw new EvaluationFailure(
          signature
              + " needs "
              + requirement
              + ", but got "
              + keyword()
              + "("
              + a
              + (arity() == 2 ? ", " + b : "")
              + ")");
    }
  }
}

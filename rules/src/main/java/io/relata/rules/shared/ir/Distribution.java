package io.relata.rules.shared.ir;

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

package io.relata.compiler.shared.ir;

import java.util.Arrays;
import java.util.Optional;

/** A function of whole vectors or matrices. */
public enum ArrayFunction {
  DISCRETE("Discrete"),
  UNNORMALISED_DISCRETE("UnnormDiscrete"),
  DIRICHLET("Dirichlet"),
  MULTINOMIAL("Multinomial"),
  MULTIVARIATE_NORMAL("MultivariateNormal"),
  MULTIVARIATE_STUDENT("MultivariateStudent"),
  DETERMINANT("det"),
  INVERSE("inverse"),
  PSEUDO_INVERSE("pinverse"),
  CHOLESKY("cholesky");

  /** How far a distribution's probabilities may miss a sum of 1. */
  public static final double SUM_TOLERANCE = 1e-5 + 1e-8;

  private final String keyword;

  ArrayFunction(String keyword) {
    this.keyword = keyword;
  }

  public static Optional<ArrayFunction> named(String name) {
    return Arrays.stream(values()).filter(function -> function.keyword.equals(name)).findFirst();
  }

  public boolean isRandom() {
    return compareTo(DETERMINANT) < 0;
  }

  @Override
  public String toString() {
    return keyword;
  }
}

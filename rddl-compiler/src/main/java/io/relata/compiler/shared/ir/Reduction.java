package io.relata.compiler.shared.ir;

/** How an aggregation combines its terms. */
public enum Reduction {
  SUM,
  PROD,
  MIN,
  MAX,
  EXISTS,
  FORALL,
  ARGMIN,
  ARGMAX;

  /** Whether the result is the first best binding, rather than a value of the body. */
  public boolean picksBinding() {
    return this == ARGMIN || this == ARGMAX;
  }

  /** The result over no terms, which is also the term that changes nothing. */
  public Expr.Constant neutral(Type type) {
    return Expr.Constant.of(
        type,
        switch (this) {
          case SUM, EXISTS -> 0;
          case PROD, FORALL -> 1;
          case MIN, ARGMIN -> Double.POSITIVE_INFINITY;
          case MAX, ARGMAX -> Double.NEGATIVE_INFINITY;
        });
  }

  /** What joins two numeric terms; for a best binding, what compares them. */
  public Operator operator(Type type) {
    return switch (this) {
      case SUM -> type.isReal() ? Operator.ADD_REAL : Operator.ADD_INT;
      case PROD -> type.isReal() ? Operator.MULTIPLY_REAL : Operator.MULTIPLY_INT;
      case MIN, FORALL -> type.isReal() ? Operator.MIN_REAL : Operator.MIN_INT;
      case MAX, EXISTS -> type.isReal() ? Operator.MAX_REAL : Operator.MAX_INT;
      case ARGMIN, ARGMAX -> type.isReal() ? Operator.LESS_REAL : Operator.LESS_INT;
    };
  }
}

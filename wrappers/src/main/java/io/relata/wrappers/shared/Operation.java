package io.relata.wrappers.shared;

import io.relata.data.shared.JsonText;

/**
 * What an {@link Expression} can do with numbers. Truth is 1 and falsehood 0, and the logical
 * operations take the numbers between for independent chances.
 */
public enum Operation {
  SUM(0, Double.NaN),
  PRODUCT(1, 0),
  MIN(Double.POSITIVE_INFINITY, Double.NaN),
  MAX(Double.NEGATIVE_INFINITY, Double.NaN),
  AND(1, 0),
  OR(0, 1),
  IF(3),
  DIFFERENCE(2),
  RATIO(2),
  POWER(2),
  LESS(2),
  EQUAL(2),
  NOT(1),
  ABS(1),
  FLOOR(1),
  EXP(1),
  LN(1),
  SIN(1),
  COS(1);

  private final int arity;
  private final double neutral;
  private final double absorbing;

  Operation(int arity) {
    this.arity = arity;
    neutral = Double.NaN;
    absorbing = Double.NaN;
  }

  Operation(double neutral, double absorbing) {
    arity = 0;
    this.neutral = neutral;
    this.absorbing = absorbing;
  }

  /** Whether it takes any number of terms, and so may run over variables. */
  public boolean folds() {
    return arity == 0;
  }

  public int arity() {
    return arity;
  }

  /** The result of a fold without terms. */
  public double neutral() {
    return neutral;
  }

  /** Whether a fold with this term has that value, whatever the other terms are. */
  public boolean isSettledBy(double term) {
    return term == absorbing;
  }

  /** Of all but {@link #IF}. With one operand, the second is not read. */
  public double apply(double a, double b) {
    return switch (this) {
      case SUM -> a + b;
      case PRODUCT, AND -> a == 0 || b == 0 ? 0 : a * b;
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case OR -> 1 - (1 - a) * (1 - b);
      case DIFFERENCE -> a - b;
      case RATIO -> a / b;
      case POWER -> b == 2 ? a * a : Math.pow(a, b);
      case LESS -> a < b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case NOT -> 1 - a;
      case ABS -> Math.abs(a);
      case FLOOR -> Math.floor(a);
      case EXP -> Math.exp(a);
      case LN -> Math.log(a);
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case IF -> throw new IllegalStateException("if has three operands");
    };
  }

  /** The derivative of {@link #apply} by its first operand. */
  public double byFirst(double a, double b) {
    return switch (this) {
      case SUM, DIFFERENCE -> 1;
      case PRODUCT, AND -> b;
      case MIN -> a <= b ? 1 : 0;
      case MAX -> a >= b ? 1 : 0;
      case OR -> 1 - b;
      case RATIO -> 1 / b;
      case POWER -> b * Math.pow(a, b - 1);
      case NOT -> -1;
      case ABS -> Math.signum(a);
      case EXP -> Math.exp(a);
      case LN -> 1 / a;
      case SIN -> Math.cos(a);
      case COS -> -Math.sin(a);
      case LESS, EQUAL, FLOOR, IF -> 0;
    };
  }

  public double bySecond(double a, double b) {
    return switch (this) {
      case SUM, PRODUCT, AND, OR -> byFirst(b, a);
      case MIN, MAX -> 1 - byFirst(a, b);
      case DIFFERENCE -> -1;
      case RATIO -> -a / (b * b);
      case POWER -> a > 0 ? Math.log(a) * Math.pow(a, b) : 0;
      default -> 0;
    };
  }

  @Override
  public String toString() {
    return JsonText.name(this);
  }
}

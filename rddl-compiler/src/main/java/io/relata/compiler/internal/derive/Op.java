package io.relata.compiler.internal.derive;

import io.relata.compiler.shared.ir.Operator;
import java.util.function.DoubleBinaryOperator;

/** What a node of a {@link Tape} does with up to three others. Every value is a double. */
// The lambdas hold no state.
@SuppressWarnings("ImmutableEnumChecker")
enum Op {
  CONSTANT,
  LOAD,
  /** Of a {@link Scratch.Function}. */
  CALL,
  /** The second if the first is not 0, and else the third. */
  SELECT,

  /** The first, with no derivative. */
  HELD,
  /** The first, which a relaxed derivative takes for the second. */
  LIKE,
  /** The first, which also changes with the second at the rate of the third. */
  DIFFERENTIABLE,

  ADD((a, b) -> a + b),
  SUBTRACT((a, b) -> a - b),
  /** Zero times anything is zero, which is what keeps a NaN in the branch that was not taken. */
  TIMES(Operator::product),
  DIVIDE((a, b) -> a / b),
  NEGATE((a, b) -> -a),
  AND((a, b) -> a * b),
  NOT((a, b) -> 1 - a),
  LESS(Arithmetic::less),
  AT_MOST(Arithmetic::atMost),
  EQUAL(Arithmetic::equal),
  /** Its operand, or 0 if that is not finite. */
  FINITE((a, b) -> Arithmetic.finite(a)),
  FMOD(Arithmetic::fmod),

  // The rest are Math's, by name.
  ABS((a, b) -> Math.abs(a)),
  SIGNUM((a, b) -> Math.signum(a)),
  MIN(Math::min),
  MAX(Math::max),
  POW(Math::pow),
  HYPOT(Math::hypot),
  RINT((a, b) -> Math.rint(a)),
  FLOOR((a, b) -> Math.floor(a)),
  CEIL((a, b) -> Math.ceil(a)),
  EXP((a, b) -> Math.exp(a)),
  LOG((a, b) -> Math.log(a)),
  SQRT((a, b) -> Math.sqrt(a)),
  COS((a, b) -> Math.cos(a)),
  SIN((a, b) -> Math.sin(a)),
  TAN((a, b) -> Math.tan(a)),
  ACOS((a, b) -> Math.acos(a)),
  ASIN((a, b) -> Math.asin(a)),
  ATAN((a, b) -> Math.atan(a)),
  COSH((a, b) -> Math.cosh(a)),
  SINH((a, b) -> Math.sinh(a)),
  TANH((a, b) -> Math.tanh(a));

  private final DoubleBinaryOperator function;

  Op() {
    this((a, b) -> a);
  }

  Op(DoubleBinaryOperator function) {
    this.function = function;
  }

  /** For folding constants. A unary one ignores its second operand. */
  double of(double a, double b) {
    return function.applyAsDouble(a, b);
  }

  /** Whether it only says how to differentiate its first operand. */
  boolean isMark() {
    return this == HELD || this == LIKE || this == DIFFERENTIABLE;
  }

  boolean compares() {
    return this == LESS || this == AT_MOST || this == EQUAL;
  }

  /** Whether its true derivative is 0 wherever it has one. */
  boolean jumps() {
    return compares() || this == AND || this == NOT || this == LIKE;
  }
}

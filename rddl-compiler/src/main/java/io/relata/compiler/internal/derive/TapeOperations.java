package io.relata.compiler.internal.derive;

import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Type;
import org.apache.commons.numbers.gamma.Digamma;

/** Spells the rules' operators in a tape's, with the same values to the last bit. */
record TapeOperations(Tape tape) {
  /** A unary operator's second operand is {@link Tape#NONE}. */
  int of(Operator operator, int a, int b) {
    return switch (operator) {
      case TO_INT, TO_REAL -> a;
      case NOT -> tape.apply(Op.NOT, a);
      case ADD_INT, ADD_REAL -> tape.apply(Op.ADD, a, b);
      case SUBTRACT_INT, SUBTRACT_REAL -> tape.apply(Op.SUBTRACT, a, b);
      case MULTIPLY_INT, MULTIPLY_REAL -> tape.apply(Op.TIMES, a, b);
      case DIVIDE -> tape.apply(Op.DIVIDE, a, b);
      case NEGATE_INT -> tape.apply(Op.SUBTRACT, Tape.ZERO, a);
      case NEGATE_REAL -> tape.apply(Op.NEGATE, a);
      case ABS_INT, ABS_REAL -> tape.apply(Op.ABS, a);
      case MIN_INT, MIN_REAL -> tape.apply(Op.MIN, a, b);
      case MAX_INT, MAX_REAL -> tape.apply(Op.MAX, a, b);
      case POW_INT, POW_REAL -> tape.apply(Op.POW, a, b);
      case EQUAL_INT, EQUAL_REAL -> tape.apply(Op.EQUAL, a, b);
      // The jump of a whole number lies halfway to the next.
      case LESS_INT -> tape.apply(Op.LESS, a, tape.apply(Op.SUBTRACT, b, tape.constant(0.5)));
      case AT_MOST_INT -> tape.apply(Op.LESS, a, tape.apply(Op.ADD, b, tape.constant(0.5)));
      case LESS_REAL -> tape.apply(Op.LESS, a, b);
      case AT_MOST_REAL -> tape.apply(Op.AT_MOST, a, b);
      case SGN ->
          tape.apply(
              Op.SUBTRACT, tape.apply(Op.LESS, Tape.ZERO, a), tape.apply(Op.LESS, a, Tape.ZERO));
      case ROUND -> rounded(Op.RINT, a);
      case FLOOR -> rounded(Op.FLOOR, a);
      case CEIL -> rounded(Op.CEIL, a);
      case DIV ->
          tape.select(
              tape.apply(Op.HELD, b), rounded(Op.FLOOR, tape.apply(Op.DIVIDE, a, b)), Tape.ZERO);
      case MOD -> tape.select(tape.apply(Op.HELD, b), tape.apply(Op.FMOD, a, b), Tape.ZERO);
      case LN -> tape.apply(Op.LOG, a);
      case LOG -> tape.apply(Op.DIVIDE, tape.apply(Op.LOG, a), tape.apply(Op.LOG, b));
      case GAMMA, LNGAMMA -> gamma(operator, a);
      case FMOD, HYPOT, EXP, SQRT, COS, SIN, TAN, ACOS, ASIN, ATAN, COSH, SINH, TANH ->
          tape.apply(Op.valueOf(operator.name()), a, b);
    };
  }

  private int rounded(Op rounding, int a) {
    return tape.like(tape.apply(Op.FINITE, tape.apply(rounding, a)), a);
  }

  private int gamma(Operator operator, int a) {
    int value =
        tape.call(
            (scratch, x, none) ->
                Type.REAL.decode(operator.function().applyAsLong(Type.REAL.encode(x), 0)),
            a,
            Tape.ZERO);
    int digamma = tape.call((scratch, x, none) -> Digamma.value(x), a, Tape.ZERO);
    return tape.differentiable(
        value, a, operator == Operator.GAMMA ? tape.apply(Op.TIMES, value, digamma) : digamma);
  }
}

package io.relata.compiler.shared.ir;

import java.util.function.LongBinaryOperator;
import org.apache.commons.numbers.gamma.Gamma;
import org.apache.commons.numbers.gamma.LogGamma;

/** A function of one or two values of one type. A unary one ignores its second operand. */
// The lambdas hold no state.
@SuppressWarnings("ImmutableEnumChecker")
public enum Operator {
  NOT(Type.BOOL, (a, b) -> 1 - a),
  /** Of a boolean, an enum value or an object. */
  TO_INT(Type.INT, (a, b) -> a),
  TO_REAL(Type.REAL, (a, b) -> bits((double) a)),

  ADD_INT(Type.INT, Operator::add),
  SUBTRACT_INT(Type.INT, Operator::subtract),
  MULTIPLY_INT(Type.INT, Operator::multiply),
  NEGATE_INT(Type.INT, (a, b) -> subtract(0, a)),
  ABS_INT(Type.INT, (a, b) -> Math.max(a, subtract(0, a))),
  MIN_INT(Type.INT, Math::min),
  MAX_INT(Type.INT, Math::max),
  DIV(Type.INT, (a, b) -> b == 0 ? 0 : b == -1 ? subtract(0, a) : Math.floorDiv(a, b)),
  MOD(Type.INT, (a, b) -> b == 0 ? 0 : Math.floorMod(a, b)),
  POW_INT(Type.INT, Operator::power),
  EQUAL_INT(Type.BOOL, (a, b) -> a == b ? 1 : 0),
  LESS_INT(Type.BOOL, (a, b) -> a < b ? 1 : 0),
  AT_MOST_INT(Type.BOOL, (a, b) -> a <= b ? 1 : 0),

  ADD_REAL(Type.REAL, (a, b) -> bits(real(a) + real(b))),
  SUBTRACT_REAL(Type.REAL, (a, b) -> bits(real(a) - real(b))),
  MULTIPLY_REAL(Type.REAL, (a, b) -> bits(product(real(a), real(b)))),
  DIVIDE(Type.REAL, (a, b) -> bits(real(a) / real(b))),
  NEGATE_REAL(Type.REAL, (a, b) -> bits(-real(a))),
  ABS_REAL(Type.REAL, (a, b) -> bits(Math.abs(real(a)))),
  MIN_REAL(Type.REAL, (a, b) -> bits(Math.min(real(a), real(b)))),
  MAX_REAL(Type.REAL, (a, b) -> bits(Math.max(real(a), real(b)))),
  FMOD(Type.REAL, (a, b) -> bits(flooredRemainder(real(a), real(b)))),
  POW_REAL(Type.REAL, (a, b) -> bits(Math.pow(real(a), real(b)))),
  LOG(Type.REAL, (a, b) -> bits(Math.log(real(a)) / Math.log(real(b)))),
  HYPOT(Type.REAL, (a, b) -> bits(Math.hypot(real(a), real(b)))),
  EQUAL_REAL(Type.BOOL, (a, b) -> real(a) == real(b) ? 1 : 0),
  LESS_REAL(Type.BOOL, (a, b) -> real(a) < real(b) ? 1 : 0),
  AT_MOST_REAL(Type.BOOL, (a, b) -> real(a) <= real(b) ? 1 : 0),

  SGN(Type.INT, (a, b) -> (long) Math.signum(real(a))),
  ROUND(Type.INT, (a, b) -> whole(Math.rint(real(a)))),
  FLOOR(Type.INT, (a, b) -> whole(Math.floor(real(a)))),
  CEIL(Type.INT, (a, b) -> whole(Math.ceil(real(a)))),
  EXP(Type.REAL, (a, b) -> bits(Math.exp(real(a)))),
  LN(Type.REAL, (a, b) -> bits(Math.log(real(a)))),
  SQRT(Type.REAL, (a, b) -> bits(Math.sqrt(real(a)))),
  GAMMA(Type.REAL, (a, b) -> bits(Gamma.value(real(a)))),
  LNGAMMA(Type.REAL, (a, b) -> bits(LogGamma.value(real(a)))),
  COS(Type.REAL, (a, b) -> bits(Math.cos(real(a)))),
  SIN(Type.REAL, (a, b) -> bits(Math.sin(real(a)))),
  TAN(Type.REAL, (a, b) -> bits(Math.tan(real(a)))),
  ACOS(Type.REAL, (a, b) -> bits(Math.acos(real(a)))),
  ASIN(Type.REAL, (a, b) -> bits(Math.asin(real(a)))),
  ATAN(Type.REAL, (a, b) -> bits(Math.atan(real(a)))),
  COSH(Type.REAL, (a, b) -> bits(Math.cosh(real(a)))),
  SINH(Type.REAL, (a, b) -> bits(Math.sinh(real(a)))),
  TANH(Type.REAL, (a, b) -> bits(Math.tanh(real(a))));

  private final Type result;
  private final LongBinaryOperator function;

  Operator(Type result, LongBinaryOperator function) {
    this.result = result;
    this.function = function;
  }

  public Type result() {
    return result;
  }

  /** On values held as {@link Type} says. */
  public LongBinaryOperator function() {
    return function;
  }

  /** A product whose first factor is 0 does not evaluate its second. */
  public boolean isProduct() {
    return this == MULTIPLY_INT || this == MULTIPLY_REAL;
  }

  /** Zero times anything is zero, even infinity, so that zero terms can be skipped. */
  public static double product(double a, double b) {
    double product = a * b;
    // The processor can predict this test, unlike one for zero. Adding zero turns -0.0 into 0.0.
    return Double.isNaN(product) && (a == 0 || b == 0) ? 0 : product + 0.0;
  }

  /** With the sign of the divisor. */
  public static double flooredRemainder(double a, double b) {
    double remainder = a % b;
    return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
  }

  public static long add(long a, long b) {
    try {
      return Math.addExact(a, b);
    } catch (ArithmeticException e) {
      throw EvaluationFailure.overflow();
    }
  }

  public static long subtract(long a, long b) {
    try {
      return Math.subtractExact(a, b);
    } catch (ArithmeticException e) {
      throw EvaluationFailure.overflow();
    }
  }

  public static long multiply(long a, long b) {
    try {
      return Math.multiplyExact(a, b);
    } catch (ArithmeticException e) {
      throw EvaluationFailure.overflow();
    }
  }

  private static long whole(double rounded) {
    if (Math.abs(rounded) >= 0x1p63) {
      throw EvaluationFailure.overflow();
    }
    return (long) rounded;
  }

  private static long power(long base, long exponent) {
    if (exponent < 0) {
      throw new EvaluationFailure(
          "pow of two integers has the negative exponent "
              + exponent
              + "; make the base real, as in pow[2.0, n]");
    }
    long result = 1;
    long square = base;
    for (long rest = exponent; rest > 0; rest >>= 1) {
      result = multiply(result, (rest & 1) == 1 ? square : 1);
      square = rest > 1 ? multiply(square, square) : square;
    }
    return result;
  }

  private static double real(long bits) {
    return Double.longBitsToDouble(bits);
  }

  private static long bits(double real) {
    return Double.doubleToRawLongBits(real);
  }
}

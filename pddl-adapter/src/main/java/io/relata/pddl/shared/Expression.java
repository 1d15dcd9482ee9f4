package io.relata.pddl.shared;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** Arithmetic on numeric fluents. Values are exact fractions, and null where they are undefined. */
public sealed interface Expression {
  Expression ZERO = new Constant(BigFraction.ZERO);

  /** A number. */
  record Constant(BigFraction value) implements Expression {}

  /** A function's value. */
  record Fluent(Condition.Literal atom) implements Expression {}

  /** The operator is +, -, * or /. */
  record Operation(char operator, Expression left, Expression right) implements Expression {}

  /** Gives the value of a function's atom. */
  interface Values {
    @Nullable BigFraction of(Condition.Literal atom);
  }

  /** Undefined if a part is, or a divisor is 0. */
  static @Nullable BigFraction value(Expression expression, Values values) {
    if (expression instanceof Fluent fluent) {
      return values.of(fluent.atom());
    }
    if (!(expression instanceof Operation operation)) {
      return ((Constant) expression).value();
    }
    BigFraction left = value(operation.left(), values);
    BigFraction right = value(operation.right(), values);
    if (left == null || right == null) {
      return null;
    }
    return switch (operation.operator()) {
      case '+' -> left.add(right);
      case '-' -> left.subtract(right);
      case '*' -> left.multiply(right);
      default -> right.signum() == 0 ? null : left.divide(right);
    };
  }

  static Stream<Condition.Literal> functions(Expression expression) {
    return expression instanceof Operation operation
        ? Stream.concat(functions(operation.left()), functions(operation.right()))
        : expression instanceof Fluent fluent ? Stream.of(fluent.atom()) : Stream.empty();
  }

  /** Whether it is a weighted sum of those functions that vary. */
  static boolean isLinear(Expression expression, IntPredicate varies) {
    if (!(expression instanceof Operation operation)) {
      return true;
    }
    boolean left = functions(operation.left()).anyMatch(atom -> varies.test(atom.predicate()));
    boolean right = functions(operation.right()).anyMatch(atom -> varies.test(atom.predicate()));
    return !(right && (operation.operator() == '/' || (operation.operator() == '*' && left)))
        && isLinear(operation.left(), varies)
        && isLinear(operation.right(), varies);
  }

  /** The shortest decimal that a double stands for. */
  static BigFraction fraction(double number) {
    return fraction(BigDecimal.valueOf(number));
  }

  static BigFraction fraction(BigDecimal decimal) {
    BigDecimal scaled = decimal.setScale(Math.max(0, decimal.scale()));
    return BigFraction.of(scaled.unscaledValue(), BigInteger.TEN.pow(scaled.scale()));
  }
}

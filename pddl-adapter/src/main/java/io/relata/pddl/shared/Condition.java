package io.relata.pddl.shared;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.fraction.BigFraction;

/**
 * A formula in negation normal form. A term from 0 is a variable's slot in a binding, and a
 * negative one is the complement of an object's number.
 */
public sealed interface Condition {
  Condition TRUE = new All(List.of());

  /** An atom, or its negation. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Literal(int predicate, int[] terms, boolean positive) implements Condition {}

  /** That two terms are one object, or are not. */
  record Equality(int left, int right, boolean positive) implements Condition {}

  /**
   * That one number is less than another, or the like.
   *
   * @param outcomes the sum of those that make it true
   */
  record Comparison(int outcomes, Expression left, Expression right) implements Condition {
    public static final int LESS = 1;
    public static final int EQUAL = 2;
    public static final int GREATER = 4;
    public static final int UNDEFINED = 8;
    public static final int DEFINED = LESS + EQUAL + GREATER;

    public Comparison negated() {
      return new Comparison(outcomes ^ (DEFINED + UNDEFINED), left, right);
    }

    public boolean holds(Expression.Values values) {
      BigFraction one = Expression.value(left, values);
      BigFraction other = Expression.value(right, values);
      int order = one == null || other == null ? 0 : one.subtract(other).signum();
      int outcome =
          one == null || other == null ? UNDEFINED : order < 0 ? LESS : order > 0 ? GREATER : EQUAL;
      return (outcomes & outcome) != 0;
    }

    /** Whether it only asks if there is a value. */
    public boolean isDefinedness() {
      return outcomes == DEFINED || outcomes == UNDEFINED;
    }
  }

  /** A conjunction. */
  record All(List<Condition> parts) implements Condition {}

  /** A disjunction. */
  record Any(List<Condition> parts) implements Condition {}

  /** That a query has an answer, or has none. */
  record Exists(Query query, boolean positive) implements Condition {}

  static int object(int term, int[] binding) {
    return term < 0 ? ~term : binding[term];
  }

  /** The parts of nested conjunctions. */
  static List<Condition> conjuncts(Condition condition) {
    return condition instanceof All all
        ? all.parts().stream().flatMap(part -> conjuncts(part).stream()).toList()
        : List.of(condition);
  }

  /** The conditions directly within another. */
  static List<Condition> parts(Condition condition) {
    if (condition instanceof Exists exists) {
      return exists.query().conjuncts();
    }
    return condition instanceof All all
        ? all.parts()
        : condition instanceof Any any ? any.parts() : List.of();
  }

  /** Every term, at any depth. */
  static IntStream terms(Condition condition) {
    if (condition instanceof Equality equality) {
      return IntStream.of(equality.left(), equality.right());
    }
    return parts(condition).isEmpty()
        ? atoms(condition).flatMapToInt(atom -> IntStream.of(atom.terms()))
        : parts(condition).stream().flatMapToInt(Condition::terms);
  }

  /** The literals, equalities and comparisons, at any depth. */
  static Stream<Condition> leaves(Condition condition) {
    return parts(condition).isEmpty()
        ? Stream.of(condition)
        : parts(condition).stream().flatMap(Condition::leaves);
  }

  /** The atoms of predicates and of functions, at any depth. */
  static Stream<Literal> atoms(Condition condition) {
    if (condition instanceof Comparison comparison) {
      return Stream.of(comparison.left(), comparison.right()).flatMap(Expression::functions);
    }
    return condition instanceof Literal literal
        ? Stream.of(literal)
        : parts(condition).stream().flatMap(Condition::atoms);
  }
}

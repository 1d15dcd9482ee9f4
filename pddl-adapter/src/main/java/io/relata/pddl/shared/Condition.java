package io.relata.pddl.shared;

import java.util.List;
import java.util.stream.IntStream;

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
    return condition instanceof Literal literal
        ? IntStream.of(literal.terms())
        : parts(condition).stream().flatMapToInt(Condition::terms);
  }
}

package io.relata.pddl.shared;

import com.google.common.collect.Streams;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A domain, with all names in lower case.
 *
 * @param types the first is {@code object}
 * @param ancestors of each type, with itself
 * @param sorts the sets of types that variables may have; the first are the single types
 * @param constants the first objects of every problem
 * @param strata the rules of derived predicates, each stratum after those that it negates
 * @param slots how many a binding needs
 * @param undeclared the constants that each problem must declare, with the error if it does not
 */
public record LiftedDomain(
    String name,
    List<String> types,
    List<BitSet> ancestors,
    List<BitSet> sorts,
    List<Thing> constants,
    List<Symbol> symbols,
    List<Schema> schemas,
    List<List<Axiom>> strata,
    int slots,
    Map<String, LocatedException> undeclared,
    List<String> warnings) {

  /** An object, with its types and their ancestors. */
  public record Thing(String name, BitSet types) {}

  /** What decides a symbol's atoms. */
  public enum Kind {
    STATIC,
    FLUENT,
    DERIVED,
    /** A function that never changes. Its atom is true where it has a value. */
    FUNCTION,
    /** A function that actions change. */
    NUMERIC
  }

  /** A predicate or function, with the sort of each parameter. */
  public record Symbol(String name, List<Integer> sorts, Kind kind) {
    public int arity() {
      return sorts.size();
    }

    public boolean changes() {
      return isSet() || kind == Kind.DERIVED;
    }

    /** Whether effects set it, so that its atoms make up a state. */
    public boolean isSet() {
      return kind == Kind.FLUENT || kind == Kind.NUMERIC;
    }

    public boolean isFunction() {
      return kind == Kind.FUNCTION || kind == Kind.NUMERIC;
    }
  }

  /** Derives an atom over its query's variables from each answer. */
  public record Axiom(Condition.Literal head, Query body) {}

  public Stream<Effect> effects() {
    return schemas.stream().flatMap(schema -> Effect.all(schema.effect()));
  }

  /** Whether preconditions are literals, and effects have no conditions. */
  public boolean isStrips() {
    return strata.isEmpty()
        && !isNumeric()
        && effects().noneMatch(Effect.Each.class::isInstance)
        && schemas.stream()
            .flatMap(schema -> schema.precondition().conjuncts().stream())
            .allMatch(conjunct -> Condition.parts(conjunct).isEmpty());
  }

  public boolean isNumeric() {
    return symbols.stream().anyMatch(symbol -> symbol.kind() == Kind.NUMERIC);
  }

  /** Those of preconditions, of conditional effects and of derived predicates. */
  public Stream<Condition> conditions() {
    return Streams.concat(
            schemas.stream().map(Schema::precondition),
            effects()
                .filter(Effect.Each.class::isInstance)
                .map(each -> ((Effect.Each) each).query()),
            strata.stream().flatMap(List::stream).map(Axiom::body))
        .flatMap(query -> query.conjuncts().stream());
  }

  public boolean isDeterministic() {
    return effects().noneMatch(Effect.Chance.class::isInstance);
  }
}

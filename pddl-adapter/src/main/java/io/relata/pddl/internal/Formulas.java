package io.relata.pddl.internal;

import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.LocatedException;
import io.relata.pddl.shared.Query;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Reads the conditions and effects of one action, axiom or goal. Each variable gets a slot. */
final class Formulas {
  private static final Set<String> COMPARISONS = Set.of("<", ">", "<=", ">=");
  private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/");
  private static final int MOST_VARIABLES = 500;

  private final Names names;
  private Map<String, Integer> scope = new LinkedHashMap<>();
  private int slots;

  Formulas(Names names) {
    this.names = names;
  }

  /** With the same scope, which must bind no slot, and all slots free again. */
  Formulas afresh() {
    Formulas fresh = new Formulas(names);
    fresh.scope = scope;
    return fresh;
  }

  int slots() {
    return slots;
  }

  /** Reads a condition with more variables in scope, and then gives the query to the reader. */
  <T> T over(List<Node> variables, Supplier<Condition> condition, Function<Query, T> reader) {
    List<Names.Typed> typed = Names.typed(variables);
    int first = slots;
    slots += typed.size();
    if (slots > MOST_VARIABLES) {
      throw variables.get(0).error("one formula may have " + MOST_VARIABLES + " variables");
    }
    int[] own = IntStream.range(first, slots).toArray();
    return with(
        typed,
        own,
        () ->
            reader.apply(
                new Query(own, typed.stream().mapToInt(names::sort).toArray(), condition.get())));
  }

  /** Reads with variables that stand for some terms. */
  <T> T with(List<Names.Typed> variables, int[] terms, Supplier<T> reader) {
    Map<String, Integer> outer = scope;
    scope = new LinkedHashMap<>(outer);
    for (int i = 0; i < terms.length; i++) {
      Node name = variables.get(i).name();
      if (!name.word().startsWith("?")) {
        throw name.error("expected a variable such as ?x, but found '" + name.word() + "'");
      }
      scope.put(name.word(), terms[i]);
    }
    T read = reader.get();
    scope = outer;
    return read;
  }

  private int term(Node node, int sort) {
    if (!node.word().startsWith("?")) {
      return ~(names.isDomain ? names.constant(node, sort) : names.object(node));
    }
    Integer term = scope.get(node.word());
    if (term == null) {
      throw Names.unknown("variable", node, scope.keySet());
    }
    return term;
  }

  private Condition.Literal literal(Node atom, boolean isFunction, boolean positive) {
    int symbol = names.symbol(atom, isFunction);
    int[] terms = new int[atom.size() - 1];
    for (int i = 0; i < terms.length; i++) {
      terms[i] = term(atom.get(i + 1), names.symbols.get(symbol).sorts().get(i));
      if (terms[i] < 0) {
        names.checkType(atom.get(i + 1), ~terms[i], symbol, i);
      }
    }
    return new Condition.Literal(symbol, terms, positive);
  }

  /** A formula, or its negation. */
  Condition condition(Node node, boolean positive) {
    String head = node.head();
    return switch (head) {
      case "and", "or" ->
          junction(
              head.equals("and") == positive,
              node.from(1).stream().map(part -> condition(part, positive)).toList());
      case "not" -> condition(node.taking(1).get(1), !positive);
      case "imply" ->
          junction(
              !positive,
              List.of(
                  condition(node.taking(2).get(1), !positive), condition(node.get(2), positive)));
      case "exists", "forall" ->
          over(
              node.taking(2).get(1).items(),
              () -> condition(node.get(2), head.equals("exists")),
              query -> new Condition.Exists(query, head.equals("exists") == positive));
      default -> atomic(node, positive);
    };
  }

  private static Condition junction(boolean all, List<Condition> parts) {
    return all ? new Condition.All(parts) : new Condition.Any(parts);
  }

  private Condition atomic(Node node, boolean positive) {
    String head = node.head();
    if (head.equals("=") && node.taking(2).get(1).isWord() && node.get(2).isWord()) {
      return new Condition.Equality(term(node.get(1), 0), term(node.get(2), 0), positive);
    }
    if (!names.isPredicate(head) && (head.equals("=") || COMPARISONS.contains(head))) {
      throw numeric(node, "this compares numbers");
    }
    if (!names.isPredicate(head) && head.equals("preference")) {
      throw node.error("preferences are not supported");
    }
    return literal(node, false, positive);
  }

  static LocatedException numeric(Node node, String what) {
    return node.error("numeric fluents are not supported, but for costs and rewards; " + what);
  }

  Effect effect(Node node) {
    return switch (names.isPredicate(node.head()) ? "an atom" : node.head()) {
      case "and" -> new Effect.Together(node.from(1).stream().map(this::effect).toList());
      case "not" -> change(node.taking(1).get(1), false);
      case "when" -> each(List.of(), node);
      case "forall" -> each(node.taking(2).get(1).items(), node.get(2));
      case "probabilistic" -> chance(node);
      case "oneof" -> fairDraw(node);
      case "increase", "decrease" -> pay(node.taking(2));
      case "assign", "scale-up", "scale-down" -> throw numeric(node, "this is " + node.head());
      default -> change(node, true);
    };
  }

  private Effect change(Node atom, boolean positive) {
    Condition.Literal literal = literal(atom, false, positive);
    if (names.symbols.get(literal.predicate()).kind() == LiftedDomain.Kind.DERIVED) {
      throw atom.error("'" + atom.head() + "' is derived, so nothing else may set it");
    }
    return new Effect.Change(literal);
  }

  /** A condition directly within goes into the query, so that a join finds where it holds. */
  private Effect each(List<Node> variables, Node body) {
    boolean guarded = body.is("when") && !names.isPredicate("when");
    return over(
        variables,
        () -> guarded ? condition(body.taking(2).get(1), true) : Condition.TRUE,
        query -> new Effect.Each(query, effect(guarded ? body.get(2) : body)));
  }

  private Effect chance(Node node) {
    List<Double> probabilities = new ArrayList<>();
    List<Effect> outcomes = new ArrayList<>();
    double left = 1;
    for (int i = 1; i < node.size(); i += 2) {
      double probability = node.get(i).number();
      left -= probability;
      if (probability < 0 || left < -1e-6) {
        throw node.get(i).error("probabilities must be at least 0, and add up to at most 1");
      }
      probabilities.add(probability);
      outcomes.add(effect(node.get(i + 1)));
    }
    if (left > 1e-9) {
      probabilities.add(left);
      outcomes.add(Effect.NOTHING);
    }
    return new Effect.Chance(probabilities, outcomes);
  }

  private Effect fairDraw(Node node) {
    if (node.size() == 1) {
      throw node.error("'oneof' needs an outcome");
    }
    return new Effect.Chance(
        Collections.nCopies(node.size() - 1, 1.0 / (node.size() - 1)),
        node.from(1).stream().map(this::effect).toList());
  }

  private Effect pay(Node node) {
    String account = node.get(1).isWord() ? node.get(1).word() : node.get(1).head();
    boolean isCost = account.equals("total-cost");
    if (!isCost && !account.equals("reward")) {
      throw numeric(node, "this changes '" + account + "'");
    }
    Node amount = node.get(2);
    if (!amount.isWord() && ARITHMETIC.contains(amount.head())) {
      throw numeric(amount, "an amount must be a number or a function");
    }
    double factor = (node.is("increase") ? 1 : -1) * (amount.isWord() ? amount.number() : 1);
    if (isCost && factor < 0) {
      throw node.error("a cost must not be negative");
    }
    return new Effect.Pay(isCost, factor, amount.isWord() ? null : literal(amount, true, true));
  }
}

package io.relata.pddl.internal;

import static java.util.Objects.requireNonNull;

import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Condition.Comparison;
import io.relata.pddl.shared.CostFunction;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.Expression;
import io.relata.pddl.shared.LiftedDomain;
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
  private static final Map<String, Integer> COMPARISONS =
      Map.of(
          "<",
          Comparison.LESS,
          "<=",
          Comparison.LESS + Comparison.EQUAL,
          "=",
          Comparison.EQUAL,
          ">=",
          Comparison.GREATER + Comparison.EQUAL,
          ">",
          Comparison.GREATER);
  private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/");
  private static final int MOST_OPERANDS = 10_000;
  private static final int MOST_VARIABLES = 500;

  private final Names names;
  private Map<String, Integer> scope = new LinkedHashMap<>();
  private int slots;
  // Within a query that must have no answer. An undefined comparison must then give one.
  private boolean isRefuting;
  private boolean isMetric;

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
      case "exists", "forall" -> quantified(node.taking(2), head.equals("exists"), positive);
      default -> atomic(node, positive);
    };
  }

  private Condition quantified(Node node, boolean isExistential, boolean positive) {
    boolean outer = isRefuting;
    isRefuting ^= isExistential != positive;
    Condition read =
        over(
            node.get(1).items(),
            () -> condition(node.get(2), isExistential),
            query -> new Condition.Exists(query, isExistential == positive));
    isRefuting = outer;
    return read;
  }

  private static Condition junction(boolean all, List<Condition> parts) {
    return all ? new Condition.All(parts) : new Condition.Any(parts);
  }

  private Condition atomic(Node node, boolean positive) {
    String head = node.head();
    if (head.equals("=") && node.taking(2).from(1).stream().allMatch(this::isTerm)) {
      return new Condition.Equality(term(node.get(1), 0), term(node.get(2), 0), positive);
    }
    if (!names.isPredicate(head) && COMPARISONS.containsKey(head)) {
      int outcomes = requireNonNull(COMPARISONS.get(head)) ^ (positive ? 0 : Comparison.DEFINED);
      return new Comparison(
          outcomes + (isRefuting ? Comparison.UNDEFINED : 0),
          expression(node.taking(2).get(1)),
          expression(node.get(2)));
    }
    if (!names.isPredicate(head) && head.equals("preference")) {
      throw node.error("preferences are not supported");
    }
    return literal(node, false, positive);
  }

  private boolean isTerm(Node node) {
    return node.isWord()
        && (node.word().startsWith("?")
            || names.isObject(node.word())
            || !(node.isNumber() || names.isFunction(node.word())));
  }

  /** One that may also have the total time and cost. */
  Expression metric(Node node) {
    isMetric = true;
    return expression(node);
  }

  private Expression expression(Node node) {
    if (node.isNumber()) {
      return new Expression.Constant(node.fraction());
    }
    Node call = called(node);
    String head = call.head();
    if (ARITHMETIC.contains(head)) {
      return operation(
          head.equals("/") || (head.equals("-") && call.size() > 2) ? call.taking(2) : call);
    }
    if (names.isAccount(head) && !(isMetric && head.equals("total-cost"))) {
      throw node.error(
          "'"
              + head
              + "' cannot be read here, since the domain only adds to it; give it another name");
    }
    if (names.isAccount(head)
        || (isMetric && head.equals("total-time") && !names.isFunction(head))) {
      return new Expression.Fluent(
          new Condition.Literal(
              names.isAccount(head) ? CostFunction.TOTAL_COST : CostFunction.TOTAL_TIME,
              new int[0],
              true));
    }
    return new Expression.Fluent(literal(call, true, true));
  }

  /** A function without arguments may stand without its brackets. */
  static Node called(Node node) {
    return node.isWord() ? node.as(List.of(node)) : node;
  }

  private Expression operation(Node node) {
    char operator = node.head().charAt(0);
    if (operator == '-' && node.size() == 2) {
      return new Expression.Operation('-', Expression.ZERO, expression(node.get(1)));
    }
    if (node.size() < 2 || node.size() > MOST_OPERANDS) {
      throw node.error("'" + operator + "' takes 1 to " + MOST_OPERANDS + " arguments");
    }
    return balanced(operator, node.from(1));
  }

  /** So that a long sum is not deep. */
  private Expression balanced(char operator, List<Node> operands) {
    int half = operands.size() / 2;
    return half == 0
        ? expression(operands.get(0))
        : new Expression.Operation(
            operator,
            balanced(operator, operands.subList(0, half)),
            balanced(operator, operands.subList(half, operands.size())));
  }

  Effect effect(Node node) {
    return switch (names.isPredicate(node.head()) ? "an atom" : node.head()) {
      case "and" -> new Effect.Together(node.from(1).stream().map(this::effect).toList());
      case "not" -> change(node.taking(1).get(1), false);
      case "when" -> each(List.of(), node);
      case "forall" -> each(node.taking(2).get(1).items(), node.get(2));
      case "probabilistic" -> chance(node);
      case "oneof" -> fairDraw(node);
      case "increase", "decrease", "assign", "scale-up", "scale-down" -> update(node.taking(2));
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

  private Effect update(Node node) {
    Node function = called(node.get(1));
    Expression amount = expression(node.get(2));
    Expression added =
        node.is("decrease") ? new Expression.Operation('-', Expression.ZERO, amount) : amount;
    if (names.isAccount(function.head())) {
      boolean isCost = function.head().equals("total-cost");
      if (isCost
          && (node.is("decrease")
              || (amount instanceof Expression.Constant number && number.value().signum() < 0))) {
        throw node.error("a cost must not be negative");
      }
      return new Effect.Pay(isCost, added);
    }
    Condition.Literal target = literal(function, true, true);
    return switch (node.head()) {
      case "increase", "decrease" -> new Effect.Update(target, true, added);
      case "assign" -> new Effect.Update(target, false, amount);
      default ->
          new Effect.Update(
              target,
              false,
              new Expression.Operation(
                  node.is("scale-up") ? '*' : '/', new Expression.Fluent(target), amount));
    };
  }
}

package io.relata.pddl.internal;

import com.google.common.collect.Streams;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.CostFunction;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.Expression;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.Task;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what a problem counts, and finds the functions that do no more than count. */
final class MetricReader {
  private final LiftedDomain domain;
  private final Names names;
  private final BitSet hasNegativeValues;
  final Task.Metric metric;
  final @Nullable CostFunction objective;

  MetricReader(
      Optional<Node> section,
      boolean hasRewards,
      LiftedDomain domain,
      Names names,
      BitSet hasNegativeValues) {
    this.domain = domain;
    this.names = names;
    this.hasNegativeValues = hasNegativeValues;
    Optional<Task.Metric> named =
        section.isEmpty()
            ? Optional.of(hasRewards ? Task.Metric.REWARD : Task.Metric.STEPS)
            : named(section.get());
    metric = named.orElse(Task.Metric.COST);
    objective = named.isPresent() ? null : objective(section.orElseThrow());
  }

  private Optional<Task.Metric> named(Node section) {
    String measure = Formulas.called(section.taking(2).get(2)).head();
    return Optional.ofNullable(
        names.isFunction(measure) && !names.isAccount(measure)
            ? null
            : switch (section.get(1).word() + " " + measure) {
              case "minimize total-cost" -> Task.Metric.COST;
              case "maximize reward" -> Task.Metric.REWARD;
              case "maximize goal-achieved" -> Task.Metric.GOAL;
              case "minimize total-time" -> Task.Metric.STEPS;
              default -> null;
            });
  }

  private CostFunction objective(Node section) {
    String direction = section.get(1).word();
    if (!direction.equals("minimize") && !direction.equals("maximize")) {
      throw Names.unknown("direction", section.get(1), List.of("minimize", "maximize"));
    }
    Expression read = new Formulas(names).metric(section.get(2));
    Expression least =
        direction.equals("minimize") ? read : new Expression.Operation('-', Expression.ZERO, read);
    boolean hasTotals = Expression.functions(least).anyMatch(atom -> atom.predicate() < 0);
    if (hasTotals && !Expression.isLinear(least, this::varies)) {
      throw section.error("a metric with total-time or total-cost must be a weighted sum");
    }
    return new CostFunction(least, !neverFalls(least));
  }

  private boolean varies(int function) {
    return function < 0 || domain.symbols().get(function).changes();
  }

  /** Whether it is a sum of what only grows, with weights of at least 0. */
  private boolean neverFalls(Expression expression) {
    if (isFixed(expression)) {
      return true;
    }
    if (expression instanceof Expression.Operation operation) {
      return switch (operation.operator()) {
        case '+' -> neverFalls(operation.left()) && neverFalls(operation.right());
        case '-' -> neverFalls(operation.left()) && isFixed(operation.right());
        default ->
            (neverFalls(operation.left()) && isFixedAndNotNegative(operation.right()))
                || (operation.operator() == '*'
                    && neverFalls(operation.right())
                    && isFixedAndNotNegative(operation.left()));
      };
    }
    return updatesOf(((Expression.Fluent) expression).atom().predicate())
        .allMatch(update -> update.adds() && isFixedAndNotNegative(update.amount()));
  }

  private boolean isFixed(Expression expression) {
    return Expression.functions(expression).noneMatch(atom -> varies(atom.predicate()));
  }

  private boolean isFixedAndNotNegative(Expression expression) {
    if (expression instanceof Expression.Operation operation) {
      return operation.operator() != '-'
          && isFixedAndNotNegative(operation.left())
          && isFixedAndNotNegative(operation.right());
    }
    return expression instanceof Expression.Fluent fluent
        ? isFixed(fluent) && !hasNegativeValues.get(fluent.atom().predicate())
        : ((Expression.Constant) expression).value().signum() >= 0;
  }

  private Stream<Effect.Update> updatesOf(int function) {
    return domain
        .effects()
        .filter(Effect.Update.class::isInstance)
        .map(Effect.Update.class::cast)
        .filter(update -> update.target().predicate() == function);
  }

  /** Those that are only added to, and on which neither what is legal nor a step's cost depends. */
  BitSet counters(List<Condition> goals) {
    BitSet counters = new BitSet();
    if (!domain.isNumeric()) {
      return counters;
    }
    IntStream.range(0, domain.symbols().size())
        .filter(function -> domain.symbols().get(function).kind() == LiftedDomain.Kind.NUMERIC)
        .filter(function -> updatesOf(function).allMatch(Effect.Update::adds))
        .forEach(counters::set);
    Streams.concat(
            Stream.concat(domain.conditions(), goals.stream())
                .flatMap(Condition::leaves)
                .filter(
                    leaf ->
                        leaf instanceof Condition.Comparison comparison
                            && !comparison.isDefinedness())
                .flatMap(Condition::atoms),
            domain
                .effects()
                .map(
                    effect ->
                        effect instanceof Effect.Update update
                            ? update.amount()
                            : effect instanceof Effect.Pay pay ? pay.amount() : Expression.ZERO)
                .flatMap(Expression::functions),
            Stream.ofNullable(objective)
                .map(CostFunction::expression)
                .filter(least -> !Expression.isLinear(least, this::varies))
                .flatMap(Expression::functions))
        .forEach(read -> counters.clear(read.predicate()));
    return counters;
  }
}

package io.relata.pddl.shared;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.fraction.BigFraction;

/** What PDDL leaves open about playing a task in episodes. */
public final class Episodes {
  private static final int LEAST_STEPS = 200;
  private static final int STEPS_PER_PART = 10;
  private static final int MOST_NUMERIC_PARTS = 10_000;

  private final Task task;
  private final int mostSteps;
  private final double failureCost;

  public Episodes(Task task) {
    this.task = task;
    mostSteps =
        (int)
            Math.max(
                LEAST_STEPS,
                STEPS_PER_PART
                    * (task.objects().size() + task.goals().size() + numericParts(task)));
    failureCost =
        switch (task.metric()) {
          case STEPS -> mostSteps();
          case COST -> mostSteps() * dearestAction(task);
          case REWARD, GOAL -> 0;
        };
  }

  /** A number may stand for so many objects, each of which takes its steps. */
  private static double numericParts(Task task) {
    if (!task.domain().isNumeric()) {
      return 0;
    }
    MutableState world = new MutableState(task);
    double parts = task.otherGoals().size();
    for (Condition goal : task.otherGoals()) {
      if (goal instanceof Condition.Comparison comparison
          && !world.joins().holds(goal, task.newBinding())) {
        BigFraction gap =
            Expression.value(
                new Expression.Operation('-', comparison.left(), comparison.right()),
                world.facts().values(task.newBinding()));
        parts += gap == null ? 0 : gap.abs().doubleValue();
      }
    }
    return Math.min(parts, MOST_NUMERIC_PARTS);
  }

  /** No less than 1, and than any action can cost with numbers as large as the first state's. */
  private static double dearestAction(Task task) {
    double[] largest = new double[task.domain().symbols().size()];
    for (int at = 0, valued = 0; at < task.facts().size(); ) {
      int index = task.facts().get(at);
      LiftedDomain.Symbol symbol = task.domain().symbols().get(index);
      if (symbol.isFunction()) {
        largest[index] = Math.max(largest[index], task.values().get(valued++).abs().doubleValue());
      }
      at += 1 + symbol.arity();
    }
    double dearest = 1;
    for (Schema schema : task.domain().schemas()) {
      IntToDoubleFunction added =
          function ->
              function == CostFunction.TOTAL_TIME
                  ? 1
                  : function >= 0 && !task.domain().symbols().get(function).changes()
                      ? largest[function]
                      : mostAdded(schema.effect(), function, task, largest);
      CostFunction objective = task.objective();
      dearest =
          Math.max(
              dearest,
              objective == null
                  ? added.applyAsDouble(CostFunction.TOTAL_COST)
                  : size(objective.expression(), added));
    }
    return dearest;
  }

  /** Given the size of each function. One in a divisor counts as 1. */
  private static double size(Expression expression, IntToDoubleFunction sizes) {
    if (expression instanceof Expression.Operation operation) {
      double left = size(operation.left(), sizes);
      double right = size(operation.right(), sizes);
      return switch (operation.operator()) {
        case '*' -> left * right;
        case '/' ->
            operation.right() instanceof Expression.Constant && right > 0 ? left / right : left;
        default -> left + right;
      };
    }
    return expression instanceof Expression.Fluent fluent
        ? sizes.applyAsDouble(fluent.atom().predicate())
        : ((Expression.Constant) expression).value().abs().doubleValue();
  }

  /** To a function or to the total cost, given the largest value of each function. */
  private static double mostAdded(Effect effect, int function, Task task, double[] largest) {
    if (effect instanceof Effect.Pay pay && pay.isCost() && function == CostFunction.TOTAL_COST) {
      return size(pay.amount(), read -> largest[read]);
    }
    if (effect instanceof Effect.Update update && update.target().predicate() == function) {
      return size(update.amount(), read -> largest[read]);
    }
    if (effect instanceof Effect.Together together) {
      return together.parts().stream()
          .mapToDouble(part -> mostAdded(part, function, task, largest))
          .sum();
    }
    if (effect instanceof Effect.Chance chance) {
      return chance.outcomes().stream()
          .mapToDouble(one -> mostAdded(one, function, task, largest))
          .reduce(0, Math::max);
    }
    return effect instanceof Effect.Each each
        ? IntStream.of(each.query().variables())
            .mapToDouble(variable -> task.members().get(each.query().sort(variable)).cardinality())
            .reduce(mostAdded(each.body(), function, task, largest), (a, b) -> a * b)
        : 0;
  }

  /** After which an episode is truncated. */
  public int mostSteps() {
    return mostSteps;
  }

  /** Whether the world's state ends an episode. */
  public static boolean isOver(MutableState world) {
    return world.isGoal() || !world.findLegal(false, (schema, binding) -> true);
  }

  /**
   * Of a dead end, and of being cut off. Where the metric is a cost, that is as much as a whole
   * episode could cost, or giving up would be the cheapest way out.
   */
  public double failureCost() {
    return failureCost;
  }

  /** What arriving in a state that ends the episode earns. */
  public double rewardAtEnd(MutableState world) {
    return world.isGoal() ? task.goalReward() : -failureCost;
  }
}

package io.relata.pddl.shared;

import java.util.stream.IntStream;

/** What PDDL leaves open about playing a task in episodes. */
public final class Episodes {
  private static final int LEAST_STEPS = 200;
  private static final int STEPS_PER_PART = 10;

  private final Task task;
  private final double failureCost;

  public Episodes(Task task) {
    this.task = task;
    failureCost =
        switch (task.metric()) {
          case STEPS -> mostSteps();
          case COST -> mostSteps() * dearestAction(task);
          case REWARD, GOAL -> 0;
        };
  }

  /** No less than any action can cost, and than 1. */
  private static double dearestAction(Task task) {
    double[] largest = new double[task.domain().symbols().size()];
    for (int at = 0, valued = 0; at < task.facts().size(); ) {
      int index = task.facts().get(at);
      LiftedDomain.Symbol symbol = task.domain().symbols().get(index);
      if (symbol.kind() == LiftedDomain.Kind.FUNCTION) {
        largest[index] = Math.max(largest[index], task.values().get(valued++));
      }
      at += 1 + symbol.arity();
    }
    return task.domain().schemas().stream()
        .mapToDouble(schema -> mostCost(schema.effect(), task, largest))
        .reduce(1, Math::max);
  }

  /** Given the largest value of each function. */
  private static double mostCost(Effect effect, Task task, double[] largest) {
    if (effect instanceof Effect.Pay pay && pay.isCost()) {
      return pay.factor() * (pay.function() == null ? 1 : largest[pay.function().predicate()]);
    }
    if (effect instanceof Effect.Together together) {
      return together.parts().stream().mapToDouble(part -> mostCost(part, task, largest)).sum();
    }
    if (effect instanceof Effect.Chance chance) {
      return chance.outcomes().stream()
          .mapToDouble(one -> mostCost(one, task, largest))
          .reduce(0, Math::max);
    }
    return effect instanceof Effect.Each each
        ? IntStream.of(each.query().variables())
            .mapToDouble(variable -> task.members().get(each.query().sort(variable)).cardinality())
            .reduce(mostCost(each.body(), task, largest), (a, b) -> a * b)
        : 0;
  }

  /** After which an episode is truncated. */
  public int mostSteps() {
    return Math.max(LEAST_STEPS, STEPS_PER_PART * (task.objects().size() + task.goals().size()));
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

package io.relata.pddl.shared;

import java.util.stream.DoubleStream;

/** What PDDL leaves open about playing a task in episodes. */
public final class Episodes {
  private static final int LEAST_STEPS = 200;
  private static final int STEPS_PER_PART = 10;

  private final Task task;
  private final double deadEndCost;

  public Episodes(Task task) {
    this.task = task;
    double dearest =
        DoubleStream.concat(
                DoubleStream.of(task.values().toArray()),
                task.domain()
                    .effects()
                    .mapToDouble(
                        effect ->
                            effect instanceof Effect.Pay pay && pay.isCost() ? pay.factor() : 1))
            .max()
            .orElse(1);
    deadEndCost =
        switch (task.metric()) {
          case STEPS -> mostSteps();
          case COST -> mostSteps() * dearest;
          case REWARD -> 0;
        };
  }

  /** After which an episode is truncated. */
  public int mostSteps() {
    return Math.max(LEAST_STEPS, STEPS_PER_PART * (task.objects().size() + task.goals().size()));
  }

  /** Whether the world's state ends an episode. */
  public static boolean isOver(World world) {
    return world.isGoal() || !world.findLegal(false, (schema, binding) -> true);
  }

  /**
   * What arriving in a state that ends the episode earns. A dead end costs as much as a whole
   * episode could, or it would be the cheapest way out.
   */
  public double rewardAtEnd(World world) {
    return world.isGoal() ? task.goalReward() : -deadEndCost;
  }
}

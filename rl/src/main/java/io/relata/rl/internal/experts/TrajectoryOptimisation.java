package io.relata.rl.internal.experts;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntFunction;

/** Routes from a planner, which finds in a second what numbers drawn at random never do. */
public final class TrajectoryOptimisation {
  private static final long CONFIRMING_STEPS = 2000;

  // Of a plan's gain over doing nothing. An agent that has this much learns faster on its own.
  private static final double ENOUGH = 0.6;

  private TrajectoryOptimisation() {}

  /** Whether a task has numeric actions and a derivative. */
  public static boolean suit(EnvironmentFactory task, long seed) {
    Environment environment = task.create(0, seed);
    try {
      return !task.isGenerated()
          && environment instanceof DifferentiableEnvironment
          && environment.reset(seed).instance().actionRows().space().hasNumbers();
    } finally {
      environment.close();
    }
  }

  /** A straight-line plan, if it beats doing nothing. The budget goes by the steps of one. */
  public static Optional<OpenLoopPlan> search(
      EnvironmentFactory task,
      IntFunction<SearchBudget> budget,
      double discount,
      long seed,
      BooleanSupplier stop) {
    Environment environment = task.create(0, seed);
    try {
      Observation first = environment.reset(seed);
      int length = Math.max(1, first.stepsLeft().orElse(EpisodeResult.MAX_STEPS_WITHOUT_HORIZON));
      List<Action> actions =
          Planner.of(budget.apply(length).until(stop))
              .withNotes(note -> {})
              .plan(new Discounted((DifferentiableEnvironment) environment, discount), seed)
              .actions();
      OpenLoopPlan found =
          OpenLoopPlan.tried(actions, environment, seed, stop)
              .confirmed(environment, ~seed, CONFIRMING_STEPS, stop);
      double idle = OpenLoopPlan.tried(List.of(), environment, seed, stop).worth();
      return Optional.of(
              new OpenLoopPlan(
                  actions.subList(0, Math.min(actions.size(), found.length())),
                  found.worth()
                      - (Double.isFinite(idle) ? (1 - ENOUGH) * (found.worth() - idle) : 0),
                  found.length()))
          .filter(route -> route.worth() > idle && !stop.getAsBoolean());
    } catch (BadInputException failed) {
      return Optional.empty();
    } finally {
      environment.close();
    }
  }
}

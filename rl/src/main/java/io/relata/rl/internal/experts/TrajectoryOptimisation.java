package io.relata.rl.internal.experts;

import com.google.common.primitives.Doubles;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The planner as an expert. It finds in a second what numbers drawn at random never do. A plan that
 * the reward's gradients point to anyway is dropped: the policy gets there sooner by those than by
 * imitating one noisy way.
 */
public final class TrajectoryOptimisation implements Expert {

  // For one task. A planner gains little after this.
  private static final double LONGEST_MILLIS = 10_000;
  private static final int MOST_SIMULATIONS = 100_000;
  private static final long CONFIRMING_STEPS = 2000;
  // Of a plan's gain over doing nothing. A policy that has this much learns faster on its own.
  private static final double ENOUGH = 0.6;
  // Of that gain, how much the gradients must foresee.
  private static final double FORESEEN = 0.5;

  /** The task must have a derivative. */
  @Override
  public Optional<OpenLoopPlan> improve(EnvironmentFactory task, Effort effort, long seed) {
    BooleanSupplier stop = effort.stop();
    Environment environment = task.create(0, seed);
    try {
      int length =
          Math.max(
              1,
              environment.reset(seed).stepsLeft().orElse(EpisodeResult.MAX_STEPS_WITHOUT_HORIZON));
      SearchBudget budget =
          Double.isFinite(effort.seconds())
              ? SearchBudget.milliseconds(
                  Doubles.constrainToRange(1000 * effort.seconds(), 1, LONGEST_MILLIS))
              : SearchBudget.simulations(
                  (int) Doubles.constrainToRange(effort.steps() / length, 1, MOST_SIMULATIONS));
      List<Action> actions =
          Planner.of(budget.until(stop)).withNotes(note -> {}).plan(environment, seed).actions();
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
          .filter(plan -> plan.worth() > idle && !stop.getAsBoolean())
          .filter(
              plan -> !(foreseenGain(plan, environment, seed) > FORESEEN * (found.worth() - idle)));
    } catch (BadInputException failed) {
      return Optional.empty();
    } finally {
      environment.close();
    }
  }

  /** By the gradients where nothing is done; 0 if there are none. */
  private static double foreseenGain(OpenLoopPlan plan, Environment environment, long seed) {
    RunningEpisode start = new RunningEpisode(environment, seed, RunningEpisode.Keeps.NOTHING);
    return start
        .model()
        .map(
            model ->
                Trajectory.of(model, start, List.of(), plan.length(), seed)
                    .linearGainOf(
                        Trajectory.of(model, start, plan.actions(), plan.length(), seed),
                        model.dynamics(),
                        environment.discount()))
        .orElse(0.0);
  }
}

package io.relata.planning.internal.plan;

import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.planning.shared.Legal;
import io.relata.support.shared.Seeds;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** Scenarios on copies of an environment that offers nothing more. */
final class CopiedScenarios extends Scenarios {
  // Small enough that the distance to the goal only settles a tie.
  private static final double TIE = 1e-7;

  CopiedScenarios(PlanningProblem problem, Strata.Selection selection, long seed) {
    super(problem, selection, seed);
  }

  @Override
  double play(int scenario, Move[] candidate, int first, int last, boolean adopting) {
    int length = problem.length(scenario, returns.length);
    CopyableEnvironment environment =
        problem.environment().copy(Seeds.split(seed, selection.numbers()[scenario]));
    RandomGenerator random = new SplittableRandom(seed);
    Observation observation = problem.observation();
    double total = 0;
    int t = 0;
    try {
      for (; t < length; t++) {
        problem.meter().count(1);
        Step step =
            environment.step(
                Legal.nearest(controls().action(candidate[t].values()), observation, random));
        total += weights[t] * step.reward();
        observation = step.observation();
        if (step.isLast()) {
          return total - TIE * environment.distanceToGoal();
        }
      }
      ToDoubleFunction<Observation> endValue =
          length == problem.length() ? problem.endValue() : null;
      return total
          + (endValue == null
              ? -TIE * environment.distanceToGoal()
              : weights[length] * endValue.applyAsDouble(observation));
    } catch (BadInputException failed) {
      return FAILURE * (1 + length - t);
    } finally {
      environment.close();
    }
  }
}

package io.relata.planning.internal.plan;

import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.support.shared.Seeds;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;

/** Futures on copies of an environment that offers nothing more. */
final class CopiedScenarios extends Scenarios {
  // Small enough that the distance to the goal only settles a tie.
  private static final double TIE = 1e-7;

  CopiedScenarios(PlanningProblem outlook, Strata.Selection selection, long seed) {
    super(outlook, selection, seed);
  }

  @Override
  double play(int future, Move[] candidate, int first, int last, boolean adopting) {
    int length = outlook.length(future, returns.length);
    CopyableEnvironment environment =
        outlook.environment().copy(Seeds.split(seed, selection.numbers()[future]));
    RandomGenerator random = new SplittableRandom(seed);
    Observation observation = outlook.observation();
    double total = 0;
    int t = 0;
    try {
      for (; t < length; t++) {
        outlook.meter().count(1);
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
          length == outlook.length() ? outlook.endValue() : null;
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

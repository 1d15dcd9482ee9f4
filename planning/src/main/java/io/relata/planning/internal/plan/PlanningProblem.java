package io.relata.planning.internal.plan;

import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.planning.internal.Utility;
import io.relata.support.shared.Seeds;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is planned for.
 *
 * @param time the steps that have been played
 * @param length the steps of a plan
 * @param isWhole whether every scenario lasts that long, or fewer and fewer do
 * @param endValue of the state after those steps, where the episode goes on
 */
record PlanningProblem(
    CopyableEnvironment environment,
    Observation observation,
    Controls controls,
    int time,
    int length,
    boolean isWhole,
    Utility utility,
    @Nullable ToDoubleFunction<Observation> endValue,
    Meter meter) {
  private static final int SHORTEST = 4;
  private static final int COUNTED_BITS = 13;
  // Leaves each scenario as many seeds as it has steps.
  private static final int SPACING = 1400;

  /**
   * How long one of some scenarios lasts. Only a plan's start gets played, so that is where noise
   * is worth averaging out. Two scenarios reach the end.
   */
  int length(int scenario, int scenarios) {
    return isWhole || scenario < 2
        ? length
        : (int) Math.min(length, (long) SHORTEST * scenarios / (scenario + 1));
  }

  /**
   * The seed of a step in a scenario. It goes by the episode's time, so the rest of a plan still
   * fits its scenarios after a move. The low bits count up, which lets dynamics keep their noise in
   * a table.
   */
  long seed(long seed, int scenario, int step) {
    long start = isWhole ? (long) scenario * length : (long) (SPACING * Math.log1p(scenario));
    return (Seeds.split(Seeds.split(seed, scenario), (long) time + step) << COUNTED_BITS)
        + start
        + time
        + step;
  }

  long steps(int scenarios) {
    return IntStream.range(0, scenarios).mapToLong(scenario -> length(scenario, scenarios)).sum();
  }

  /**
   * By step, to the one after the last: the discount, made up for the scenarios that have stopped.
   */
  double[] weights(int scenarios) {
    double[] weights = new double[length + 1];
    for (int t = 0, going = scenarios; t <= length; t++) {
      while (length(going - 1, scenarios) <= Math.min(t, length - 1)) {
        going--;
      }
      weights[t] = Math.pow(environment.discount(), t) * scenarios / going;
    }
    return weights;
  }

  PlanningProblem whole() {
    return new PlanningProblem(
        environment, observation, controls, time, length, true, utility, endValue, meter);
  }
}

package io.relata.planning.internal.plan;

import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.support.shared.Seeds;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is planned for.
 *
 * @param time the steps that have been played
 * @param length the steps of a plan
 * @param isWhole whether every future lasts that long, or fewer and fewer do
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
  // Leaves each future as many seeds as it has steps.
  private static final int SPACING = 1400;

  /**
   * How long one of some futures lasts. Only a plan's start gets played, so that is where noise is
   * worth averaging out. Two futures reach the end.
   */
  int length(int future, int futures) {
    return isWhole || future < 2
        ? length
        : (int) Math.min(length, (long) SHORTEST * futures / (future + 1));
  }

  /**
   * The seed of a step in a future. It goes by the episode's time, so the rest of a plan still fits
   * its futures after a move. The low bits count up, which lets dynamics keep their noise in a
   * table.
   */
  long seed(long seed, int future, int step) {
    long start = isWhole ? (long) future * length : (long) (SPACING * Math.log1p(future));
    return (Seeds.split(Seeds.split(seed, future), (long) time + step) << COUNTED_BITS)
        + start
        + time
        + step;
  }

  long steps(int futures) {
    return IntStream.range(0, futures).mapToLong(future -> length(future, futures)).sum();
  }

  /**
   * By step, to the one after the last: the discount, made up for the futures that have stopped.
   */
  double[] weights(int futures) {
    double[] weights = new double[length + 1];
    for (int t = 0, going = futures; t <= length; t++) {
      while (length(going - 1, futures) <= Math.min(t, length - 1)) {
        going--;
      }
      weights[t] = Math.pow(environment.discount(), t) * futures / going;
    }
    return weights;
  }

  PlanningProblem whole() {
    return new PlanningProblem(
        environment, observation, controls, time, length, true, utility, endValue, meter);
  }
}

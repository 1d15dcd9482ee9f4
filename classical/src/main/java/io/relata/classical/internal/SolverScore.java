package io.relata.classical.internal;

import io.relata.classical.internal.search.Solver;
import io.relata.support.shared.Deadline;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How a solver did on the training problems, or on the larger of them. */
public final class SolverScore {
  private static final int FAILURES_IN_A_ROW = 6;

  private final PlanCache plans;
  private final int first;
  private final double[] costs;
  private final double[] seconds;

  /** Goes from a task to the largest, and gives up after several failures in a row. */
  public SolverScore(
      PlanCache plans, int first, Solver solver, double secondsEach, Deadline deadline) {
    this.plans = plans;
    this.first = first;
    costs = new double[plans.tasks().size()];
    seconds = new double[costs.length];
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
    for (int task = first, failures = 0;
        task < costs.length && failures < FAILURES_IN_A_ROW && !deadline.isOver();
        task++) {
      long start = System.nanoTime();
      costs[task] = plans.attempt(task, solver, deadline.within(secondsEach));
      seconds[task] = (System.nanoTime() - start) / 1e9;
      failures = Double.isFinite(costs[task]) ? 0 : failures + 1;
    }
  }

  public int solved() {
    return (int) Arrays.stream(costs).filter(Double::isFinite).count();
  }

  public boolean solvedAll() {
    return solved() == costs.length - first;
  }

  /** The mean of the best known cost over its own, where it solved the problem. */
  public double quality() {
    return IntStream.range(first, costs.length)
        .filter(task -> Double.isFinite(costs[task]))
        .mapToDouble(task -> costs[task] == 0 ? 1 : plans.cost(task) / costs[task])
        .average()
        .orElse(0);
  }

  /** The share that it solved, less a tenth for each tenfold of time beyond 10 ms. */
  public double promise() {
    return IntStream.range(first, costs.length)
            .filter(task -> Double.isFinite(costs[task]))
            .mapToDouble(task -> 1 - 0.1 * Math.log10(1 + 100 * seconds[task]))
            .sum()
        / (costs.length - first);
  }
}

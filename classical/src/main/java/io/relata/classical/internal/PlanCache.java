package io.relata.classical.internal;

import io.relata.classical.internal.search.PlanPostOptimiser;
import io.relata.classical.internal.search.Solver;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The cheapest plan so far for each training problem. Many threads may use it at once. */
public final class PlanCache {
  private final List<Task> tasks;
  private final Map<Integer, List<GroundAction>> plans = new TreeMap<>();
  private final double[] costs;

  /** The tasks come from the smallest to the largest. */
  public PlanCache(List<Task> tasks) {
    this.tasks = tasks;
    costs = new double[tasks.size()];
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
  }

  public List<Task> tasks() {
    return tasks;
  }

  public synchronized Map<Integer, List<GroundAction>> plans() {
    return new TreeMap<>(plans);
  }

  public synchronized double cost(int task) {
    return costs[task];
  }

  /** Runs a solver, and keeps its plan if that is the best. Returns its cost, or infinity. */
  public double attempt(int task, Solver solver, Deadline deadline) {
    MutableState world = new MutableState(tasks.get(task));
    Optional<List<GroundAction>> found =
        world.before(deadline, () -> solver.solve(world, deadline));
    if (found.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    world.restart();
    List<GroundAction> plan =
        PlanPostOptimiser.withoutIdleSteps(world, found.get(), Deadline.in(1));
    double cost = PlanPostOptimiser.cost(world, plan);
    synchronized (this) {
      if (cost < costs[task]) {
        costs[task] = cost;
        plans.put(task, plan);
      }
    }
    return cost;
  }

  /** Looks for shortcuts in a task's plan, if it has one. */
  public void polish(int task, Deadline deadline) {
    List<GroundAction> plan = plans().get(task);
    if (plan != null) {
      attempt(
          task,
          (world, own) -> Optional.of(PlanPostOptimiser.withShortcuts(world, plan, own)),
          deadline);
    }
  }
}

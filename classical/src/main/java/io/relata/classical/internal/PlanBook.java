package io.relata.classical.internal;

import io.relata.classical.internal.search.Shortener;
import io.relata.classical.internal.search.Solver;
import io.relata.pddl.shared.Operator;
import io.relata.pddl.shared.Task;
import io.relata.pddl.shared.World;
import io.relata.support.shared.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The cheapest plan so far for each training problem. Many threads may use it at once. */
public final class PlanBook {
  private final List<Task> tasks;
  private final Map<Integer, List<Operator>> plans = new TreeMap<>();
  private final double[] costs;

  /** The tasks come from the smallest to the largest. */
  public PlanBook(List<Task> tasks) {
    this.tasks = tasks;
    costs = new double[tasks.size()];
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
  }

  public List<Task> tasks() {
    return tasks;
  }

  public synchronized Map<Integer, List<Operator>> plans() {
    return new TreeMap<>(plans);
  }

  public synchronized double cost(int task) {
    return costs[task];
  }

  /** Runs a solver, and keeps its plan if that is the best. Returns its cost, or infinity. */
  public double attempt(int task, Solver solver, Deadline deadline) {
    World world = new World(tasks.get(task));
    Optional<List<Operator>> found = world.before(deadline, () -> solver.solve(world, deadline));
    if (found.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    world.restart();
    List<Operator> plan = Shortener.withoutIdleSteps(world, found.get(), Deadline.in(1));
    double cost = Shortener.cost(world, plan);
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
    List<Operator> plan = plans().get(task);
    if (plan != null) {
      attempt(
          task, (world, own) -> Optional.of(Shortener.withShortcuts(world, plan, own)), deadline);
    }
  }
}

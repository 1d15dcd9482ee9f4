package io.relata.classical;

import io.relata.classical.internal.PlanPolicy;
import io.relata.classical.internal.search.CheapestFirst;
import io.relata.classical.internal.search.ValueIteration;
import io.relata.model.BadInputException;
import io.relata.model.Policy;
import io.relata.pddl.PddlPlan;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.Operator;
import io.relata.pddl.shared.Task;
import io.relata.pddl.shared.World;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The best that can be done in a small problem. */
public final class Optimum {
  private final PddlProblem problem;
  private final double optimalReturn;
  private final int states;
  private final PlanPolicy.Advisor advisor;
  private final @Nullable PddlPlan plan;

  private Optimum(
      PddlProblem problem,
      double optimalReturn,
      int states,
      PlanPolicy.Advisor advisor,
      @Nullable PddlPlan plan) {
    this.problem = problem;
    this.optimalReturn = optimalReturn;
    this.states = states;
    this.advisor = advisor;
    this.plan = plan;
  }

  /**
   * By uniform-cost search or, with chance or rewards, by value iteration.
   *
   * @throws BadInputException if it is too large, or is deterministic and has no plan
   */
  public static Optimum of(PddlProblem problem) {
    Task task = problem.task();
    if (!task.isDeterministic()
        || task.metric() == Task.Metric.REWARD
        || task.domain().effects().anyMatch(e -> e instanceof Effect.Pay pay && !pay.isCost())) {
      ValueIteration values = new ValueIteration(task);
      return new Optimum(
          problem, values.optimalReturn(), values.states(), (same, world) -> values.policy(), null);
    }
    CheapestFirst search =
        cheapest(new World(task))
            .orElseThrow(
                () -> new BadInputException("the problem " + task.name() + " has no plan"));
    PddlPlan plan = ClassicalPlanner.replayed(problem, search.plan());
    return new Optimum(problem, plan.totalReward(), search.states(), Optimum::advice, plan);
  }

  private static Map<Long, Operator> advice(PddlProblem problem, World world) {
    return cheapest(world)
        .map(
            search -> {
              List<Operator> steps = search.plan();
              search.rewind();
              return PlanPolicy.advice(world, steps);
            })
        .orElse(Map.of());
  }

  private static Optional<CheapestFirst> cheapest(World world) {
    CheapestFirst search = new CheapestFirst(world);
    while (search.advance()) {
      if (world.isGoal()) {
        return Optional.of(search);
      }
      if (search.isFull() || search.states() > 10_000_000) {
        throw new BadInputException(
            String.format(
                Locale.ROOT,
                "%s is too large to solve exactly: after %,d states, a plan costs at least %s;"
                    + " 'relata plan' finds one that may cost more",
                world.task().name(),
                search.states(),
                search.cost()));
      }
    }
    return Optional.empty();
  }

  /** As the problem's environment pays it: without chance or rewards, minus the least cost. */
  public double optimalReturn() {
    return optimalReturn;
  }

  /** How many were met. */
  public int states() {
    return states;
  }

  /** Absent with chance or rewards. */
  public Optional<PddlPlan> plan() {
    return Optional.ofNullable(plan);
  }

  /** For the problem's environments. */
  public Policy policy() {
    return new PlanPolicy(List.of(problem), advisor);
  }
}

package io.relata.classical;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.relata.classical.internal.PlanPolicy;
import io.relata.classical.internal.search.UniformCostSearch;
import io.relata.classical.internal.search.ValueIteration;
import io.relata.model.BadInputException;
import io.relata.model.Policy;
import io.relata.pddl.PddlPlan;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The best that can be done in a small problem. */
public final class Optimum {
  private final PddlProblem problem;
  private final double optimalReturn;
  private final int states;
  private final PlanPolicy.Advisor advisor;
  private final @Nullable PddlPlan plan;
  private final boolean isEndless;

  private Optimum(
      PddlProblem problem,
      double optimalReturn,
      int states,
      PlanPolicy.Advisor advisor,
      @Nullable PddlPlan plan,
      boolean isEndless) {
    this.isEndless = isEndless;
    this.problem = problem;
    this.optimalReturn = optimalReturn;
    this.states = states;
    this.advisor = advisor;
    this.plan = plan;
  }

  /**
   * By uniform-cost search or, with chance, rewards or a cost that may fall, by value iteration.
   *
   * @throws BadInputException if it is too large, or is deterministic and has no plan
   */
  public static Optimum of(PddlProblem problem) {
    Task task = problem.task();
    if (!task.isDeterministic()
        || !task.metric().isCost()
        || (task.objective() != null && task.objective().canFall())) {
      ValueIteration values = new ValueIteration(task);
      return new Optimum(
          problem,
          values.optimalReturn(),
          values.states(),
          (same, world) -> new PlanPolicy.Advice(values.policy(), values.steps()),
          null,
          values.isEndless());
    }
    UniformCostSearch search =
        cheapest(new MutableState(task))
            .orElseThrow(
                () -> new BadInputException("the problem " + task.name() + " has no plan"));
    PddlPlan plan = ClassicalPlanner.replayed(problem, search.plan());
    return new Optimum(problem, plan.totalReward(), search.states(), Optimum::advice, plan, false);
  }

  private static PlanPolicy.Advice advice(PddlProblem problem, MutableState world) {
    return cheapest(world)
        .map(
            search -> {
              List<GroundAction> steps = search.plan();
              search.rewind();
              return PlanPolicy.advice(world, steps);
            })
        .orElse(PlanPolicy.Advice.NONE);
  }

  private static Optional<UniformCostSearch> cheapest(MutableState world) {
    UniformCostSearch search = new UniformCostSearch(world);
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

  /** Where rewards never end, the return is that of an episode which is cut after so many steps. */
  public OptionalInt cutAtSteps() {
    return isEndless ? OptionalInt.of(problem.mostSteps()) : OptionalInt.empty();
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

  /** Solves some problems, and plays them all. */
  public static Policy policy(Collection<PddlProblem> problems) {
    Map<PddlProblem, Optimum> solved = Maps.toMap(problems, Optimum::of);
    return new PlanPolicy(
        problems, (one, world) -> requireNonNull(solved.get(one)).advisor.advise(one, world));
  }
}

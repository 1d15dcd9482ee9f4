package io.relata.pddl;

import io.relata.model.Action;
import io.relata.model.State;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;

/** A plan that was played from the start, and whose every step was legal. Immutable. */
public final class PddlPlan {
  private final PddlProblem problem;
  private final List<GroundAction> steps;
  private final double cost;
  private final double reward;
  private final boolean reachesGoal;
  private final MutableState end;

  PddlPlan(
      PddlProblem problem, List<GroundAction> steps, double cost, double reward, MutableState end) {
    this.problem = problem;
    this.steps = List.copyOf(steps);
    this.cost = cost;
    this.end = end;
    reachesGoal = end.isGoal();
    this.reward = reward + (reachesGoal ? problem.task().goalReward() : 0);
  }

  public int length() {
    return steps.size();
  }

  /**
   * The value of a metric to minimize, minus that of one to maximize, and with no metric the
   * length.
   */
  public double cost() {
    return cost;
  }

  /** What its steps earn: minus what they add to the cost, or the rewards. */
  public double totalReward() {
    return reward - cost;
  }

  public boolean reachesGoal() {
    return reachesGoal;
  }

  /** As the problem's environment takes them. */
  public List<Action> actions() {
    return steps.stream().map(problem.translation()::action).toList();
  }

  /** What is true after the last step, but for static facts. */
  public synchronized State finalState() {
    return problem.translation().facts(end);
  }

  /** In the competitions' form: a step a line, and then the cost in a comment. */
  @Override
  public String toString() {
    return steps.stream()
            .map(step -> problem.task().text(step) + "\n")
            .collect(Collectors.joining())
        + "; cost = "
        + BigDecimal.valueOf(cost).stripTrailingZeros().toPlainString()
        + (problem.task().metric() == Task.Metric.STEPS ? " (unit cost)\n" : " (general cost)\n");
  }
}

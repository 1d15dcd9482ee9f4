package io.relata.analysis;

import io.relata.analysis.internal.exact.ChanceGraph;
import io.relata.analysis.internal.exact.StateSpace;
import io.relata.compiler.shared.InstanceRules;
import io.relata.compiler.shared.text.Limits;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.rddl.RddlInstance;
import io.relata.wrappers.StateFilter;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * The exact optimum of a small RDDL instance, by value iteration over its reachable states. Returns
 * are undiscounted, unless it came from {@link #discounted}.
 */
public final class Solution {
  private static final long MOST_VALUES = 40_000_000;
  private static final double MOST_OPERATIONS = 2e10;

  final StateSpace space;
  final double discount;
  // By step and state. Where a state cannot be reached by that step, they mean nothing.
  private final double[][] values;
  private final int[][] best;

  private Solution(StateSpace space, double discount) {
    this.space = space;
    this.discount = discount;
    if ((space.horizon + 1L) * (space.size() + 4) > MOST_VALUES
        || (double) space.horizon
                * (space.dynamics.graph.edgeCount() + space.firstMove(space.size()))
            > MOST_OPERATIONS) {
      throw space.dynamics.tooLarge(
          "its horizon of " + space.horizon + " steps is too long for so many");
    }
    values = new double[space.horizon + 1][space.size()];
    best = new int[space.horizon][space.size()];
    for (int step = space.horizon - 1; step >= 0; step--) {
      IntToDoubleFunction worth = worth(step);
      for (int state = 0; state < space.size(); state++) {
        for (int move = space.firstMove(state); move < space.firstMove(state + 1); move++) {
          double value = worth.applyAsDouble(move);
          if (move == space.firstMove(state) || value > values[step][state]) {
            values[step][state] = value;
            best[step][state] = move;
          }
        }
      }
    }
  }

  /**
   * Solves an instance from its transition probabilities.
   *
   * @throws BadInputException with the instance's size, if it is too large, continuous or partially
   *     observed
   */
  public static Solution of(RddlInstance instance) {
    return Limits.withDeepStack(() -> new Solution(new StateSpace(instance), 1));
  }

  /** The solution by the instance's own discount, which is what learners and search maximise. */
  public Solution discounted() {
    return discount == space.instance.discount()
        ? this
        : new Solution(space, space.instance.discount());
  }

  public double optimalReturn() {
    return values[0][0];
  }

  /** How many states can be reached. */
  public int states() {
    return space.size();
  }

  /** An optimal policy for this instance. Many threads may use it at once. */
  public Policy policy() {
    InstanceRules internals = space.instance.internals();
    return (observation, random) -> {
      long[] cells = internals.instance().initialCells().clone();
      internals
          .bridge()
          .writeObserved(space.instance.groundedModel().index(observation.facts()), cells);
      int state = space.dynamics.find(cells);
      int step = space.horizon - observation.stepsLeft().orElse(0);
      if (state < 0
          || step < 0
          || step >= space.horizon
          || space.firstMove(state) == space.firstMove(state + 1)) {
        throw new BadInputException(
            "instance "
                + space.instance.name()
                + " has no step to take in the state "
                + observation
                + " at this time");
      }
      return space.action(best[step][state]);
    };
  }

  /**
   * Compares an agent, choosing as its {@link Agent#choice} says, with the optimum.
   *
   * @throws BadInputException if it acts on more than the state, as an agent with memory does
   */
  public Gap gap(Agent agent) {
    if (agent.isRecurrent() || agent.graph().filters().contains(StateFilter.addLastAction())) {
      throw new BadInputException(
          "this agent remembers earlier steps, so its return cannot be worked out state by state");
    }
    return gap(
        agent.choice() == Choice.SAMPLE
            ? agent::probabilities
            : observation -> Map.of(agent.act(observation), 1.0));
  }

  /**
   * The same for any policy, given as each action's probability. Several threads call it at once.
   */
  public Gap gap(Function<Observation, Map<Action, Double>> policy) {
    return new Occupancy(this).follow(policy);
  }

  double value(int step, int state) {
    return values[step][state];
  }

  int bestMove(int step, int state) {
    return best[step][state];
  }

  /** Each move's return at a step, if the best is done afterwards. */
  IntToDoubleFunction worth(int step) {
    double[] ofNodes = new double[space.dynamics.graph.nodeCount()];
    space.dynamics.graph.expect(values[step + 1], ofNodes);
    return move ->
        space.reward(move)
            + discount * ChanceGraph.at(space.target(move), values[step + 1], ofNodes);
  }
}

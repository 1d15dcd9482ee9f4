package io.relata.analysis;

import static java.util.Objects.requireNonNull;

import io.relata.analysis.internal.exact.ChanceGraph;
import io.relata.analysis.internal.exact.StateSpace;
import io.relata.model.Action;
import io.relata.model.Observation;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/** Follows the probability of each state through an episode under some policy. */
final class Occupancy {
  private static final int WORST = 10;

  private final Solution solution;
  private final StateSpace space;
  private final double[] losses;
  private final double[] visits;
  private final Map<Integer, Mistake> mistakes = new HashMap<>();

  private record Mistake(double loss, int step, int move) {}

  Occupancy(Solution solution) {
    this.solution = solution;
    space = solution.space;
    losses = new double[space.size()];
    visits = new double[space.size()];
  }

  Gap follow(Function<Observation, Map<Action, Double>> policy) {
    double total = 0;
    double[] onNodes = new double[space.dynamics.graph.nodeCount()];
    double[] now = new double[space.size()];
    now[0] = 1;
    for (int step = 0; step < space.horizon; step++) {
      double[] next = new double[space.size()];
      total +=
          Math.pow(solution.discount, step)
              * advance(
                  step,
                  now,
                  policy,
                  (move, mass) -> ChanceGraph.put(space.target(move), mass, next, onNodes));
      space.dynamics.graph.spread(next, onNodes);
      now = next;
    }
    return new Gap(
        total,
        solution.optimalReturn(),
        mistakes.keySet().stream()
            .sorted(Comparator.comparingDouble(state -> -losses[state]))
            .limit(WORST)
            .map(
                state -> {
                  Mistake mistake = requireNonNull(mistakes.get(state));
                  return new Gap.Loss(
                      space.facts(state),
                      losses[state],
                      visits[state],
                      mistake.step(),
                      space.action(mistake.move()),
                      space.action(solution.bestMove(mistake.step(), state)));
                })
            .toList());
  }

  /** Hands each move's probability on, and returns the step's expected reward. */
  private double advance(
      int step,
      double[] onStates,
      Function<Observation, Map<Action, Double>> policy,
      ObjDoubleConsumer<Integer> onward) {
    IntToDoubleFunction worth = solution.worth(step);
    int[] states =
        IntStream.range(0, space.size())
            .filter(state -> onStates[state] > 0 && !space.dynamics.isEnd(state))
            .toArray();
    List<Map<Action, Double>> choices =
        Arrays.stream(states)
            .parallel()
            .mapToObj(state -> policy.apply(space.observation(state, step)))
            .toList();
    double reward = 0;
    for (int i = 0; i < states.length; i++) {
      int state = states[i];
      visits[state] += onStates[state];
      for (Map.Entry<Action, Double> choice : choices.get(i).entrySet()) {
        int move = space.move(state, choice.getKey());
        double mass = onStates[state] * choice.getValue();
        double regret = solution.value(step, state) - worth.applyAsDouble(move);
        reward += mass * space.reward(move);
        double loss = Math.pow(solution.discount, step) * mass * regret;
        losses[state] += loss;
        onward.accept(move, mass);
        if (regret > 1e-9 * Math.abs(solution.value(step, state))) {
          mistakes.merge(
              state,
              new Mistake(loss, step, move),
              (old, found) -> found.loss() > old.loss() ? found : old);
        }
      }
    }
    return reward;
  }
}

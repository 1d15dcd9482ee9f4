package io.relata.rl.internal.experts;

import io.relata.model.Dynamics;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sequence of actions on the model, with the states that it passes. It does not stop where an
 * episode would.
 *
 * @param seed of the model's noise
 */
record Trajectory(List<double[]> states, List<double[]> actions, long seed) {
  static Trajectory of(Dynamics dynamics, double[] start, List<double[]> actions, long seed) {
    List<double[]> states = new ArrayList<>(List.of(start));
    for (int step = 0; step + 1 < actions.size(); step++) {
      double[] next = new double[start.length];
      dynamics.step(states.get(step), actions.get(step), Seeds.split(seed, step), next);
      states.add(next);
    }
    return new Trajectory(states, actions, seed);
  }

  int length() {
    return actions.size();
  }

  long seed(int step) {
    return Seeds.split(seed, step);
  }

  /** The sum of the rewards until half way. */
  double firstHalf(Dynamics dynamics) {
    double[] next = new double[states.get(0).length];
    return IntStream.range(0, length() / 2)
        .mapToDouble(step -> dynamics.step(states.get(step), actions.get(step), seed(step), next))
        .sum();
  }

  /** The discounted return. */
  double worth(Dynamics dynamics, double discount) {
    double[] next = new double[states.get(0).length];
    double worth = 0;
    double weight = 1;
    for (int step = 0; step < length() && weight > 0; step++) {
      worth += weight * dynamics.step(states.get(step), actions.get(step), seed(step), next);
      weight *= dynamics.isTerminal(next) ? 0 : discount;
    }
    return worth;
  }
}

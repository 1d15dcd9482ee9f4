package io.relata.rl.internal.experts;

import io.relata.model.Action;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.rl.internal.episodes.EpisodeModel;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A sequence of actions on the model, with the states that it passes. It does not stop where an
 * episode would.
 *
 * @param seed of the model's noise
 */
record Trajectory(List<double[]> states, List<double[]> actions, long seed) {
  /** Chooses the action in a state, at some step. */
  interface Controller {
    double[] action(double[] state, int step);
  }

  static Trajectory of(Dynamics dynamics, double[] start, List<double[]> actions, long seed) {
    return new Trajectory(List.of(start), actions, seed)
        .followedBy(dynamics, (state, step) -> actions.get(step));
  }

  /** Of some actions from where an episode stands, and then of no-ops up to a length. */
  static Trajectory of(
      EpisodeModel model, RunningEpisode start, List<Action> actions, int length, long seed) {
    return of(
        model.dynamics(),
        ((DifferentiableEnvironment) start.environment()).state(),
        Stream.concat(actions.stream(), Stream.generate(Action::noop))
            .limit(length)
            .map(model.actions()::values)
            .toList(),
        seed);
  }

  /** What a controller does from the same start, for as many steps and with the same noise. */
  Trajectory followedBy(Dynamics dynamics, Controller controller) {
    List<double[]> passed = new ArrayList<>();
    List<double[]> taken = new ArrayList<>();
    double[] state = states.get(0);
    for (int step = 0; step < length(); step++) {
      passed.add(state);
      taken.add(controller.action(state, step));
      double[] next = new double[state.length];
      dynamics.step(state, taken.get(step), seed(step), next);
      state = next;
    }
    return new Trajectory(passed, taken, seed);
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

  /** How much more another earns to first order, by the true gradients of this one's rewards. */
  double linearGainOf(Trajectory other, Dynamics dynamics, double discount) {
    double[] byState = new double[states.get(0).length];
    double[] byAction = new double[actions.get(0).length];
    double[] none = new double[byState.length];
    double gain = 0;
    for (int step = 0; step < length(); step++) {
      double[] state = states.get(step);
      double[] action = actions.get(step);
      dynamics.differentiate(
          state, action, seed(step), 0, Math.pow(discount, step), none, byState, byAction);
      gain +=
          along(byState, state, other.states.get(step))
              + along(byAction, action, other.actions.get(step));
    }
    return gain;
  }

  private static double along(double[] gradient, double[] from, double[] to) {
    return IntStream.range(0, from.length).mapToDouble(i -> gradient[i] * (to[i] - from[i])).sum();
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

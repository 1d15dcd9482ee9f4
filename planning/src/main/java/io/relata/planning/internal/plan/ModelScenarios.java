package io.relata.planning.internal.plan;

import com.google.common.primitives.Doubles;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Observation;
import io.relata.planning.internal.Utility;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Scenarios on an environment's {@link Dynamics}. They keep the best plan's states, so another plan
 * is played only from where it differs, until it is back on the same track.
 */
final class ModelScenarios extends Scenarios {
  // In steps.
  private static final int COST_OF_A_DERIVATIVE = 2;
  private static final double LARGEST_GRADIENT = 1e100;

  private final Dynamics dynamics;
  private final double[] start;
  private final double softness;
  private final long[][] seeds;
  private final Track[] tracks;
  private final Track spare;
  private final double[] action;

  /** Where a plan went in one scenario. */
  private final class Track {
    final double[][] states;
    // Before each step.
    final double[] earned;
    int steps = 1;
    double total;

    Track(int length) {
      states = new double[length + 1][start.length];
      states[0] = start;
      earned = new double[length + 1];
    }
  }

  /** With a softness above 0, they pay the relaxed reward. */
  ModelScenarios(
      PlanningProblem problem,
      Dynamics dynamics,
      Strata.Selection selection,
      long seed,
      double softness) {
    super(problem, selection, seed);
    int count = returns.length;
    this.dynamics = dynamics;
    this.softness = softness;
    start = ((DifferentiableEnvironment) problem.environment()).state();
    action = new double[controls().size];
    spare = new Track(problem.length());
    tracks = new Track[count];
    seeds = new long[count][];
    for (int scenario = 0; scenario < count; scenario++) {
      tracks[scenario] = new Track(problem.length(scenario, count));
      seeds[scenario] = new long[problem.length(scenario, count)];
      for (int t = 0; t < seeds[scenario].length; t++) {
        seeds[scenario][t] = problem.seed(seed, selection.numbers()[scenario], t);
      }
    }
  }

  /** The first of these scenarios alone, with another reward. */
  ModelScenarios relaxed(double newSoftness) {
    return new ModelScenarios(
        problem, dynamics, Strata.Selection.range(selection.numbers()[0], 1), seed, newSoftness);
  }

  /** A move as it is played in a state, in an array that is reused; null if it cannot be. */
  double @Nullable [] played(double[] state, Move move) {
    System.arraycopy(move.values(), 0, action, 0, action.length);
    return dynamics.makeLegal(state, action) ? action : null;
  }

  double[] start() {
    return start;
  }

  /** How long the best plan lasts in the first scenario. */
  int steps() {
    return tracks[0].steps;
  }

  /** The best plan, as it is played in the first scenario. */
  Move[] asPlayed() {
    Move[] moves = plan().clone();
    for (int t = 0; t < tracks[0].steps; t++) {
      double[] played = played(tracks[0].states[t], moves[t]);
      moves[t] = played == null ? moves[t] : new Move(moves[t].knobs(), played.clone());
    }
    return moves;
  }

  @Override
  double play(int scenario, Move[] candidate, int first, int last, boolean adopting) {
    Track known = tracks[scenario];
    return first >= known.steps
        ? known.total
        : run(
            scenario,
            candidate,
            first,
            adopting ? Integer.MAX_VALUE : last,
            adopting ? known : spare);
  }

  private double run(int scenario, Move[] candidate, int first, int last, Track written) {
    Track known = tracks[scenario];
    long[] own = seeds[scenario];
    double[] state = known.states[first];
    double total = known.earned[first];
    int t = first;
    while (true) {
      double[] next = written.states[t + 1];
      double reward = step(state, candidate[t], own[t], next);
      total += weights[t] * reward;
      written.earned[++t] = total;
      if (!Double.isFinite(total)) {
        total = FAILURE * (1 + own.length - t);
      } else if (t > last && t < known.steps && Arrays.equals(next, known.states[t])) {
        total += known.total - known.earned[t];
      } else if (dynamics.isTerminal(next)) {
        // Or it would pay to linger just short of a goal.
        total += softness == 0 ? 0 : reward * weights[t] * (own.length - t);
      } else if (t == own.length) {
        total += endValue(next, t);
      } else {
        state = next;
        continue;
      }
      problem.meter().count((long) (t - first) * (softness == 0 ? 1 : 2));
      written.steps = t;
      written.total = total;
      return total;
    }
  }

  private double step(double[] state, Move move, long stepSeed, double[] next) {
    double[] played = played(state, move);
    double reward = played == null ? Double.NaN : dynamics.step(state, played, stepSeed, next);
    return softness == 0 || !Double.isFinite(reward)
        ? reward
        : dynamics.relaxedReward(state, action, stepSeed, softness);
  }

  private double endValue(double[] state, int steps) {
    for (double value : state) {
      if (Double.isNaN(value)) {
        return FAILURE;
      }
    }
    ToDoubleFunction<Observation> endValue = steps == problem.length() ? problem.endValue() : null;
    return endValue == null
        ? 0
        : weights[steps]
            * endValue.applyAsDouble(
                StateFacts.observation(dynamics.states(), state, problem.observation(), steps));
  }

  /**
   * Writes a plan's gradient by its knobs, and returns its score. The end value has no part in it.
   */
  // The best plan is the very same array.
  @SuppressWarnings("ReferenceEquality")
  double differentiate(Move[] candidate, double gradientSoftness, double[] gradient) {
    boolean isKnown = candidate == plan();
    // The mean's shares do not depend on the returns.
    if (isKnown || problem.utility() != Utility.MEAN) {
      score(candidate);
    }
    Arrays.fill(gradient, 0);
    for (int scenario = 0; scenario < returns.length; scenario++) {
      if (!isKnown) {
        returns[scenario] = run(scenario, candidate, 0, Integer.MAX_VALUE, spare);
      }
      if (shares[scenario] != 0) {
        goBack(scenario, candidate, isKnown ? tracks[scenario] : spare, gradientSoftness, gradient);
      }
    }
    for (int t = 0, at = 0; t < candidate.length; t++) {
      for (int i = 0; i < action.length; i++, at++) {
        gradient[at] =
            Controls.clip(
                gradient[at] * controls().rate(candidate[t], i),
                -LARGEST_GRADIENT,
                LARGEST_GRADIENT);
        gradient[at] = Double.isNaN(gradient[at]) ? 0 : gradient[at];
      }
    }
    return problem.utility().of(returns, selection.masses(), shares);
  }

  private void goBack(
      int scenario, Move[] candidate, Track track, double gradientSoftness, double[] gradient) {
    double[] byNext = new double[start.length];
    double[] byState = new double[start.length];
    double[] byAction = new double[action.length];
    for (int t = track.steps - 1; t >= 0; t--) {
      played(track.states[t], candidate[t]);
      dynamics.differentiate(
          track.states[t],
          action,
          seeds[scenario][t],
          gradientSoftness,
          shares[scenario] * weights[t],
          byNext,
          byState,
          byAction);
      for (int i = 0; i < byAction.length; i++) {
        gradient[t * byAction.length + i] += byAction[i];
      }
      double[] swapped = byNext;
      byNext = byState;
      byState = swapped;
    }
    problem.meter().count((long) COST_OF_A_DERIVATIVE * track.steps);
  }

  /** The best plan's return in each scenario, by the relaxed reward. */
  double[] relaxedReturns(double rewardSoftness) {
    double[] totals = new double[returns.length];
    for (int scenario = 0; scenario < totals.length; scenario++) {
      for (int t = 0; t < tracks[scenario].steps; t++) {
        played(tracks[scenario].states[t], plan()[t]);
        totals[scenario] +=
            weights[t]
                * dynamics.relaxedReward(
                    tracks[scenario].states[t], action, seeds[scenario][t], rewardSoftness);
      }
    }
    return totals;
  }

  /** Noise may also matter only near a reward that the plan does not earn yet. */
  @Override
  boolean differ() {
    double[] relaxed = relaxedReturns(1);
    return super.differ() || Doubles.max(relaxed) != Doubles.min(relaxed);
  }
}

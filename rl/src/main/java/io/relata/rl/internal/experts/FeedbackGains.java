package io.relata.rl.internal.experts;

import com.google.common.primitives.Doubles;
import io.relata.model.Dynamics;
import io.relata.rl.internal.episodes.EpisodeModel;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The LQR's gains, which lead reals back to a nominal trajectory. A state's entry is measured in
 * the range that it covers there, and an action's in half of its own. Safe for many threads.
 */
final class FeedbackGains {
  // To be a fifth of a range off costs as much as a whole action.
  private static final double STIFFNESS = 25;
  private static final int NOISE_STEPS = 4;

  private final double[] stateUnits;
  // 0 for what is not a real.
  private final double[] actionUnits;
  private final double[] least;
  private final double[] greatest;
  private final List<DMatrixRMaj> gains;

  FeedbackGains(EpisodeModel model, Trajectory nominal) {
    Dynamics dynamics = model.dynamics();
    int actions = dynamics.actions().size();
    least = IntStream.range(0, actions).mapToDouble(dynamics::least).toArray();
    greatest = IntStream.range(0, actions).mapToDouble(dynamics::greatest).toArray();
    stateUnits =
        IntStream.range(0, dynamics.states().size())
            .mapToDouble(i -> range(nominal.states(), i))
            .toArray();
    actionUnits =
        IntStream.range(0, actions)
            .mapToDouble(
                i ->
                    model.actions().isReal(i)
                        ? Math.min((greatest[i] - least[i]) / 2, range(nominal.actions(), i))
                        : 0)
            .toArray();
    gains =
        Riccati.gains(
            IntStream.range(0, nominal.length())
                .mapToObj(step -> linearised(dynamics, nominal, step))
                .toList(),
            STIFFNESS);
  }

  private static double range(List<double[]> vectors, int entry) {
    DoubleSummaryStatistics seen =
        vectors.stream().mapToDouble(vector -> vector[entry]).summaryStatistics();
    double range = seen.getMax() - seen.getMin();
    return Double.isFinite(range) ? range : 0;
  }

  private Riccati.Linear linearised(Dynamics dynamics, Trajectory nominal, int step) {
    DMatrixRMaj ofState = new DMatrixRMaj(stateUnits.length, stateUnits.length);
    DMatrixRMaj ofAction = new DMatrixRMaj(stateUnits.length, actionUnits.length);
    double[] byState = new double[stateUnits.length];
    double[] byAction = new double[actionUnits.length];
    for (int row = 0; row < stateUnits.length; row++) {
      if (stateUnits[row] > 0) {
        double[] byNext = new double[stateUnits.length];
        byNext[row] = 1 / stateUnits[row];
        dynamics.differentiate(
            nominal.states().get(step),
            nominal.actions().get(step),
            nominal.seed(step),
            0,
            0,
            byNext,
            byState,
            byAction);
        for (int i = 0; i < byState.length; i++) {
          ofState.set(row, i, byState[i] * stateUnits[i]);
        }
        for (int i = 0; i < byAction.length; i++) {
          ofAction.set(row, i, byAction[i] * actionUnits[i]);
        }
      }
    }
    return new Riccati.Linear(ofState, ofAction);
  }

  double squaredDistance(double[] state, double[] other) {
    double sum = 0;
    for (int i = 0; i < state.length; i++) {
      double off = off(state, other, i);
      sum += off * off;
    }
    return sum;
  }

  private double off(double[] state, double[] other, int entry) {
    return stateUnits[entry] > 0 ? (state[entry] - other[entry]) / stateUnits[entry] : 0;
  }

  /** The action for a state that should be at some step of this trajectory, or of one near it. */
  double[] action(Trajectory nominal, int step, double[] state) {
    DMatrixRMaj off = new DMatrixRMaj(state.length, 1);
    Arrays.setAll(off.data, i -> off(state, nominal.states().get(step), i));
    return moved(nominal.actions().get(step), CommonOps_DDRM.mult(gains.get(step), off, null)::get);
  }

  /** The noise lasts for a few steps, or it would not move a body. */
  double[] noisy(double[] action, double strength, long seed, int step) {
    RandomGenerator random = new SplittableRandom(Seeds.split(seed, step / NOISE_STEPS));
    return moved(action, i -> strength * random.nextGaussian());
  }

  /** With each real changed by so many of its units, but within its bounds. */
  private double[] moved(double[] action, IntToDoubleFunction byUnits) {
    double[] moved = action.clone();
    for (int i = 0; i < moved.length; i++) {
      double change = actionUnits[i] * byUnits.applyAsDouble(i);
      if (change != 0 && Double.isFinite(change)) {
        moved[i] = Doubles.constrainToRange(moved[i] + change, least[i], greatest[i]);
      }
    }
    return moved;
  }
}

package io.relata.rl.internal.experts;

import static org.ejml.dense.row.CommonOps_DDRM.changeSign;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multAdd;
import static org.ejml.dense.row.CommonOps_DDRM.multAddTransA;
import static org.ejml.dense.row.CommonOps_DDRM.multTransA;
import static org.ejml.dense.row.CommonOps_DDRM.solve;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** The linear-quadratic regulator of some steps whose dynamics differ, by Riccati's recursion. */
final class Riccati {
  private Riccati() {}

  /** One step, as {@code next = byState * state + byAction * action}. */
  record Linear(DMatrixRMaj byState, DMatrixRMaj byAction) {}

  /**
   * For each step, the matrix from a state to the action that minimises the sum of {@code weight *
   * |next|^2 + |action|^2} from there on. It is 0 where that overflows.
   */
  static List<DMatrixRMaj> gains(List<Linear> steps, double weight) {
    Deque<DMatrixRMaj> gains = new ArrayDeque<>();
    int size = steps.get(0).byState().getNumRows();
    DMatrixRMaj cost = new DMatrixRMaj(size, size);
    for (Linear step : Lists.reverse(steps)) {
      addToDiagonal(cost, weight);
      DMatrixRMaj pull = multTransA(step.byAction(), cost, null);
      DMatrixRMaj curvature = mult(pull, step.byAction(), null);
      addToDiagonal(curvature, 1);
      DMatrixRMaj gain = new DMatrixRMaj(pull.getNumRows(), size);
      if (solve(curvature, mult(pull, step.byState(), null), gain)
          && !MatrixFeatures_DDRM.hasUncountable(gain)) {
        changeSign(gain);
        DMatrixRMaj closed = step.byState().copy();
        multAdd(step.byAction(), gain, closed);
        cost = multTransA(closed, mult(cost, closed, null), null);
        multAddTransA(gain, gain, cost);
      } else {
        gain.zero();
        cost.zero();
      }
      gains.addFirst(gain);
    }
    return List.copyOf(gains);
  }

  private static void addToDiagonal(DMatrixRMaj matrix, double term) {
    for (int i = 0; i < matrix.getNumRows(); i++) {
      matrix.add(i, i, term);
    }
  }
}

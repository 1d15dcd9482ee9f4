package io.relata.compiler.shared.step;

import io.relata.compiler.internal.sample.Sampler;
import io.relata.compiler.shared.ir.ArrayFunction;
import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Layout;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;
import org.ejml.dense.row.linsol.lu.LinearSolverLu_DDRM;
import org.ejml.dense.row.linsol.svd.SolvePseudoInverseSvd_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The inputs and result of one array call. The result is kept, so that reading each of its entries
 * does not compute it again.
 */
public final class Workspace {

  private final ArrayFunction function;
  private final Sampler sampler;
  private final DMatrixRMaj[] inputs;
  private final DMatrixRMaj result;
  private final DMatrixRMaj scratch = new DMatrixRMaj(0, 0);
  private final LUDecompositionAlt_DDRM lu = new LUDecompositionAlt_DDRM();
  private final LinearSolverLu_DDRM inverter = new LinearSolverLu_DDRM(lu);
  private final CholeskyDecompositionInner_DDRM cholesky =
      new CholeskyDecompositionInner_DDRM(true);
  private @Nullable SolvePseudoInverseSvd_DDRM pseudoInverter;
  private long epoch = -1;
  private long key;

  public Workspace(Expr.ArrayCall call, Layout layout, Sampler sampler) {
    function = call.function();
    this.sampler = sampler;
    inputs = call.axes().stream().map(axes -> matrix(axes, layout)).toArray(DMatrixRMaj[]::new);
    result = matrix(call.entry(), layout);
  }

  private static DMatrixRMaj matrix(List<Expr.Variable> axes, Layout layout) {
    return new DMatrixRMaj(
        axes.isEmpty() ? 1 : layout.size(axes.get(0).type()),
        axes.size() < 2 ? 1 : layout.size(axes.get(1).type()));
  }

  public boolean isCurrent(Frame frame, long wantedKey) {
    return epoch == frame.epoch() && key == wantedKey;
  }

  /** Where an input's entries go, row by row. */
  public double[] input(int index) {
    return inputs[index].data;
  }

  /** An entry of the result, counted row by row. */
  public double entry(int index) {
    return result.data[index];
  }

  /** Computes the result from the filled inputs. */
  public void compute(Frame frame, long newKey) {
    sampler.restart(newKey);
    DMatrixRMaj first = inputs[0];
    switch (function) {
      case DISCRETE, UNNORMALISED_DISCRETE -> result.data[0] = pick(first.data);
      case DIRICHLET -> dirichlet(first.data);
      case MULTINOMIAL -> multinomial(first.data[0], inputs[1].data);
      case MULTIVARIATE_NORMAL -> correlated(1);
      case MULTIVARIATE_STUDENT -> {
        double degrees = inputs[2].data[0];
        Distribution.STUDENT.check(degrees, 0);
        correlated(Math.sqrt(degrees / sampler.chiSquare(degrees)));
      }
      case DETERMINANT -> result.data[0] = lu.decompose(first) ? lu.computeDeterminant().real : 0;
      case INVERSE -> invert(first);
      case PSEUDO_INVERSE -> pseudoInvert(first);
      case CHOLESKY -> factor(first, result);
    }
    epoch = frame.epoch();
    key = newKey;
  }

  private double total(double[] weights) {
    double total = 0;
    Arrays.setAll(weights, i -> Distribution.weight(weights[i]));
    for (double weight : weights) {
      if (!(weight >= 0)) {
        throw new EvaluationFailure(function + " needs probabilities >= 0, but got " + weight);
      }
      total += weight;
    }
    boolean normalises = function == ArrayFunction.UNNORMALISED_DISCRETE;
    if (normalises
        ? total == 0 || Double.isInfinite(total)
        : Math.abs(total - 1) > ArrayFunction.SUM_TOLERANCE) {
      throw new EvaluationFailure(
          function
              + " needs "
              + (normalises ? "weights with a positive, finite sum" : "probabilities that sum to 1")
              + ", but the sum is "
              + total);
    }
    return total;
  }

  private int pick(double[] weights) {
    double rest = sampler.open() * total(weights);
    int picked = 0;
    for (int i = 0; i < weights.length && rest >= 0; i++) {
      picked = weights[i] > 0 ? i : picked;
      rest -= weights[i];
    }
    return picked;
  }

  private void dirichlet(double[] concentrations) {
    for (int i = 0; i < concentrations.length; i++) {
      if (!(concentrations[i] > 0)) {
        throw new EvaluationFailure(
            "Dirichlet needs every alpha > 0, but got " + concentrations[i]);
      }
      result.data[i] = sampler.logGamma(concentrations[i]);
    }
    CommonOps_DDRM.subtract(result, CommonOps_DDRM.elementMax(result), result);
    CommonOps_DDRM.elementExp(result, result);
    CommonOps_DDRM.divide(result, CommonOps_DDRM.elementSum(result));
  }

  private void multinomial(double trials, double[] probabilities) {
    if (trials < 0) {
      throw new EvaluationFailure("Multinomial needs n >= 0, but got " + (long) trials);
    }
    total(probabilities);
    // First the mass of each tail, so that the last possible outcome gets exactly what is left.
    double tail = 0;
    for (int i = probabilities.length - 1; i >= 0; i--) {
      tail += probabilities[i];
      result.data[i] = tail;
    }
    double left = trials;
    for (int i = 0; i < probabilities.length; i++) {
      result.data[i] =
          probabilities[i] > 0 ? sampler.binomial(left, probabilities[i] / result.data[i]) : 0;
      left -= result.data[i];
    }
  }

  /** The mean plus {@code spread} times the covariance's factor times standard normals. */
  private void correlated(double spread) {
    factor(inputs[1], scratch);
    result.setTo(inputs[0]);
    for (int column = 0; column < scratch.numCols; column++) {
      double noise = spread * sampler.normal();
      for (int row = column; row < scratch.numRows; row++) {
        result.data[row] += scratch.get(row, column) * noise;
      }
    }
  }

  private void factor(DMatrixRMaj matrix, DMatrixRMaj lower) {
    // As in NumPy, only the lower triangle counts.
    for (int row = 0; row < matrix.numRows; row++) {
      for (int column = 0; column < row; column++) {
        matrix.set(column, row, matrix.get(row, column));
      }
    }
    if (!cholesky.decompose(matrix)) {
      throw new EvaluationFailure(function + " needs a positive definite matrix");
    }
    lower.reshape(matrix.numRows, matrix.numCols);
    cholesky.getT(lower);
  }

  private void invert(DMatrixRMaj matrix) {
    boolean decomposed = inverter.setA(matrix);
    if (decomposed) {
      inverter.invert(result);
    }
    if (!decomposed || MatrixFeatures_DDRM.hasUncountable(result)) {
      throw new EvaluationFailure("inverse got a singular matrix; pinverse accepts one");
    }
  }

  private void pseudoInvert(DMatrixRMaj matrix) {
    if (pseudoInverter == null) {
      pseudoInverter = new SolvePseudoInverseSvd_DDRM(matrix.numRows, matrix.numCols);
    }
    if (MatrixFeatures_DDRM.hasUncountable(matrix) || !pseudoInverter.setA(matrix)) {
      throw new EvaluationFailure("pinverse needs a matrix of finite numbers");
    }
    scratch.reshape(matrix.numCols, matrix.numRows);
    pseudoInverter.invert(scratch);
    // Of an oblong matrix, only the transposed result has rows and columns of the right types.
    if (matrix.numRows == matrix.numCols) {
      result.setTo(scratch);
    } else {
      CommonOps_DDRM.transpose(scratch, result);
    }
  }
}

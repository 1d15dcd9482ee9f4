package io.relata.experiment.internal.tuning;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.math.Stats;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.Erfc;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * Regression with a Matern 5/2 kernel, on standardised scores (Rasmussen and Williams, 2006,
 * algorithm 2.1).
 */
final class GaussianProcess {
  private final List<double[]> points;
  private final Kernel kernel;
  private final double centre;
  private final double spread;
  private final DMatrixRMaj lower;
  // The inverse of the Cholesky factor, times the standardised scores.
  private final double[] whitened;

  private record Kernel(
      ToDoubleBiFunction<double[], double[]> distance, double length, double noise) {
    double between(double[] one, double[] other) {
      double scaled = Math.sqrt(5) * distance.applyAsDouble(one, other) / length;
      return (1 + scaled + scaled * scaled / 3) * Math.exp(-scaled);
    }
  }

  private GaussianProcess(List<double[]> points, List<Double> scores, Kernel kernel) {
    this.points = List.copyOf(points);
    this.kernel = kernel;
    Stats stats = Stats.of(scores);
    centre = stats.mean();
    spread = stats.populationStandardDeviation() > 0 ? stats.populationStandardDeviation() : 1;
    lower = new DMatrixRMaj(points.size(), points.size());
    for (int i = 0; i < points.size(); i++) {
      for (int j = 0; j < points.size(); j++) {
        lower.set(
            i, j, kernel.between(points.get(i), points.get(j)) + (i == j ? kernel.noise() : 0));
      }
    }
    // The noise keeps it positive definite, and the factor takes its place.
    checkState(new CholeskyDecompositionInner_DDRM(true).decompose(lower));
    whitened = whiten(scores.stream().mapToDouble(score -> (score - centre) / spread).toArray());
  }

  /** With the length and the noise that make the scores likeliest. */
  static GaussianProcess fit(
      List<double[]> points, List<Double> scores, ToDoubleBiFunction<double[], double[]> distance) {
    return Stream.of(0.1, 0.2, 0.4, 0.8, 1.6)
        .flatMap(
            length ->
                Stream.of(1e-5, 1e-3, 0.03, 0.3)
                    .map(
                        noise ->
                            new GaussianProcess(
                                points, scores, new Kernel(distance, length, noise))))
        .max(Comparator.comparingDouble(GaussianProcess::logLikelihood))
        .orElseThrow();
  }

  GaussianProcess refit(List<double[]> morePoints, List<Double> scores) {
    return new GaussianProcess(morePoints, scores, kernel);
  }

  private double logLikelihood() {
    return -dot(whitened, whitened) / 2
        - IntStream.range(0, whitened.length).mapToDouble(i -> Math.log(lower.get(i, i))).sum();
  }

  double mean(double[] point) {
    return centre + spread * dot(reach(point), whitened);
  }

  double expectedImprovement(double[] point, double bar) {
    double[] reach = reach(point);
    double deviation = spread * Math.sqrt(Math.max(1e-12, 1 - dot(reach, reach)));
    double z = (centre + spread * dot(reach, whitened) - bar) / deviation;
    return deviation
        * (z * Erfc.value(-z / Math.sqrt(2)) / 2 + Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI));
  }

  private double[] reach(double[] point) {
    return whiten(points.stream().mapToDouble(other -> kernel.between(point, other)).toArray());
  }

  private double[] whiten(double[] vector) {
    TriangularSolver_DDRM.solveL(lower.data, vector, vector.length);
    return vector;
  }

  private static double dot(double[] some, double[] others) {
    return IntStream.range(0, some.length).mapToDouble(i -> some[i] * others[i]).sum();
  }
}

package io.relata.rl.internal.experts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;

class RiccatiTest {
  private static List<DMatrixRMaj> gains(double[][] byState, double[][] byAction, int steps) {
    return Riccati.gains(
        Collections.nCopies(
            steps, new Riccati.Linear(new DMatrixRMaj(byState), new DMatrixRMaj(byAction))),
        1);
  }

  @Test
  void anIntegratorsGainsAreRatiosOfFibonacciNumbers() {
    assertThat(
            gains(new double[][] {{1}}, new double[][] {{1}}, 3).stream()
                .mapToDouble(gain -> gain.get(0))
                .toArray())
        .containsExactly(new double[] {-8.0 / 13, -3.0 / 5, -1.0 / 2}, within(1e-12));
  }

  @Test
  void aBodyThatIsPushedOnlyThroughItsSpeedIsBroughtToRest() {
    double place = 1;
    double speed = 0;
    for (DMatrixRMaj gain :
        gains(new double[][] {{1.1, 1}, {0, 1}}, new double[][] {{0}, {1}}, 30)) {
      double push = gain.get(0) * place + gain.get(1) * speed;
      place = 1.1 * place + speed;
      speed += push;
    }
    assertThat(Math.hypot(place, speed)).isLessThan(1e-6);
  }

  @Test
  void aStateThatExplodesBeyondControlLeavesTheGainsFinite() {
    assertThat(gains(new double[][] {{1e100, 0}, {1, 1}}, new double[][] {{0}, {1}}, 9))
        .noneMatch(MatrixFeatures_DDRM::hasUncountable);
  }
}

package io.relata.rl.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.gnn.shared.weights.Soap;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdamTest {
  @Test
  void clippingKeepsTheGradientsDirection() {
    float[] clipped = new float[2];
    float[] plain = new float[2];
    Adam one = new Adam(clipped, List.of(), List.of(), 0, 1);
    Adam other = new Adam(plain, List.of(), List.of(), 0, 1);
    assertThat(one.step(new float[] {-30, 40}, 0.1, 5)).isEqualTo(50);
    other.step(new float[] {-3, 4}, 0.1, 100);
    one.step(new float[] {1, 1}, 0.1, 5);
    other.step(new float[] {1, 1}, 0.1, 100);
    assertThat(clipped).containsExactly(plain, within(1e-6f));
  }

  /** The mean error that is left after fitting a matrix to inputs that are nearly all alike. */
  private static double leftOfANarrowValley(List<Soap> rotations) {
    int size = 8;
    double[] target = new Random(0).doubles(size * size, -1, 1).toArray();
    float[] weights = new float[target.length];
    Adam adam = new Adam(weights, List.of(), rotations, 0, 1);
    for (int step = 0; step < 2000; step++) {
      float[] gradient = new float[weights.length];
      for (int i = 0; i < gradient.length; i++) {
        for (int j = i / size * size; j < (i / size + 1) * size; j++) {
          gradient[i] += (float) ((i == j ? 1.001 : 1) * (weights[j] - target[j]));
        }
      }
      adam.step(gradient, 0.01 * (1 - step / 2000.0), 1000);
    }
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> Math.abs(weights[i] - target[i]))
        .average()
        .orElseThrow();
  }

  @Test
  void aRotationGetsAlongAValleyThatLiesAcrossTheWeights() {
    assertThat(leftOfANarrowValley(List.of())).isGreaterThan(0.2);
    assertThat(leftOfANarrowValley(List.of(new Soap(0, 8, 8)))).isLessThan(0.02);
  }

  @Test
  void aWeightWithNoGradientDecaysByTheRateTimesTheDecay() {
    float[] weights = {2, -4};
    new Adam(weights, List.of(), List.of(), 0.5, 1).step(new float[2], 0.1, 5);
    assertThat(weights).containsExactly(new float[] {1.9f, -3.8f}, within(1e-6f));
  }

  private static float[] afterRandomSteps(int threads) {
    Random random = new Random(0);
    float[] weights = new float[60];
    Adam adam =
        new Adam(
            weights,
            List.of(),
            List.of(new Soap(3, 4, 4), new Soap(22, 3, 5), new Soap(40, 4, 4)),
            0.1,
            threads);
    for (int step = 0; step < 50; step++) {
      float[] gradient = new float[weights.length];
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] = (float) random.nextGaussian();
      }
      adam.step(gradient, 0.01, 5);
    }
    return weights;
  }

  @Test
  void theStepsDoNotDependOnTheThreads() {
    assertThat(afterRandomSteps(3)).containsExactly(afterRandomSteps(1)).doesNotContain(0);
  }
}

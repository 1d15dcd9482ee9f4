package io.relata.rl.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.gnn.shared.weights.Rotation;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AdamTest {
  @Test
  void clippingKeepsTheGradientsDirection() {
    float[] clipped = new float[2];
    float[] plain = new float[2];
    Adam one = new Adam(clipped, List.of());
    Adam other = new Adam(plain, List.of());
    assertThat(one.step(new float[] {-30, 40}, 0.1, 5)).isEqualTo(50);
    other.step(new float[] {-3, 4}, 0.1, 100);
    one.step(new float[] {1, 1}, 0.1, 5);
    other.step(new float[] {1, 1}, 0.1, 100);
    assertThat(clipped).containsExactly(plain, within(1e-6f));
  }

  /** The mean error that is left after fitting a matrix to inputs that are nearly all alike. */
  private static double leftOfANarrowValley(List<Rotation> rotations) {
    int size = 8;
    double[] target = new Random(0).doubles(size * size, -1, 1).toArray();
    float[] weights = new float[target.length];
    Adam adam = new Adam(weights, rotations);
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
    assertThat(leftOfANarrowValley(List.of(new Rotation(0, 8, 8)))).isLessThan(0.02);
  }
}

package io.relata.rl.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class AdamTest {
  @Test
  void clippingKeepsTheGradientsDirection() {
    float[] clipped = new float[2];
    float[] plain = new float[2];
    Adam one = new Adam(clipped);
    Adam other = new Adam(plain);
    assertThat(one.step(new float[] {-30, 40}, 0.1, 5)).isEqualTo(50);
    other.step(new float[] {-3, 4}, 0.1, 100);
    one.step(new float[] {1, 1}, 0.1, 5);
    other.step(new float[] {1, 1}, 0.1, 100);
    assertThat(clipped).containsExactly(plain, within(1e-6f));
  }
}

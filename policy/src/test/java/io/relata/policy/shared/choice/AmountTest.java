package io.relata.policy.shared.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmountTest {
  @ParameterizedTest
  @CsvSource({"1, 1.0, 0", "1, 3.2, 1", "1, -3.2, -1", "Infinity, 3.2, 0"})
  void onlyAPeakThatIsStuckAtABoundIsPulledBack(double high, float peak, float slope) {
    float[] gradient = new float[2];
    new Amount(0, new double[] {-1, high}, 0, false, null)
        .loosen(new Outputs(new float[] {peak, 0}, 0), 0.5, new Outputs(gradient, 0));
    assertThat(gradient).containsExactly(new float[] {slope, 0}, within(1e-6f));
  }
}

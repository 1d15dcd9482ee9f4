package io.relata.policy.shared.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberDrawTest {
  @ParameterizedTest
  @CsvSource({"0, 9.2e18", "-9.2e18, 9.2e18", "-1e16, 5"})
  void anIntegersVastBoundIsNone(double low, double high) {
    NumberDraw draw = new NumberDraw(0, new double[] {low, high}, 0, true, null);
    Outputs outputs = new Outputs(new float[2], 0);
    double[] logProbability = new double[1];
    assertThat(draw.draw(0, outputs, Sampler.sampling(new Random(1)))).isBetween(-20.0, 20.0);
    draw.score(outputs, logProbability, 0);
    assertThat(logProbability[0]).isBetween(-20.0, 0.0);
  }

  @ParameterizedTest
  @CsvSource({"1, 1.9, 0", "1, 4, 1", "1, -4, -1", "Infinity, 4, 0"})
  void onlyAPeakThatIsStuckAtABoundIsPulledBack(double high, float peak, float grad) {
    float[] gradient = new float[2];
    new NumberDraw(0, new double[] {-1, high}, 0, false, null)
        .differentiate(
            new Outputs(new float[] {peak, 0}, 0),
            new DrawGradients(new double[1], 0, -0.25, entropy -> 0),
            0,
            new Outputs(gradient, 0));
    assertThat(gradient).containsExactly(new float[] {grad, 0}, within(1e-6f));
  }
}

package io.relata.policy.shared.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.Test;

class PlackettLuceTest {
  @Test
  void theBarriersGradientsAreThoseOfTheOpenCandidatesMeanLogProbability() {
    float[] logits = {0.3f, -9, 1, 0.5f, -0.2f};
    PlackettLuce picks = new PlackettLuce(new int[] {0, 1, 2, 3, 4});
    double[] weights = picks.weights(new Outputs(logits, 0));
    Sampler sampler = Sampler.sampling(new SplittableRandom(0));
    weights[3] = 0;
    weights[picks.draw(weights, false, sampler)] = 0;
    picks.draw(weights, true, sampler);
    DoubleSupplier barrier =
        () -> {
          double[] sum = {0};
          picks.forEachDraw(
              new Outputs(logits, 0),
              (open, chances, drawn) ->
                  sum[0] += Arrays.stream(chances).map(Math::log).average().orElseThrow());
          return sum[0];
        };
    float[] gradients = new float[logits.length];

    picks.differentiate(
        new Outputs(logits, 0),
        new DrawGradients(new double[2], 0, 2, entropy -> 0),
        0,
        new Outputs(gradients, 0));

    for (int i = 0; i < logits.length; i++) {
      double before = barrier.getAsDouble();
      logits[i] += 0.001f;
      assertThat((double) gradients[i])
          .isCloseTo(2 * (barrier.getAsDouble() - before) / 0.001, within(0.005));
    }
    assertThat(gradients[1]).isGreaterThan(1);
  }
}

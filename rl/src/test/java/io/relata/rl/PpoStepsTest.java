package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.primitives.Floats;
import io.relata.gnn.NetworkConfig;
import io.relata.policy.Agent;
import io.relata.rl.learning.Batch;
import io.relata.rl.learning.Gradient;
import io.relata.rl.learning.Network;
import io.relata.rl.learning.Sample;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** PPO's minibatches and loss, each alone. */
class PpoStepsTest {
  private static void withSamples(BiConsumer<Network, Batch<Sample>> test) {
    Script.of(
            setup ->
                round -> {
                  Batch<Sample> samples = round.collect().samples(0.8);
                  setup.network().adaptValues(samples);
                  test.accept(setup.network(), samples);
                })
        .train(
            Agent.create(Keys.MODEL, NetworkConfig.defaults().withLayers(1)),
            () -> new Keys(3, 1),
            Budget.steps(32));
  }

  @Test
  void minibatchesHoldEveryStepOnceInEqualParts() {
    withSamples(
        (network, samples) -> {
          List<Batch<Sample>> parts = Ppo.minibatches(samples, 15, new Random(0));
          assertThat(parts).map(Batch::size).containsExactly(11, 11, 10);
          assertThat(parts.stream().flatMap(part -> part.steps().stream()).toList())
              .containsExactlyInAnyOrderElementsOf(samples.steps())
              .isNotEqualTo(samples.steps());
        });
  }

  @Test
  void theGradientsAreThoseOfTheReportedLoss() {
    PpoConfig config = PpoConfig.builder().valueWeight(0.5).build();
    withSamples(
        (network, samples) -> {
          Supplier<Gradient> pass =
              () -> network.gradient(samples, Ppo.loss(config, 0.1, samples.size()));
          float[] gradients = pass.get().values();
          double norm =
              Math.sqrt(
                  IntStream.range(0, gradients.length)
                      .mapToDouble(i -> gradients[i] * gradients[i])
                      .sum());
          DoubleUnaryOperator lossAfter =
              distance -> {
                IntStream.range(0, gradients.length)
                    .forEach(i -> network.weights()[i] += (float) (distance * gradients[i] / norm));
                Gradient at = pass.get();
                return at.mean("policyLoss")
                    + 0.5 * at.mean("valueLoss")
                    - 0.1 * at.mean("entropy");
              };
          assertThat((lossAfter.applyAsDouble(1e-3) - lossAfter.applyAsDouble(-2e-3)) / 2e-3)
              .isCloseTo(norm, withinPercentage(2));
        });
  }

  @Test
  void aDrawThatHasMovedPastTheClipPullsNoFurther() {
    withSamples(
        (network, samples) -> {
          Batch<Sample> good =
              Batch.of(
                  samples.steps().stream()
                      .filter(sample -> sample.advantage() > 0)
                      .limit(1)
                      .toList());
          DoubleFunction<Gradient> clippedAt =
              clip ->
                  network.gradient(
                      good, Ppo.loss(PpoConfig.builder().clip(clip).valueWeight(0).build(), 0, 1));
          float[] gradients = clippedAt.apply(0.01).values();
          IntStream.range(0, gradients.length)
              .forEach(i -> network.weights()[i] -= 0.01f * Math.signum(gradients[i]));

          assertThat(clippedAt.apply(0.01).mean("clipFraction")).isEqualTo(1);
          assertThat(Floats.max(clippedAt.apply(0.01).values())).isZero();
          assertThat(Floats.max(clippedAt.apply(100).values())).isPositive();
        });
  }
}

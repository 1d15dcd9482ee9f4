package io.relata.policy.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.math.Stats;
import io.relata.gnn.Aggregation;
import io.relata.gnn.internal.Weights;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.policy.Towns;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ActorCriticTest {
  private static List<Input> inputs(ActorCritic network) {
    return Stream.of(
            Towns.town(3, 1),
            Observation.of(Towns.MODEL, State.empty()),
            Towns.town(1, 2),
            Towns.town(5, 3))
        .map(network::input)
        .toList();
  }

  @ParameterizedTest
  @EnumSource(Aggregation.class)
  void aGraphGivesTheSameOutputAloneAsInABatch(Aggregation aggregation) {
    ActorCritic network = Towns.agent(aggregation).actorCritic();
    List<Input> inputs = inputs(network);
    List<Scores> together = network.score(inputs);
    for (int i = 0; i < inputs.size(); i++) {
      Scores alone = network.score(List.of(inputs.get(i))).get(0);
      assertThat(together.get(i).value()).isCloseTo(alone.value(), within(1e-4));
      for (int option = 0; option < alone.optionCount(); option++) {
        assertThat(together.get(i).logProbability(option))
            .isCloseTo(alone.logProbability(option), within(1e-4));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Aggregation.class)
  void gradientsAgreeWithFiniteDifferences(Aggregation aggregation) {
    ActorCritic network = Towns.agent(aggregation).actorCritic();
    List<Input> inputs = inputs(network);
    float[] gradient = network.gradient(inputs, (i, scores) -> new Slopes(1, 0.7, -0.4, 0.3));
    DoubleSupplier loss =
        () ->
            network.score(inputs).stream()
                .mapToDouble(
                    scores ->
                        0.7 * scores.logProbability(1)
                            - 0.4 * scores.entropy()
                            + 0.3 * scores.value())
                .sum();

    float[] weights = network.weights().values();
    for (Weights.Entry entry : network.weights().entries()) {
      // Each tensor's steepest weight, where rounding matters least.
      int at =
          IntStream.range(entry.offset(), entry.offset() + entry.size())
              .boxed()
              .max(Comparator.comparing(i -> Math.abs(gradient[i])))
              .orElseThrow();
      float original = weights[at];
      float step = 3e-4f;
      weights[at] = original + step;
      double above = loss.getAsDouble();
      weights[at] = original - step;
      double below = loss.getAsDouble();
      weights[at] = original;
      assertThat(gradient[at]).as(entry.name()).isNotZero();
      assertThat((above - below) / (2 * step))
          .as(entry.name())
          .isCloseTo(gradient[at], within(0.01 + 0.02 * Math.abs(gradient[at])));
    }
  }

  @Test
  void newUnitsKeepTheCriticsPredictions() {
    ActorCritic network = Towns.agent(Aggregation.MAX).actorCritic();
    List<Input> inputs = inputs(network);
    double before = network.score(inputs).get(0).value();
    network.observeTargets(inputs, Stats.of(-100, 400));
    assertThat(network.snapshot().valueScale().deviation()).isGreaterThan(100);
    assertThat(network.score(inputs).get(0).value()).isCloseTo(before, within(1e-3));
  }
}

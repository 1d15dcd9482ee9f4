package io.relata.policy.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import com.google.common.math.Stats;
import com.google.common.primitives.Floats;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Ordering;
import io.relata.gnn.Recurrence;
import io.relata.gnn.shared.weights.Weights;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Constraint;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.policy.Agent;
import io.relata.policy.Player;
import io.relata.policy.Towns;
import io.relata.policy.Workshops;
import io.relata.policy.shared.choice.DrawGradients;
import io.relata.policy.shared.choice.Likelihood;
import io.relata.policy.shared.choice.Sampler;
import io.relata.policy.shared.choice.Trace;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Memory;
import io.relata.policy.shared.experience.Request;
import io.relata.policy.shared.experience.StateDraws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ActorCriticTest {
  private static final List<Observation> TOWNS =
      List.of(
          Towns.town(3, 1),
          Observation.of(Towns.MODEL, State.empty()),
          Towns.town(1, 2),
          Towns.town(5, 3));

  private static Request request(Observation observation, Memory memory, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    return new Request(observation, memory, Sampler.sampling(random), random);
  }

  @ParameterizedTest
  @EnumSource(Aggregation.class)
  void aGraphGivesTheSameOutputAloneAsInABatch(Aggregation aggregation) {
    ActorCritic network = Towns.agent(aggregation).actorCritic();
    List<ActorOutput> together =
        new Actor(network).decide(TOWNS.stream().map(town -> request(town, null, 1)).toList());
    for (int i = 0; i < TOWNS.size(); i++) {
      assertAlike(
          together.get(i).scores(),
          new Actor(network).decide(List.of(request(TOWNS.get(i), null, 1))).get(0).scores());
    }
  }

  private static void assertAlike(Likelihood one, Likelihood other) {
    assertThat(one.value()).isCloseTo(other.value(), within(1e-4));
    assertThat(one.entropy()).isCloseTo(other.entropy(), within(1e-4));
    assertThat(one.logProbabilities()).containsExactly(other.logProbabilities(), within(1e-4));
  }

  static Stream<Arguments> networks() {
    NetworkConfig plain = NetworkConfig.defaults();
    Legality budget =
        Legality.unlimited()
            .require(
                Constraint.between(Workshops.FEEDS.get(0), 0, 6),
                Constraint.atMost(5, Workshops.FEEDS),
                Constraint.between(Workshops.CREW, 0, 3),
                Constraint.atLeast(1, Workshops.STARTS));
    List<Observation> workshops =
        List.of(
            Workshops.observe(true, budget),
            Workshops.observe(true, Legality.unlimited()),
            Workshops.observe(true, Legality.upTo(4)),
            Workshops.observe(true, budget));
    return Streams.concat(
        Arrays.stream(Aggregation.values())
            .map(
                aggregation ->
                    Arguments.of(plain.withLayer("basic").withAggregation(aggregation), TOWNS)),
        Stream.of("gin", "attention", "gated", "repeated")
            .map(layer -> Arguments.of(plain.withLayer(layer), TOWNS)),
        Stream.of(Ordering.JOINT, Ordering.PREDICATE_FIRST, Ordering.OBJECT_FIRST)
            .map(ordering -> Arguments.of(plain.withOrdering(ordering), workshops)),
        // The towns' people appear and vanish from step to step.
        Stream.of(
            Arguments.of(
                plain.withMemory(Recurrence.ON),
                List.of(Towns.town(2, 1), Towns.town(4, 2), Towns.town(1, 3), Towns.town(3, 4)))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("networks")
  void theUpdateSeesWhatActingSawAndItsGradientAgreesWithFiniteDifferences(
      NetworkConfig config, List<Observation> episode) {
    ActorCritic network =
        Towns.scrambled(config, episode.toArray(Observation[]::new)).actorCritic();
    List<ActorOutput> outcomes = new ArrayList<>();
    for (Observation observation : episode) {
      outcomes.addAll(
          new Actor(network)
              .decide(
                  List.of(
                      request(
                          observation,
                          outcomes.isEmpty() ? null : Iterables.getLast(outcomes).memory(),
                          5 + outcomes.size()))));
    }
    List<List<ActorOutput>> sequences =
        network.isRecurrent()
            ? List.of(outcomes, outcomes.subList(2, 3))
            : Lists.partition(outcomes, 1);
    List<List<StateDraws>> experiences =
        Lists.transform(sequences, sequence -> Lists.transform(sequence, ActorOutput::experience));
    float[] gradient =
        gradient(
            network,
            experiences,
            (sequence, step, scores) -> {
              assertAlike(scores, sequences.get(sequence).get(step).scores());
            });
    DoubleSupplier loss =
        () -> {
          DoubleAdder sum = new DoubleAdder();
          gradient(
              network,
              experiences,
              (sequence, step, scores) -> {
                sum.add(
                    0.7 * scores.logProbability() - 0.4 * scores.entropy() + 0.3 * scores.value());
              });
          return sum.sum();
        };
    float[] weights = network.weights().values();
    for (Weights.Entry entry : network.weights().entries()) {
      // Each tensor's steepest weight, where rounding matters least.
      int at =
          IntStream.range(entry.offset(), entry.offset() + entry.size())
              .boxed()
              .max(Comparator.comparing(i -> Math.abs(gradient[i])))
              .orElseThrow();
      float original = weights[at];
      float step = 2e-4f;
      weights[at] = original + step;
      double above = loss.getAsDouble();
      weights[at] = original - step;
      double below = loss.getAsDouble();
      weights[at] = original;
      assertThat(gradient[at]).as(entry.name()).isNotZero();
      assertThat((above - below) / (2 * step))
          .as(entry.name())
          .isCloseTo(gradient[at], within(0.02 + 0.02 * Math.abs(gradient[at])));
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("networks")
  void bothEnginesAgreeOnEveryLayerAndHead(NetworkConfig config, List<Observation> episode) {
    ActorCritic network =
        Towns.scrambled(config, episode.toArray(Observation[]::new)).actorCritic();
    List<ActorOutput> outcomes =
        new Actor(network)
            .decide(episode.stream().map(observation -> request(observation, null, 1)).toList());
    List<List<StateDraws>> sequences =
        Lists.partition(
            Lists.transform(outcomes, ActorOutput::experience), network.isRecurrent() ? 4 : 1);
    List<Likelihood> scores = new ArrayList<>();
    Watcher loss =
        (sequence, step, scored) -> {
          scores.add(scored);
        };
    float[] ours = gradient(network, sequences, loss);
    network.computeOn(Compute.defaults().withEngine(EngineKind.PYTORCH));
    assertThat(gradient(network, sequences, loss))
        .containsExactly(ours, within(1e-4f * Floats.max(ours)));
    for (int i = 0; i < episode.size(); i++) {
      assertAlike(scores.get(i), scores.get(episode.size() + i));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"JVM", "PYTORCH"})
  void theObjectsValuesAddUpAndTheirGradientIsRight(EngineKind engine) {
    Observation town =
        (Observation) ((List<?>) networks().findFirst().orElseThrow().get()[1]).get(0);
    ActorCritic network = Towns.scrambled(NetworkConfig.defaults(), town).actorCritic();
    network.computeOn(Compute.defaults().withEngine(engine));
    StateDraws step =
        new Actor(network).decide(List.of(request(town, null, 1))).get(0).experience();
    Supplier<double[]> values = () -> network.objectValues(List.of(step.input())).get(0);
    assertThat(Arrays.stream(values.get()).sum())
        .isCloseTo(network.values(List.of(step.input()))[0], within(1e-9));

    double[] grads = new double[values.get().length];
    grads[1] = 1;
    float[] gradient =
        new Gradients(network)
            .of(
                List.of(List.of(step)),
                (sequence, at, outputs, value, byOutput) -> 0,
                (sequence, at, own) -> grads);
    float[] weights = network.weights().values();
    double before = values.get()[1];
    double square =
        IntStream.range(0, weights.length).mapToDouble(i -> gradient[i] * gradient[i]).sum();
    for (int i = 0; i < weights.length; i++) {
      weights[i] += (float) (1e-3 * gradient[i] / Math.sqrt(square));
    }
    assertThat(values.get()[1] - before)
        .isPositive()
        .isCloseTo(1e-3 * Math.sqrt(square), withinPercentage(2));
  }

  /** Sees each step's scores. */
  private interface Watcher {
    void see(int sequence, int step, Likelihood scores);
  }

  /** Of 0.7 times the log-probability, less 0.4 times the entropy, plus 0.3 times the value. */
  private static float[] gradient(
      ActorCritic network, List<List<StateDraws>> sequences, Watcher watcher) {
    return new Gradients(network)
        .of(
            sequences,
            (sequence, step, outputs, value, grads) -> {
              Trace trace = sequences.get(sequence).get(step).trace();
              Likelihood scores = trace.score(outputs, value);
              watcher.see(sequence, step, scores);
              trace.differentiate(
                  outputs,
                  new DrawGradients(
                      Arrays.stream(scores.logProbabilities()).map(draw -> 0.7).toArray(),
                      -0.4,
                      0,
                      own -> -0.4),
                  grads);
              return 0.3;
            });
  }

  @Test
  void memoryFollowsObjectsByNameAndStartsBlank() {
    Agent agent = Towns.agent(NetworkConfig.defaults().withMemory(Recurrence.ON));
    Observation town = Towns.town(3, 1);
    Observation reordered =
        Observation.of(
                BaseGroundedModel.builder(Towns.MODEL)
                    .objects("person", "p2", "p0", "p1")
                    .objects("city", "Rom", "Ulm")
                    .build(),
                town.facts())
            .withStepsLeft(4);
    ToDoubleFunction<List<Observation>> lastValue =
        episode -> {
          Player player = agent.forEpisode();
          return episode.stream()
              .mapToDouble(observation -> player.decide(observation, new Random(0)).value())
              .toArray()[episode.size() - 1];
        };
    assertThat(lastValue.applyAsDouble(List.of(Towns.town(4, 2), town)))
        .isCloseTo(lastValue.applyAsDouble(List.of(Towns.town(4, 2), reordered)), within(1e-4))
        .isNotCloseTo(lastValue.applyAsDouble(List.of(town)), within(1e-3));
    assertThatThrownBy(() -> agent.act(town)).hasMessageContaining("forEpisode()");
  }

  @Test
  void newUnitsKeepTheCriticsPredictions() {
    ActorCritic network = Towns.agent(Aggregation.MAX).actorCritic();
    List<Input> inputs = Lists.transform(TOWNS, town -> network.input(town, null));
    double[] before = network.values(inputs);
    network.observeTargets(inputs, Stats.of(-100, 400));
    assertThat(network.snapshot().valueScale().deviation()).isGreaterThan(100);
    assertThat(network.values(inputs)).containsExactly(before, within(1e-3));
  }
}

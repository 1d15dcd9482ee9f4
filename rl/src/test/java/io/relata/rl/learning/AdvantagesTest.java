package io.relata.rl.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import com.google.common.math.Stats;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.model.Step.Status;
import io.relata.policy.Agent;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.choice.Likelihood;
import io.relata.rl.Budget;
import io.relata.rl.Keys;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.rl.internal.collect.AdvantageEstimator;
import io.relata.rl.internal.collect.Collector;
import io.relata.rl.internal.collect.Demonstrator;
import io.relata.rl.internal.collect.RawRollout;
import io.relata.rl.internal.collect.RolloutSettings;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.StepRecord;
import io.relata.rl.internal.collect.TaskSampler;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdvantagesTest {
  private static StepRecord step(double value, double reward, Status status, int group) {
    return new StepRecord(
        null, new Likelihood(new double[0], 0, value), reward, 0.9, status, group);
  }

  @Test
  void aTerminationIgnoresWhatFollowsAndATruncationBootstraps() {
    // deltas: 1 + 0.9 * 3 - 2 = 1.7, and then 4 - 3 = 1 or 4 + 0.9 * 10 - 3 = 10.
    Segment terminated =
        new Segment(
            List.of(step(2, 1, Status.RUNNING, 0), step(3, 4, Status.TERMINATED, 0)), 10, null);
    Segment truncated =
        new Segment(
            List.of(step(2, 1, Status.RUNNING, 0), step(3, 4, Status.TRUNCATED, 0)), 10, null);
    assertThat(terminated.advantages(0.5))
        .containsExactly(new double[] {1.7 + 0.45 * 1, 1}, within(1e-12));
    assertThat(truncated.advantages(0.5))
        .containsExactly(new double[] {1.7 + 0.45 * 10, 10}, within(1e-12));
  }

  private static ActorCritic criticIn(double unit) {
    ActorCritic network = Agent.create(Keys.MODEL, NetworkConfig.defaults()).actorCritic();
    network.observeTargets(List.of(), Stats.of(-unit, unit));
    assertThat(network.valueUnit()).isCloseTo(unit, within(1e-6));
    return network;
  }

  @Test
  void vTraceAgreesWithAWorkedExample() {
    // deltas: 1.7, 4 + 0.9 * 5 - 3 = 5.5 and 2 + 0.9 * 10 - 5 = 6. The ratio 2 counts as 1.
    Segment segment =
        new Segment(
            List.of(
                step(2, 1, Status.RUNNING, 0),
                step(3, 4, Status.RUNNING, 0),
                step(5, 2, Status.RUNNING, 0)),
            10,
            null);
    double[] ratios = {0.5, 2, 0.25};
    assertThat(segment.advantages(1, step -> ratios[step]))
        .containsExactly(new double[] {3.9325, 6.85, 1.5}, within(1e-12));
  }

  @Test
  void vTraceEqualsGaeUntilTheWeightsChange() {
    Agent agent = Agent.create(Keys.MODEL, NetworkConfig.defaults());
    Ppo ppo = new Ppo(PpoConfig.defaults());
    ppo.train(agent, () -> new Keys(3, 1), Budget.steps(200));
    List<Segment> segments =
        new Collector(
                agent.actorCritic(),
                new TaskSampler(new EnvironmentFactory(List.of(seed -> new Keys(3, 1)), false)),
                Demonstrator.NONE,
                new RolloutSettings(2, 20, 0.9),
                progress -> 0,
                false,
                0)
            .collect(40, 40, 0, AdvantageEstimator.PLAIN, () -> false)
            .segments();
    Rollout rollout =
        new Rollout(new RawRollout(segments, Map.of(), List.of(), 0, 0), 1, agent.actorCritic());
    Function<Batch<Sample>, double[]> aims =
        samples ->
            samples.steps().stream()
                .flatMapToDouble(
                    sample ->
                        DoubleStream.of(
                            sample.advantage(), sample.target(), sample.logProbability()))
                .toArray();
    double[] gae = aims.apply(rollout.samples(0.8));

    assertThat(aims.apply(rollout.vTraceSamples(0.8))).containsExactly(gae, within(1e-5));
    ppo.train(agent, () -> new Keys(3, 1), Budget.steps(200));
    assertThat(aims.apply(rollout.vTraceSamples(0.8))[2]).isNotCloseTo(gae[2], within(1e-4));
  }

  @Test
  void anInstanceThatEarnsNothingPullsOnTheCriticNoHarderThanAFewOthers() {
    List<Segment> segments =
        IntStream.range(0, 10)
            .mapToObj(i -> new Segment(List.of(step(1e-5 * i, 0, Status.TERMINATED, 0)), 0, null))
            .toList();
    double unit = 50;

    assertThat(
            new Rollout(new RawRollout(segments, Map.of(), List.of(), 0, 0), 1, criticIn(unit))
                .samples(0.5)
                .steps())
        .map(
            sample -> unit * (sample.value() - sample.target()) / Math.pow(sample.targetScale(), 2))
        .allMatch(pull -> pull < 10)
        .anyMatch(pull -> pull > 1);
  }

  @Test
  void anInstanceWithLargeRewardsWeighsNoMoreThanOneWithSmallOnes() {
    List<Segment> segments = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      segments.add(new Segment(List.of(step(0, 0.01 * i, Status.TERMINATED, 0)), 0, null));
      segments.add(new Segment(List.of(step(0, 10_000.0 * i, Status.TERMINATED, 1)), 0, null));
    }
    List<Sample> samples =
        new Rollout(new RawRollout(segments, Map.of(), List.of(), 0, 0), 1, criticIn(0))
            .samples(0.5)
            .steps();
    for (int i = 0; i < 10; i++) {
      Sample small = samples.get(2 * i);
      Sample large = samples.get(2 * i + 1);
      assertThat(large.target()).isCloseTo(1e6 * small.target(), within(1e-6));
      assertThat(large.advantage()).isCloseTo(small.advantage(), within(1e-9)).isNotZero();
      assertThat(large.targetScale()).isCloseTo(1e6 * small.targetScale(), within(1e-6));
    }
  }

  @Test
  void theCollectorCutsAtEpisodesAndBootstrapsFromTheLastObservation() {
    Observation first = new Keys(2, 1).reset(0);
    Observation last =
        new Keys(5, 1).reset(0).withLegality(Legality.oneAtATime().where(action -> false));
    Supplier<Environment> cutShort =
        () ->
            new Environment() {
              @Override
              public Observation reset(long seed) {
                return first;
              }

              @Override
              public Step step(Action action) {
                return Step.truncated(last, 1, "cut");
              }

              @Override
              public double discount() {
                return 0.5;
              }
            };
    Agent agent = Agent.create(Keys.MODEL, NetworkConfig.defaults());
    new Ppo(PpoConfig.defaults()).train(agent, () -> new Keys(3, 1), Budget.steps(200));
    ActorCritic network = agent.actorCritic();
    double lastValue = network.values(List.of(network.input(last, null)))[0];

    List<Segment> segments =
        new Collector(
                network,
                new TaskSampler(new EnvironmentFactory(List.of(seed -> cutShort.get()), false)),
                Demonstrator.NONE,
                new RolloutSettings(2, 3, 0.9),
                progress -> 0,
                false,
                0)
            .collect(6, 6, 0, AdvantageEstimator.PLAIN, () -> false)
            .segments();

    assertThat(segments)
        .hasSize(6)
        .allSatisfy(
            segment -> {
              StepRecord only = Iterables.getOnlyElement(segment.transitions());
              assertThat(only.value()).isNotCloseTo(lastValue, within(1e-4));
              assertThat(segment.advantages(1)[0])
                  .isCloseTo(1 + 0.5 * lastValue - only.value(), within(1e-5));
            });
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aTruncationAtTheHorizonIsTerminal(boolean saysNoStepIsLeft) {
    Observation endless = new Keys(2, 1).reset(0);
    Environment gymnasium =
        new Environment() {
          @Override
          public Observation reset(long seed) {
            return endless.withStepsLeft(1);
          }

          @Override
          public Step step(Action action) {
            return Step.truncated(
                saysNoStepIsLeft ? endless.withStepsLeft(0) : endless, 1, "time is up");
          }
        };
    Collector collector =
        new Collector(
            Agent.create(Keys.MODEL, NetworkConfig.defaults()).actorCritic(),
            new TaskSampler(new EnvironmentFactory(List.of(seed -> gymnasium), false)),
            Demonstrator.NONE,
            new RolloutSettings(1, 1, 1),
            progress -> 0,
            false,
            0);

    assertThat(
            collector
                .collect(1, 1, 0, AdvantageEstimator.PLAIN, () -> false)
                .segments()
                .get(0)
                .transitions()
                .get(0)
                .status())
        .isEqualTo(Status.TERMINATED);
  }
}

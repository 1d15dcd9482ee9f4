package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PpoTest {
  private static final PpoConfig SMALL =
      PpoConfig.builder().rolloutSteps(16).minibatchSize(64).build();

  private static Agent agent() {
    return Agent.create(Keys.MODEL, NetworkConfig.defaults().withLayers(2));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 10_000})
  void solvesARelationalTaskAtAnyRewardScaleAndCarriesOverToThreeTimesTheObjects(double stake) {
    Agent agent = agent();
    new Ppo(SMALL)
        .train(
            agent,
            Tasks.generated(random -> new Keys(random.nextInt(2, 5), stake)),
            Budget.steps(5000));
    assertThat(Evaluation.run(agent, () -> new Keys(12, 1), 100, 9).mean()).isGreaterThan(0.95);
    assertThat(agent.decide(new Keys(3, stake).reset(1), Choice.GREEDY, new Random(0)).value())
        .isCloseTo(stake, withinPercentage(20));
  }

  @Test
  void theSameSeedAndStepsGiveTheSameRun() {
    LongFunction<float[]> run =
        seed -> {
          Agent agent = agent();
          assertThat(
                  new Ppo(SMALL)
                      .withSeed(seed)
                      .train(agent, () -> new Keys(3, 1), Budget.steps(601))
                      .steps())
              .isEqualTo(601);
          return agent.actorCritic().weights().values();
        };
    assertThat(run.apply(7)).isEqualTo(run.apply(7)).isNotEqualTo(run.apply(8));
  }

  @Test
  void aCallbackCanStopTheRun() {
    List<Metrics> seen = new ArrayList<>();
    Callback twoRounds =
        new Callback() {
          @Override
          public void onUpdate(Metrics metrics) {
            seen.add(metrics);
          }

          @Override
          public boolean shouldStop() {
            return seen.size() == 2;
          }
        };
    new Ppo(SMALL).withCallback(twoRounds).train(agent(), () -> new Keys(3, 1), Budget.minutes(60));
    assertThat(seen).map(Metrics::steps).containsExactly(256L, 512L);
    assertThat(seen.get(0).values())
        .containsKeys("meanReturn", "kl", "clipFraction", "entropy", "explainedVariance");
  }

  @Test
  void theTargetKlEndsAnUpdateEarly() {
    DoubleUnaryOperator updates =
        target ->
            new Ppo(
                    PpoConfig.builder()
                        .rolloutSteps(16)
                        .epochs(10)
                        .minibatchSize(64)
                        .targetKl(target)
                        .build())
                .train(agent(), () -> new Keys(3, 1), Budget.steps(256))
                .values()
                .get("updates");
    assertThat(updates.applyAsDouble(0)).isEqualTo(40);
    assertThat(updates.applyAsDouble(1e-4)).isLessThan(20);
  }

  @Test
  void divergenceStopsTheRunAndKeepsAWorkingAgent() {
    Agent agent = agent();
    Learner reckless =
        new Ppo(PpoConfig.builder().rolloutSteps(16).learningRate(1e30).targetKl(0).build());
    assertThatThrownBy(() -> reckless.train(agent, () -> new Keys(3, 1), Budget.steps(5000)))
        .isInstanceOf(DivergedException.class)
        .hasMessageContaining("not finite");
    assertThat(agent.probabilities(new Keys(3, 1).reset(0)).values()).allMatch(p -> p > 0.1);
  }

  @Test
  void oneEnvironmentHandedOutTwiceIsRefused() {
    Keys only = new Keys(3, 1);
    assertThatThrownBy(() -> new Ppo(SMALL).train(agent(), () -> only, Budget.steps(100)))
        .hasMessageContaining("the same environment twice");
  }

  @Test
  void evaluationGivesTheMeanAndItsStandardError() {
    assertThat(Returns.of(1, 3, 5, 7)).isEqualTo(new Returns(4, 4, Math.sqrt(20.0 / 3 / 4)));
    Returns random = Evaluation.run(Policy.random(), () -> new Keys(3, 1), 2000, 1);
    assertThat(random.mean()).isCloseTo(0.25, within(4 * random.standardError()));
  }

  @Test
  void anUnboundedActionIsLearnedRightUpToACliffWhereTheRewardOverflows() {
    BaseModel model = BaseModel.builder().action("push", Range.REAL, Value.of(0.0)).build();
    Observation only = Observation.of(model, State.empty()).withLegality(Legality.unlimited());
    Supplier<Environment> cliff =
        () ->
            new Environment() {
              @Override
              public Observation reset(long seed) {
                return only;
              }

              @Override
              public Step step(Action action) {
                double push = action.getOrDefault(Grounding.of("push"), Value.of(0.0)).asDouble();
                return Step.terminated(
                    only,
                    push < 50 ? push : -Math.exp(20 * push - 1000) - Math.exp(15 * push - 100));
              }
            };
    Agent agent = Agent.create(model, NetworkConfig.defaults().withLayers(1));
    List<Double> overflows = new ArrayList<>();
    new Ppo(SMALL)
        .withCallback(metrics -> overflows.add(metrics.values().get("overflows")))
        .train(agent, cliff, Budget.steps(40_000));
    assertThat(overflows).anyMatch(count -> count > 0);
    assertThat(Evaluation.run(agent.choosing(Choice.GREEDY), cliff, 1, 0).mean())
        .isBetween(10.0, 50.0);
  }
}

package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Maps;
import com.google.common.util.concurrent.Uninterruptibles;
import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.rl.learning.Collecting;
import io.relata.rl.learning.LearnerProvider;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TeamTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("field")
          .type("robot")
          .bool("ripe", "robot")
          .action("pick", "field", "robot")
          .build();
  private static final int ROBOTS = 40;

  /** A robot earns 1 a step later if it picks just when its fruit is ripe. */
  private static final class Orchard implements Environment {
    private final List<String> robots = IntStream.range(0, ROBOTS).mapToObj(i -> "r" + i).toList();
    private final BaseGroundedModel instance =
        BaseGroundedModel.builder(MODEL).objects("field", "f").objects("robot", robots).build();
    private final UnaryOperator<Step> told;
    private RandomGenerator random;
    private Observation observation;
    private Map<String, Double> owed;

    Orchard(UnaryOperator<Step> told) {
      this.told = told;
    }

    @Override
    public Observation reset(long seed) {
      random = new SplittableRandom(seed);
      owed = Maps.toMap(robots, robot -> 0.0);
      return observe(3);
    }

    private Observation observe(int stepsLeft) {
      Facts.Builder<State> facts = State.builder();
      robots.stream()
          .filter(robot -> random.nextBoolean())
          .forEach(robot -> facts.add("ripe", robot));
      observation =
          Observation.of(instance, facts.build())
              .withLegality(Legality.unlimited())
              .withStepsLeft(stepsLeft);
      return observation;
    }

    @Override
    public Step step(Action action) {
      Map<String, Double> paid = owed;
      owed =
          Maps.toMap(
              robots,
              robot ->
                  action.holds("pick", "f", robot) == observation.facts().holds("ripe", robot)
                      ? 1.0
                      : 0.0);
      double sum = paid.values().stream().mapToDouble(Double::doubleValue).sum();
      return told.apply(
          Step.of(observe(observation.stepsLeft().orElseThrow() - 1), sum).withObjectRewards(paid));
    }
  }

  private static Agent trained(Advantages advantages, int threads, UnaryOperator<Step> told) {
    Agent agent = Agent.create(MODEL, NetworkConfig.defaults().withLayers(1));
    agent.computeOn(Compute.defaults().withThreads(threads));
    Metrics end =
        new Ppo(
                PpoConfig.builder()
                    .environments(2)
                    .rolloutSteps(6)
                    .epochs(4)
                    .advantages(advantages)
                    .build())
            .train(agent, () -> new Orchard(told), Budget.steps(305));
    assertThat(end.steps()).isEqualTo(305);
    return agent;
  }

  /** From 0.5 by chance to 1. */
  private static double shareRight(Agent agent) {
    agent.setChoice(Choice.SAMPLE);
    return Evaluation.run(agent, () -> new Orchard(step -> step), 10, 0).mean() / (2 * ROBOTS);
  }

  @ParameterizedTest
  @EnumSource(Advantages.class)
  void rewardsByObjectTeachWhatTheirSumDoesNot(Advantages advantages) {
    assertThat(shareRight(trained(advantages, 1, step -> step))).isGreaterThan(0.85);
    assertThat(shareRight(trained(advantages, 1, step -> step.withReward(step.reward()))))
        .isLessThan(0.7);
  }

  @Test
  void collectingAheadDoesNotDependOnTheThreads() {
    assertThat(trained(Advantages.VTRACE, 3, step -> step).actorCritic().weights().values())
        .isEqualTo(trained(Advantages.VTRACE, 1, step -> step).actorCritic().weights().values());
  }

  @Test
  void theNextRolloutIsPlayedWhileTheLearnerUpdates() {
    Semaphore steps = new Semaphore(0);
    LearnerProvider<PpoConfig> waiter =
        new LearnerProvider<>() {
          @Override
          public String name() {
            return "waiter";
          }

          @Override
          public PpoConfig defaults() {
            return PpoConfig.defaults();
          }

          @Override
          public Collecting collecting(PpoConfig config) {
            return Collecting.of(1, 5, 1).ahead();
          }

          @Override
          public Update begin(PpoConfig config, Setup setup) {
            return round -> {
              round.collect();
              if (round.progress() == 0) {
                assertThat(
                        Uninterruptibles.tryAcquireUninterruptibly(
                            steps, 10, Duration.ofMinutes(1)))
                    .isTrue();
              }
            };
          }
        };
    new Learner(waiter, PpoConfig.defaults())
        .train(
            Agent.create(MODEL, NetworkConfig.defaults()),
            () ->
                new Orchard(
                    step -> {
                      steps.release();
                      return step;
                    }),
            Budget.steps(10));
  }

  @Test
  void aRewardForNoObjectIsRefusedAlsoFromTheThreadThatCollectsAhead() {
    AtomicInteger steps = new AtomicInteger();
    UnaryOperator<Step> slip =
        step -> steps.incrementAndGet() < 20 ? step : step.withObjectRewards(Map.of("rr1", 1.0));
    assertThatThrownBy(() -> trained(Advantages.VTRACE, 1, slip))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("'rr1', which is no object");
  }
}

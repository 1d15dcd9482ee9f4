package io.relata.rl;

import static com.google.common.base.Preconditions.checkState;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.policy.Agent;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedBaselineTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("job")
          .real("time", "job")
          .real("ready", "job")
          .action("run", "job")
          .build();

  @TempDir Path folder;

  /**
   * Jobs run in turn. The end costs the sum of their finishing times, and a toll that no one sees.
   */
  private static final class Queue implements Environment {
    private final Map<String, Integer> waiting = new TreeMap<>();
    private final BaseGroundedModel instance;
    private final boolean paysAtOnce;
    private double clock;
    private double owed;

    Queue(int jobs, boolean paysAtOnce) {
      this.paysAtOnce = paysAtOnce;
      instance =
          BaseGroundedModel.builder(MODEL)
              .objects("job", IntStream.range(0, jobs).mapToObj(job -> "j" + job).toList())
              .build();
    }

    @Override
    public Observation reset(long seed) {
      RandomGenerator random = new SplittableRandom(seed);
      instance.objects().forEach(job -> waiting.put(job, random.nextInt(1, 100)));
      clock = 0;
      owed = random.nextInt(100_000_000);
      return observe();
    }

    @Override
    public Step step(Action action) {
      clock += waiting.remove(Iterables.getOnlyElement(action.keySet()).arguments().get(0));
      owed += paysAtOnce ? 0 : clock;
      double reward = paysAtOnce ? -clock : 0;
      return waiting.isEmpty()
          ? Step.terminated(observe(), reward - owed)
          : Step.of(observe(), reward);
    }

    private Observation observe() {
      Facts.Builder<State> facts = State.builder();
      waiting.forEach(
          (job, time) -> facts.set("time", (double) time, job).set("ready", clock + time, job));
      return Observation.of(instance, facts.build())
          .withOneOf(waiting.keySet().stream().map(job -> Grounding.of("run", job)).toList());
    }
  }

  private static Learner learner(CoachConfig.Part... without) {
    return new Ppo(PpoConfig.defaults())
        .withCoach(CoachConfig.builder().without(without).build())
        .withNotes(note -> {});
  }

  private static Agent trained(Learner learner, boolean paysAtOnce, int steps, int threads) {
    Agent agent = Agent.create(MODEL, NetworkConfig.defaults().withLayers(1));
    agent.computeOn(Compute.defaults().withThreads(threads));
    Metrics last = learner.train(agent, () -> new Queue(12, paysAtOnce), Budget.steps(steps));
    assertThat(last.steps()).isEqualTo(steps);
    return agent;
  }

  private static double regret(Agent agent, int jobs) {
    Policy shortestFirst =
        (observation, random) ->
            observation.facts().entrySet().stream()
                .filter(fact -> fact.getKey().predicate().equals("time"))
                .min(Comparator.comparingDouble(fact -> fact.getValue().asDouble()))
                .map(fact -> Action.of("run", fact.getKey().arguments().get(0)))
                .orElseThrow();
    return Evaluation.run(shortestFirst, () -> new Queue(jobs, false), 30, 1).mean()
        - Evaluation.run(agent, () -> new Queue(jobs, false), 30, 1).mean();
  }

  @Test
  void anInstancesOwnLevelDoesNotHideWhatTheChoicesWereWorth() {
    // Without it, the order that is learned is a matter of luck, so one seed may get it right.
    assertThat(regrets(learner())).allMatch(regret -> regret < 20);
    assertThat(regrets(learner(CoachConfig.Part.SHARED_BASELINE))).anyMatch(regret -> regret > 20);
  }

  private static DoubleStream regrets(Learner learner) {
    return IntStream.rangeClosed(1, 4)
        .mapToDouble(seed -> regret(trained(learner.withSeed(seed), false, 12_000, 1), 12));
  }

  @Test
  void aRawTimeIsMeasuredFromItsStatesMean() {
    JsonNode numbers =
        trained(learner(), false, 3000, 1).actorCritic().snapshot().inputScales().get("numbers");
    assertThat(numbers.at("/ready/clockSpread").asDouble()).isBetween(20.0, 35.0);
    assertThat(numbers.at("/time/clockSpread").asDouble()).isZero();
  }

  @Test
  void aProblemThatPaysOnTheWayIsLeftToTheCritic() {
    assertThat(trained(learner(), true, 2048, 1).actorCritic().weights().values())
        .isEqualTo(
            trained(learner(CoachConfig.Part.SHARED_BASELINE), true, 2048, 1)
                .actorCritic()
                .weights()
                .values());
  }

  @Test
  void aKilledRunEndsWithTheSameAgentOnAnyThreads() {
    Learner saving = learner().withCheckpoints(folder, 1000);
    Callback kill = metrics -> checkState(metrics.steps() < 3000, "killed");
    assertThatThrownBy(() -> trained(saving.withCallback(kill), false, 5000, 1))
        .hasMessage("killed");
    assertThat(trained(saving, false, 5000, 3).actorCritic().weights().values())
        .isEqualTo(trained(learner(), false, 5000, 1).actorCritic().weights().values());
  }
}

package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import io.relata.gnn.NetworkConfig;
import io.relata.policy.Agent;
import io.relata.rl.learning.Adam;
import io.relata.rl.learning.Batch;
import io.relata.rl.learning.Candidates;
import io.relata.rl.learning.Network;
import io.relata.rl.learning.ReplayBuffer;
import io.relata.rl.learning.Rollout;
import io.relata.rl.learning.Sample;
import io.relata.rl.learning.Scores;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Transition;
import io.relata.rl.learning.Update;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The interface for learners, as a user meets it. */
class OwnLearnerTest {
  @TempDir Path folder;

  private static Agent agent() {
    return Agent.create(Keys.MODEL, NetworkConfig.defaults().withLayers(1));
  }

  private static Metrics train(Function<Setup, Update> start) {
    return Script.of(start).train(agent(), () -> new Keys(3, 1), Budget.steps(64));
  }

  /** Uses one of each thing that a setup makes, and each changes the agent. */
  private static Update keeper(Setup setup) {
    double[] rounds = setup.newNumbers(1);
    Network critic = setup.newNetwork(0);
    Adam actorOptimiser = setup.newAdam(setup.network());
    Adam criticOptimiser = setup.newAdam(critic);
    ReplayBuffer<Transition> steps = setup.newTransitionBuffer(50);
    ReplayBuffer<List<Sample>> samples = setup.newSampleBuffer(50);
    return round -> {
      Rollout rollout = round.collect();
      rollout.transitions().steps().forEach(steps::add);
      rollout.samples(1).sequences().forEach(samples::add);
      Random random = new Random(round.seed());
      Batch<Sample> old = Batch.ofSequences(samples.draw(8, random));
      critic.adaptValues(old);
      criticOptimiser.step(
          critic.gradient(
              old, (sample, scores, slopes) -> slopes.byValue(scores.value() - sample.target())),
          0.01,
          1);
      Batch<Transition> replayed = Batch.of(steps.draw(8, random));
      List<Scores> judged = critic.scores(replayed);
      actorOptimiser.step(
          setup
              .network()
              .gradient(
                  replayed,
                  (step, scores, slopes) ->
                      slopes.byLogProbability(judged.get(scores.index()).value() - step.reward())),
          0.01 / rounds[0]++,
          1);
    };
  }

  @Test
  void allThatItsSetupMadeComesBackFromACheckpoint() {
    Learner learner = Script.of(OwnLearnerTest::keeper);
    Agent straight = agent();
    learner.train(straight, () -> new Keys(3, 1), Budget.steps(192));

    learner.withCheckpoints(folder, 1000).train(agent(), () -> new Keys(3, 1), Budget.steps(96));
    Agent resumed = agent();
    learner.withCheckpoints(folder, 1000).train(resumed, () -> new Keys(3, 1), Budget.steps(192));

    assertThat(resumed.actorCritic().weights().values())
        .isEqualTo(straight.actorCritic().weights().values())
        .isNotEqualTo(agent().actorCritic().weights().values());
  }

  @Test
  void theScoresAreThoseOfTheRolloutUntilTheWeightsChange() {
    train(
        setup ->
            round -> {
              Batch<Transition> batch = round.collect().transitions();
              for (Scores scores : setup.network().scores(batch)) {
                Transition step = batch.steps().get(scores.index());
                Candidates keys = Iterables.getOnlyElement(scores.candidates());
                assertThat(keys.size()).as("three keys and the no-op").isEqualTo(4);
                assertThat(scores.logProbability())
                    .isCloseTo(step.logProbability(), within(1e-6))
                    .isCloseTo(Math.log(keys.probability(keys.drawn())), within(1e-9));
                assertThat(scores.entropy()).isCloseTo(step.entropy(), within(1e-6));
              }
              assertThat(setup.network().nextValues(batch)).hasSize(32).containsOnly(0);
            });
  }

  @Test
  void reportsBecomeMetricsAndReplaceNone() {
    Metrics last =
        train(
            setup ->
                round -> {
                  round.collect();
                  DoubleStream.of(1, Double.NaN, 2).forEach(value -> round.report("mine", value));
                  round.report("episodes", -1);
                });
    assertThat(last.values()).containsEntry("mine", 1.5).containsEntry("episodes", 32.0);
  }

  @Test
  void mistakesThatWouldSpoilARunInSilenceAreNamed() {
    assertThatThrownBy(() -> train(setup -> round -> {}))
        .hasMessageContaining("must call collect()");
    assertThatThrownBy(
            () -> train(setup -> round -> List.of(round.collect(), round.collect()).size()))
        .hasMessageContaining("called it twice");
    assertThatThrownBy(() -> train(setup -> round -> setup.newAdam(setup.network())))
        .hasMessageContaining("in begin()");
    assertThatThrownBy(
            () ->
                train(
                    setup ->
                        round ->
                            setup
                                .network()
                                .gradient(
                                    round.collect().transitions(),
                                    (step, scores, slopes) -> slopes.byValue(1))))
        .hasMessageContaining("adaptValues()");
  }

  @Test
  void aCopyKeepsItsClassAndLeavesTheOriginal() {
    Learner plain = new Ppo(PpoConfig.builder().rolloutSteps(2).build());
    List<Metrics> seen = new ArrayList<>();
    assertThat(plain.withCallback(seen::add)).isInstanceOf(Ppo.class);
    plain.train(agent(), () -> new Keys(3, 1), Budget.steps(32));
    assertThat(seen).isEmpty();
  }
}

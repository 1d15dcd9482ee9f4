package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.gnn.NetworkConfig;
import io.relata.policy.Agent;
import io.relata.rl.learning.Adam;
import io.relata.rl.learning.Collecting;
import io.relata.rl.learning.LearnerProvider;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ImitationLossTest {
  /** A learner with no loss of its own, so that only the demonstrations can teach it. */
  private static final class Idle implements LearnerProvider<PpoConfig> {
    @Override
    public String name() {
      return "idle";
    }

    @Override
    public PpoConfig defaults() {
      return PpoConfig.defaults();
    }

    @Override
    public Collecting collecting(PpoConfig config) {
      return Collecting.of(16, 16, 1);
    }

    @Override
    public Update begin(PpoConfig config, Setup setup) {
      Adam adam = setup.newAdam(setup.network());
      return round ->
          adam.step(
              setup.network().gradient(round.collect().transitions(), (step, scores, slopes) -> {}),
              0.03,
              1);
    }
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "1, 1"})
  void anyLearnerImitatesWhatASearchFinds(double weight, double earned) {
    Agent agent = Agent.create(Lock.MODEL, NetworkConfig.defaults().withLayers(1).withWidth(8));
    new Learner(new Idle(), PpoConfig.defaults())
        .withCoach(CoachConfig.builder().imitationWeight(weight).weightDecay(0).build())
        .train(agent, () -> new Lock(16), Budget.steps(30_000));

    assertThat(Evaluation.run(agent, () -> new Lock(16), 10, 0).mean()).isEqualTo(earned);
  }
}

package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.math.Stats;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.policy.Agent;
import io.relata.rl.internal.advantages.ControlVariate;
import io.relata.rl.internal.collect.AdvantageEstimator;
import io.relata.rl.internal.collect.Collector;
import io.relata.rl.internal.collect.Demonstrator;
import io.relata.rl.internal.collect.RolloutSettings;
import io.relata.rl.internal.collect.StepRecord;
import io.relata.rl.internal.collect.TaskSampler;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ControlVariateTest {
  private static final BaseModel MODEL = BaseModel.builder().bool("heads").action("wait").build();
  private static final BaseGroundedModel INSTANCE = BaseGroundedModel.builder(MODEL).build();

  /** A coin is tossed in the first step, and heads earn 1 in the second. */
  private static final class Coin implements CopyableEnvironment {
    private long seed;
    private int stepsLeft;
    private boolean heads;

    @Override
    public Observation reset(long newSeed) {
      seed = newSeed;
      stepsLeft = 2;
      heads = false;
      return observe();
    }

    @Override
    public Step step(Action action) {
      double reward = heads ? 1 : 0;
      heads = --stepsLeft == 1 && new SplittableRandom(seed).nextBoolean();
      return Step.of(observe(), reward);
    }

    @Override
    public Coin copy(long newSeed) {
      Coin copy = new Coin();
      copy.seed = newSeed;
      copy.stepsLeft = stepsLeft;
      copy.heads = heads;
      return copy;
    }

    private Observation observe() {
      return Observation.of(INSTANCE, heads ? State.builder().add("heads").build() : State.empty())
          .withStepsLeft(stepsLeft);
    }
  }

  /** The returns that a learner is given, from an agent whose critic knows the game. */
  private static Stats returns(Agent agent, AdvantageEstimator estimator) {
    Collector collector =
        new Collector(
            agent.actorCritic(),
            new TaskSampler(new EnvironmentFactory(List.of(seed -> new Coin()), false)),
            Demonstrator.NONE,
            new RolloutSettings(1, 2, 1),
            progress -> 0,
            false,
            0);
    return Stats.of(
        collector.collect(4000, 4000, 0, estimator, () -> false).segments().stream()
            .mapToDouble(
                episode -> episode.transitions().stream().mapToDouble(StepRecord::reward).sum()));
  }

  @Test
  void returnsKeepTheirMeanAndLoseMostOfTheirVariance() {
    Agent agent = Agent.create(MODEL, NetworkConfig.defaults().withLayers(1));
    new Ppo(PpoConfig.builder().rolloutSteps(16).build())
        .train(agent, Coin::new, Budget.steps(5000));

    Stats plain = returns(agent, AdvantageEstimator.PLAIN);
    Stats evened =
        returns(agent, new ControlVariate(AdvantageEstimator.PLAIN, agent.actorCritic(), 3));

    assertThat(plain.populationVariance()).isCloseTo(0.25, within(0.01));
    assertThat(evened.mean()).isCloseTo(0.5, within(0.02));
    assertThat(evened.populationVariance()).isCloseTo(0.25 / 4, within(0.01));
  }
}

package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.policy.Agent;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class WaitingTest {
  private static final BaseModel MODEL = BaseModel.builder().real("luck").action("bet").build();
  private static final BaseGroundedModel TABLE = BaseGroundedModel.builder(MODEL).build();

  private final AtomicInteger waiting = new AtomicInteger();
  private final AtomicInteger mostWaiting = new AtomicInteger();

  /** Its episodes differ in length. */
  private final class Betting implements Environment {
    private final long nanos;
    private RandomGenerator random = new SplittableRandom(0);
    private double luck;

    Betting(long nanos) {
      this.nanos = nanos;
    }

    @Override
    public Observation reset(long seed) {
      random = new SplittableRandom(seed);
      return observe();
    }

    @Override
    public Step step(Action action) {
      mostWaiting.accumulateAndGet(waiting.incrementAndGet(), Math::max);
      LockSupport.parkNanos(nanos);
      waiting.decrementAndGet();
      double reward = action.isEmpty() ? 0 : luck;
      return random.nextInt(5) == 0
          ? Step.terminated(observe(), reward)
          : Step.of(observe(), reward);
    }

    private Observation observe() {
      luck = random.nextGaussian();
      return Observation.of(TABLE, State.builder().set("luck", luck).build());
    }
  }

  private float[] trained(long nanos) {
    Agent agent = Agent.create(MODEL, NetworkConfig.defaults().withLayers(1));
    agent.computeOn(Compute.defaults().withThreads(1));
    new Ppo(PpoConfig.builder().rolloutSteps(8).build())
        .train(agent, () -> new Betting(nanos), Budget.steps(512));
    return agent.actorCritic().weights().values();
  }

  @Test
  void trainingWaitsForManyAtOnceAndEndsWithTheSameAgent() {
    float[] quick = trained(0);
    assertThat(mostWaiting).hasValue(1);
    assertThat(trained(10_000_000)).isEqualTo(quick);
    assertThat(mostWaiting).hasValueGreaterThan(4);
  }

  @Test
  void soDoesEvaluationWithTheSameReturns() {
    Returns quick = Evaluation.run(Policy.random(), () -> new Betting(0), 130, 1);
    assertThat(mostWaiting).hasValue(1);
    assertThat(Evaluation.run(Policy.random(), () -> new Betting(10_000_000), 130, 1))
        .isEqualTo(quick);
    assertThat(mostWaiting).hasValueGreaterThan(4);
  }

  @Test
  void anEvaluationCanBeEndedEarly() {
    assertThat(
            Evaluation.measure(
                Policy.random(), () -> new Betting(0), 100, 1, 1000, played -> played < 20))
        .isEqualTo(Evaluation.run(Policy.random(), () -> new Betting(0), 32, 1));
  }
}

package io.relata.rl;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Recurrence;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.policy.Agent;
import io.relata.policy.GraphConfig;
import io.relata.wrappers.StateFilter;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RecallTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .partiallyObserved()
          .type("cup")
          .bool("Ball", "cup")
          .action("lift", "cup")
          .build();

  /**
   * The ball shows at the first step only. Then one more cup appears each step, and the last step
   * counts.
   */
  private static final class Cups implements Environment {
    private static final int STEPS = 4;

    private String ball;
    private int step;

    @Override
    public Observation reset(long seed) {
      ball = "c" + new SplittableRandom(seed).nextInt(3);
      step = 0;
      return observe(State.builder().add("Ball", ball).build());
    }

    @Override
    public Step step(Action action) {
      step++;
      return Step.of(observe(State.empty()), step == STEPS && action.holds("lift", ball) ? 1 : 0);
    }

    private Observation observe(State facts) {
      // Newest first, so that no cup keeps its index.
      List<String> cups =
          Lists.reverse(IntStream.range(0, 3 + step).mapToObj(i -> "c" + i).toList());
      return Observation.of(BaseGroundedModel.builder(MODEL).objects("cup", cups).build(), facts)
          .withStepsLeft(STEPS - step);
    }
  }

  private static Agent agent(Recurrence memory) {
    // Without the last action, which a memoryless agent could use as a note to itself.
    GraphConfig graph = GraphConfig.defaults(MODEL).withFilters(StateFilter.dropFalse());
    return Agent.create(MODEL, NetworkConfig.defaults().withLayers(1).withMemory(memory), graph, 0);
  }

  private static double success(Agent agent) {
    return Evaluation.run(agent, Cups::new, 200, 1).mean();
  }

  private static double successOf(Recurrence memory, Learner learner) {
    Agent agent = agent(memory);
    learner.train(agent, Cups::new, Budget.steps(10_000));
    return success(agent);
  }

  @Test
  void onlyTheRecurrentAgentFindsTheBall() {
    Learner ppo = new Ppo(PpoConfig.builder().rolloutSteps(16).minibatchSize(64).build());
    assertThat(successOf(Recurrence.AUTO, ppo)).isGreaterThan(0.95);
    assertThat(successOf(Recurrence.OFF, ppo)).isLessThan(0.45);
  }

  @Test
  void softActorCriticTrainsTheMemoryToo() {
    Agent agent = Agent.create(MODEL, NetworkConfig.defaults().withLayers(1));
    float[] before = agent.actorCritic().weights().values().clone();
    new Sac(SacConfig.defaults()).train(agent, Cups::new, Budget.steps(512));

    assertThat(agent.actorCritic().weights().entries())
        .filteredOn(entry -> entry.name().contains("Memory"))
        .isNotEmpty()
        .noneMatch(
            entry ->
                Arrays.equals(
                    before,
                    entry.offset(),
                    entry.offset() + entry.size(),
                    agent.actorCritic().weights().values(),
                    entry.offset(),
                    entry.offset() + entry.size()));
  }

  @Test
  void softActorCriticFindsTheBallAndKeepsIt() {
    for (int seed = 0; seed < Integer.getInteger("seeds", 1); seed++) {
      assertThat(successOf(Recurrence.AUTO, new Sac(SacConfig.defaults()).withSeed(seed)))
          .as("seed %d", seed)
          .isGreaterThan(0.9);
    }
  }
}

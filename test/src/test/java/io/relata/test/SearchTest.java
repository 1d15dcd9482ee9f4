package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.planning.Planner;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Imitation;
import io.relata.rl.ImitationConfig;
import io.relata.rl.Tasks;
import io.relata.wrappers.Wrappers;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class SearchTest {
  private static final BaseModel MODEL =
      BaseModel.builder().integer("depth").action("dig").action("sell").build();

  /**
   * Selling earns 1 and starts over; three digs in a row earn 10. Every reward has noise that
   * drowns both.
   */
  private static final class Mine implements CopyableEnvironment {
    private static final BaseGroundedModel INSTANCE = BaseGroundedModel.builder(MODEL).build();

    private RandomGenerator random;
    private int depth;
    private int stepsLeft;
    private final int start;

    Mine() {
      this(0);
    }

    Mine(int start) {
      this.start = start;
    }

    @Override
    public Observation reset(long seed) {
      random = new SplittableRandom(seed);
      depth = start;
      stepsLeft = 6;
      return observe();
    }

    @Override
    public Step step(Action action) {
      depth = action.holds("dig") ? depth + 1 : 0;
      double reward = (depth == 3 ? 10 : action.holds("sell") ? 1 : 0) + random.nextGaussian();
      depth %= 3;
      stepsLeft--;
      return Step.of(observe(), reward);
    }

    @Override
    public Mine copy(long seed) {
      Mine copy = new Mine();
      copy.reset(seed);
      copy.depth = depth;
      copy.stepsLeft = stepsLeft;
      return copy;
    }

    private Observation observe() {
      return Observation.of(INSTANCE, State.builder().set("depth", depth).build())
          .withStepsLeft(stepsLeft);
    }
  }

  private static double meanReturn(Policy policy) {
    return Evaluation.run(policy, Mine::new, 12, 1).mean();
  }

  // On the same seeds, so the noise is the same.
  private static double best() {
    return meanReturn((observation, random) -> Action.of("dig"));
  }

  @Test
  void searchAloneFindsThePlanThatPaysLate() {
    assertThat(meanReturn(Search.unguided(SearchBudget.simulations(3000))))
        .isGreaterThan(best() - 1);
  }

  @Test
  void replanningFindsItToo() {
    assertThat(meanReturn(Planner.of(SearchBudget.simulations(3000)).replanning()))
        .isGreaterThan(best() - 1);
  }

  @Test
  void searchImprovesOnTheAgentThatGuidesIt() {
    Agent seller = Agent.create(MODEL, NetworkConfig.defaults().withLayers(1));
    Policy timid =
        (observation, random) ->
            Action.of(
                observation.facts().get(Grounding.of("depth")).asDouble() > 0 ? "dig" : "sell");
    Imitation.dagger(timid, new ImitationConfig(8, 16, 1000, 0.01))
        .train(seller, Mine::new, Budget.steps(1000));
    assertThat(meanReturn(seller)).isLessThan(best() - 10);
    assertThat(meanReturn(Search.guidedBy(seller, SearchBudget.simulations(300))))
        .isGreaterThan(meanReturn(seller) + 5);
    // With time for a planner, it is as good as that.
    assertThat(meanReturn(Search.guidedBy(seller, SearchBudget.simulations(6000))))
        .isGreaterThan(best() - 1);
  }

  @Test
  void anAgentLearnsFromTheSearchThatItGuides() {
    Agent agent = Agent.create(MODEL, NetworkConfig.defaults().withLayers(1));
    Imitation.dagger(
            Search.guidedBy(agent, SearchBudget.simulations(12)),
            new ImitationConfig(6, 16, 200, 0.01))
        // Some episodes start deep in the mine, as few would get there by chance.
        .train(agent, Tasks.generated(random -> new Mine(random.nextInt(3))), Budget.steps(1500));
    assertThat(meanReturn(agent)).isGreaterThan(best() - 1);
  }

  @Test
  void anEnvironmentThatCannotBeCopiedIsRefused() {
    assertThatThrownBy(
            () ->
                Evaluation.run(
                    Search.unguided(SearchBudget.simulations(1)),
                    () -> Wrappers.scaleRewards(new Mine(), 1),
                    1,
                    0))
        .hasMessageContaining("can be copied");
  }
}

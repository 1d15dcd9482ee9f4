package io.relata.planning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.policy.Agent;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
  private static final BaseModel MODEL =
      BaseModel.builder().integer("depth").action("dig").action("sell").build();
  private static final BaseGroundedModel INSTANCE = BaseGroundedModel.builder(MODEL).build();

  /** Selling earns 1 and starts over, and the third dig in a row earns 10. Each reward is noisy. */
  private static final class Mine implements CopyableEnvironment {
    private RandomGenerator random;
    private int depth;
    private int stepsLeft;
    private boolean sellingIsABet;

    @Override
    public Observation reset(long seed) {
      random = new SplittableRandom(seed);
      depth = 0;
      stepsLeft = 3;
      return observe();
    }

    @Override
    public Step step(Action action) {
      depth = action.holds("dig") ? depth + 1 : 0;
      stepsLeft--;
      double price = !sellingIsABet ? 1 : random.nextBoolean() ? 60 : -20;
      return Step.of(
          observe(),
          (depth == 3 ? 10 : action.holds("sell") ? price : 0) + 3 * random.nextGaussian());
    }

    @Override
    public Mine copy(long seed) {
      Mine copy = new Mine();
      copy.reset(seed);
      copy.depth = depth;
      copy.sellingIsABet = sellingIsABet;
      copy.stepsLeft = stepsLeft;
      return copy;
    }

    private Observation observe() {
      return Observation.of(INSTANCE, State.builder().set("depth", depth).build())
          .withStepsLeft(stepsLeft);
    }
  }

  @Test
  void whereStepsHaveChanceNoPlanIsFittedToOneEpisode() {
    Planner planner =
        Planner.of(SearchBudget.simulations(1))
            .withAgent(Agent.create(MODEL, NetworkConfig.defaults()));
    assertThat(planner.draws(new Mine(), 0)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void treeSearchAndARollingPlanPassUpAnEarlyReward(boolean isTree) {
    SearchBudget budget = SearchBudget.simulations(3000);
    Mine mine = new Mine();
    Observation observation = mine.reset(0);
    Policy player =
        (isTree ? Search.unguided(budget) : Planner.of(budget).replanning()).forEpisode(mine);

    while (!observation.isFinal()) {
      Action action = player.act(observation, new SplittableRandom(1));
      assertThat(action).isEqualTo(Action.of("dig"));
      observation = mine.step(action).observation();
    }
  }

  @Test
  void aRollingPlanHeedsItsLookaheadAndItsObjective() {
    Planner planner = Planner.of(SearchBudget.simulations(3000));
    Mine mine = new Mine();
    Function<Planner, Action> first =
        own -> own.replanning().forEpisode(mine).act(mine.reset(0), new SplittableRandom(1));
    assertThat(first.apply(planner.withLookahead(2))).isEqualTo(Action.of("sell"));

    mine.sellingIsABet = true;
    assertThat(first.apply(planner)).isEqualTo(Action.of("sell"));
    assertThat(first.apply(planner.withObjective(Objective.cvar(0.1)))).isEqualTo(Action.of("dig"));
  }

  @Test
  void aPlanAndReplanningBothFindTheOptimum() {
    Planner planner = Planner.of(SearchBudget.simulations(5000));

    assertThat(Cart.quadratic().play(planner.plan(Cart.quadratic(), 0)))
        .isCloseTo(-104, within(0.01));
    assertThat(Cart.quadratic().play(planner.replanning())).isCloseTo(-104, within(0.01));
  }

  @Test
  void eachObjectiveHasItsValueAndItsGradient() {
    Map<Objective, Double> values =
        Map.of(
            Objective.mean(),
            2.5,
            Objective.cvar(0.5),
            -2.0,
            Objective.meanVariance(2),
            2.5 - 42.75,
            Objective.entropic(1),
            -Math.log(0.25 * Math.exp(8) + 0.5 * Math.exp(-4) + 0.25 * Math.exp(-10)));
    double[] masses = {0.25, 0.5, 0.25};

    values.forEach(
        (objective, value) -> {
          double[] gradient = new double[3];
          assertThat(objective.utility().of(new double[] {-8, 4, 10}, masses, gradient))
              .isCloseTo(value, within(1e-9));
          double nudged =
              objective.utility().of(new double[] {-8, 4 + 1e-6, 10}, masses, new double[3]);
          assertThat(gradient[1]).isCloseTo((nudged - value) / 1e-6, within(1e-3));
        });
  }
}

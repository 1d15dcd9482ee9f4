package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Streams;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Grounding;
import io.relata.model.Policy;
import io.relata.model.Value;
import io.relata.planning.Objective;
import io.relata.planning.Optimiser;
import io.relata.planning.Plan;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlSimulator;
import io.relata.rl.Budget;
import io.relata.rl.Evaluation;
import io.relata.rl.Ppo;
import io.relata.rl.PpoConfig;
import io.relata.wrappers.Wrapper;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small problems with known answers, under budgets in simulations. */
class PlanningTest {
  private static RddlInstance problem(String fluents, String rules, String terms) {
    return RddlDomain.parse(
            "domain.rddl",
            "domain d { types { t : object; }; pvariables { %s }; %s }".formatted(fluents, rules))
        .parseInstance(
            "instance.rddl",
            "instance i { objects { t : {a, b, c}; }; %s discount = 1.0; }".formatted(terms));
  }

  private static RddlInstance scalar(
      String next, String reward, double least, double most, int horizon) {
    return problem(
        "x : { state-fluent, real, default = 0.0 }; u : { action-fluent, real, default = 0.0 };",
        "cpfs { x' = %s; }; reward = %s; action-preconditions { u >= %s; u <= %s; };"
            .formatted(next, reward, least, most),
        "horizon = " + horizon + ";");
  }

  private static Planner planner(int simulations) {
    return Planner.of(SearchBudget.simulations(simulations));
  }

  private static double mean(Policy policy, RddlInstance instance, int episodes) {
    return Evaluation.run(policy, instance::newEnvironment, episodes, 0).mean();
  }

  private static double first(Plan plan) {
    return plan.actions().get(0).getOrDefault(Grounding.of("u"), Value.of(0.0)).asDouble();
  }

  @Test
  void aPrizeIsReachedThoughEveryMoveTowardsItCosts() {
    RddlInstance line =
        problem(
            "x : { state-fluent, real, default = 0.0 }; paid : { state-fluent, bool, default ="
                + " false }; u : { action-fluent, real, default = 0.0 };",
            "cpfs { x' = x + u; paid' = paid | x >= 20; }; reward = if (paid) then 0 else 99 * (x"
                + " >= 20) - abs[u]; action-preconditions { u >= -30; u <= 60; };",
            "horizon = 8;");
    assertThat(mean(planner(5000).replanning(), line, 3)).isBetween(78.0, 79.0);
  }

  @Test
  void stockIsOrderedForTheHighDemandAndNotForTheMeanOne() {
    RddlInstance stock =
        scalar("x + u - 2 - 4 * Bernoulli(0.3)", "-max[x', 0] - 4 * max[-x', 0]", 0, 10, 10);
    Policy optimal =
        (observation, random) ->
            Action.builder()
                .set("u", 6 - observation.facts().get(Grounding.of("x")).asDouble())
                .build();
    assertThat(mean(planner(100_000).replanning(), stock, 3))
        .isCloseTo(mean(optimal, stock, 3), within(2.5));
  }

  @ParameterizedTest
  @EnumSource(Optimiser.class)
  void eachOptimiserSolvesAQuadraticProblem(Optimiser optimiser) {
    // The best actions are 3 and 1, which leave the errors 2 and 1.
    RddlInstance reach = scalar("x + u", "-pow[x' - 5, 2] - pow[u, 2]", -10, 10, 2);
    assertThat(
            mean(planner(5000).withOptimiser(optimiser).plan(reach.newEnvironment(), 0), reach, 1))
        .isCloseTo(-15, within(0.01));
  }

  @Test
  void anUnboundedActionFindsItsMagnitude() {
    RddlInstance far =
        problem(
            "x : { state-fluent, real, default = 0.0 }; u : { action-fluent, real, default = 0.0"
                + " };",
            "cpfs { x' = x; }; reward = -abs[u + 25000];",
            "horizon = 1;");
    assertThat(first(planner(5000).plan(far.newEnvironment(), 0))).isCloseTo(-25_000, within(1.0));
  }

  @Test
  void aversionToRiskLowersTheStake() {
    // The mean and variance are best at a stake of 0.5 / aversion, and so is the entropic utility.
    RddlInstance bet = scalar("x", "u * Normal(0.5, 1)", 0, 10, 1);
    Function<Objective, Double> stake =
        objective ->
            first(planner(1_000_000).withObjective(objective).plan(bet.newEnvironment(), 0));
    assertThat(stake.apply(Objective.mean())).isEqualTo(10);
    assertThat(stake.apply(Objective.cvar(0.2))).isZero();
    assertThat(stake.apply(Objective.meanVariance(0.25))).isCloseTo(2, within(0.6));
    assertThat(stake.apply(Objective.entropic(0.25))).isCloseTo(2, within(0.6));
  }

  @Test
  void limitsAndPreconditionsHoldInAPlanOfMixedActions() {
    RddlInstance pumps =
        problem(
            "x : { state-fluent, real, default = 0.0 }; W(t) : { non-fluent, real, default = 1.0 };"
                + " on(t) : { action-fluent, bool, default = false }; u(t) : { action-fluent, real,"
                + " default = 0.0 };",
            "cpfs { x' = x + 1; }; reward = sum_{?t : t} [W(?t) * u(?t)]; action-preconditions {"
                + " forall_{?t : t} [u(?t) >= 0 ^ u(?t) <= 3 * on(?t)]; (sum_{?t : t} u(?t)) <= 4 +"
                + " x; };",
            "non-fluents { W(b) = 2.0; W(c) = 3.0; }; max-nondef-actions = 4; horizon = 2;");
    RddlSimulator strict = pumps.newSimulator(Constraints.ENFORCE);
    assertThat(
            planner(50_000).plan(pumps.newEnvironment(), 0).actions().stream()
                .mapToDouble(strict::step)
                .sum())
        .isCloseTo(11 + 13, within(0.1));
  }

  @Test
  void aStraightPlanKeepsClearOfABoundThatChanceMoves() {
    RddlInstance tap =
        problem(
            "x : { state-fluent, real, default = 2.0 }; u : { action-fluent, real, default = 0.0"
                + " };",
            "cpfs { x' = Uniform(1, 2); }; reward = u; action-preconditions { u >= 0; u <= x; };",
            "horizon = 5;");
    Plan plan = planner(5000).plan(tap.newEnvironment(), 0);
    assertThat(first(plan)).isCloseTo(2, within(1e-6));
    assertThat(plan.actions().subList(1, 5))
        .allSatisfy(
            action -> assertThat(action.get(Grounding.of("u")).asDouble()).isBetween(0.8, 1.0));
  }

  /** Offers copies, and no derivative. */
  private static final class Opaque extends Wrapper implements CopyableEnvironment {
    private final CopyableEnvironment inner;

    Opaque(CopyableEnvironment inner) {
      super(inner);
      this.inner = inner;
    }

    @Override
    public Opaque copy(long seed) {
      return new Opaque(inner.copy(seed));
    }
  }

  @Test
  void copiesAreEnough() {
    RddlInstance reach = scalar("x + u", "-pow[x' - 5, 2] - pow[u, 2]", -10, 10, 2);
    assertThat(
            Evaluation.run(
                    planner(2000).replanning(),
                    () -> new Opaque((CopyableEnvironment) reach.newEnvironment()),
                    1,
                    0)
                .mean())
        .isCloseTo(-15, within(0.05));
  }

  @Test
  void anAgentValuesWhatLiesBeyondTheLookahead() {
    RddlInstance saving = scalar("x + u + Normal(0, 1)", "x - u", 0, 1, 6);
    Agent agent = Agent.create(saving.domain().model(), NetworkConfig.defaults().withLayers(1));
    new Ppo(PpoConfig.builder().rolloutSteps(16).build())
        .train(agent, saving::newEnvironment, Budget.steps(10_000));
    Planner nearsighted = planner(200).withLookahead(1);
    double idle = mean(Policy.noop(), saving, 1);
    assertThat(mean(nearsighted.replanning(), saving, 1)).isEqualTo(idle);
    assertThat(mean(nearsighted.withAgent(agent).replanning(), saving, 1)).isGreaterThan(idle + 8);
  }

  @Test
  void aBudgetInSimulationsRepeats() {
    RddlInstance noisy = scalar("x + u + Normal(0, 1)", "-abs[x' - 5]", -1, 1, 9);
    assertThat(planner(3000).plan(noisy.newEnvironment(), 4))
        .isEqualTo(planner(3000).plan(noisy.newEnvironment(), 4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"kilns", "greenhouse"})
  void theCommandWritesAPlanThatSimulateReplays(String domain, @TempDir Path folder) {
    Path file = folder.resolve("plan.json");
    JsonNode planned =
        Command.json("plan", domain, "--instances", 1, "--seconds", 0.2, "--out", file);
    JsonNode replayed =
        Command.json(
            "simulate",
            domain,
            "--instances",
            1,
            "--actions",
            file,
            "--episodes",
            planned.get("episodes"));
    assertThat(
            Streams.stream(replayed.get("returns"))
                .mapToDouble(JsonNode::asDouble)
                .average()
                .orElseThrow())
        .isCloseTo(planned.get("meanReturn").asDouble(), within(1e-9));
    assertThat(Command.refusal("plan", domain, "--instances", 1, "--out", file))
        .contains("--force");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          evaluate replan kilns --objective cvar     | must be like
          evaluate replan kilns --objective cvar:2   | from 0.001 to 1
          evaluate replan kilns --objective cva:0.1  | cvar
          evaluate replan kilns --optimiser sgd      | --optimiser
          evaluate replan kilns --lookahead 0        | lookahead must be
          evaluate random kilns --lookahead 5        | are for "replan"
          """)
  void badOptionsAreRefused(String line, String message) {
    assertThat(Command.refusal((Object[]) line.split(" "))).contains(message);
  }
}

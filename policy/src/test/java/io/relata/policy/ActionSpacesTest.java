package io.relata.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multiset;
import com.google.common.math.Stats;
import io.relata.gnn.Aggregation;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Ordering;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.policy.shared.Actor;
import io.relata.policy.shared.choice.Sampler;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Request;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ActionSpacesTest {
  private static final Constraint CREW = Constraint.between(Workshops.CREW, 0, 3);
  private static final List<Grounding> LINKS =
      Stream.of("link(a,a)", "link(a,b)", "link(b,a)", "link(b,b)").map(Grounding::parse).toList();

  static Stream<Arguments> cases() {
    Constraint oneLink = Constraint.exactly(1, LINKS);
    Map<String, Legality> legalities =
        ImmutableMap.of(
            "one at a time", Legality.oneAtATime(),
            "three at a time", Legality.upTo(3),
            "at most one per group",
                Legality.unlimited()
                    .require(Constraint.atMost(1, LINKS), Constraint.atMost(1, Workshops.STARTS)),
            "exactly one of each, which uses up the limit",
                Legality.upTo(2).require(oneLink, Constraint.exactly(1, Workshops.STARTS)),
            "one requires others",
                Legality.upTo(3)
                    .require(
                        Constraint.taken("start", "a")
                            .implies(
                                Constraint.taken("link", "a", "b")
                                    .and(Constraint.is(Workshops.MODE, Value.of("fast"))))),
            "a shared budget",
                Legality.upTo(3)
                    .require(
                        Constraint.weighted(
                            Map.of(
                                Workshops.CREW,
                                1.0,
                                Workshops.STARTS.get(0),
                                2.0,
                                Workshops.STARTS.get(1),
                                1.5),
                            2.5,
                            3.5)),
            "forced and forbidden values",
                Legality.unlimited()
                    .require(
                        oneLink,
                        Constraint.taken("start", "b"),
                        Constraint.is(Workshops.MODE, Value.of("even")).negate(),
                        Constraint.is(Workshops.CREW, Value.of(2)).negate()),
            "a choice between groups",
                Legality.upTo(3)
                    .require(
                        Constraint.exactly(2, Workshops.STARTS).or(Constraint.atLeast(3, LINKS))));
    return Stream.of(Ordering.JOINT, Ordering.PREDICATE_FIRST, Ordering.OBJECT_FIRST)
        .flatMap(
            ordering ->
                legalities.entrySet().stream()
                    .map(
                        entry ->
                            Arguments.of(
                                ordering,
                                Named.of(entry.getKey(), entry.getValue().require(CREW)))));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void exactlyTheLegalActionsHaveProbabilityAndSamplesAgree(Ordering ordering, Legality legality) {
    Observation observation = Workshops.observe(false, legality);
    Agent agent = Towns.scrambled(NetworkConfig.defaults().withOrdering(ordering), observation);
    Map<Action, Double> probabilities = agent.probabilities(observation);
    assertThat(probabilities.keySet())
        .isEqualTo(
            Workshops.allActions().stream()
                .filter(observation::allows)
                .collect(Collectors.toSet()));
    assertThat(probabilities.values().stream().mapToDouble(p -> p).sum())
        .isCloseTo(1, within(1e-6));
    int draws = 3000;
    Multiset<Action> samples = HashMultiset.create(Towns.sample(agent, observation, draws));
    assertThat(probabilities.keySet()).containsAll(samples.elementSet());
    probabilities.forEach(
        (action, p) ->
            assertThat((double) samples.count(action))
                .isCloseTo(draws * p, within(3 + 4.5 * Math.sqrt(draws * p))));
    assertThat(observation.allows(agent.decide(observation, Choice.GREEDY, new Random(0)).action()))
        .isTrue();
    RandomGenerator random = new SplittableRandom(1);
    assertThat(Stream.generate(() -> Policy.random().act(observation, random)).limit(200))
        .allMatch(observation::allows);
  }

  @Test
  void aTestOnSeveralActionsMasksThemToo() {
    Observation town =
        Towns.town(2, 1)
            .withLegality(
                Legality.upTo(2)
                    .where(action -> action.holds("rest") == action.holds("invite", "p1")));
    Map<Action, Double> probabilities = Towns.agent(Aggregation.SUM).probabilities(town);
    // Of the 9 other ground actions none, one or two; or else the pair.
    assertThat(probabilities).hasSize(1 + 9 + 36 + 1);
    assertThat(probabilities.keySet()).allMatch(town::allows);
  }

  private static List<ActorOutput> outcomes(Observation observation, int count) {
    RandomGenerator random = new SplittableRandom(3);
    return new Actor(Towns.scrambled(NetworkConfig.defaults(), observation).actorCritic())
        .decide(
            Collections.nCopies(
                count, new Request(observation, null, Sampler.sampling(random), random)));
  }

  private static double feed(Action action, int machine) {
    return action.getOrDefault(Workshops.FEEDS.get(machine), Value.of(0.0)).asDouble();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 7.3})
  void realsShareABudgetWithoutAnyFallback(double least) {
    Observation observation =
        Workshops.observe(
            true,
            Legality.unlimited()
                .require(
                    Constraint.between(Workshops.FEEDS.get(0), 0, 6),
                    Constraint.between(Workshops.FEEDS.get(1), 0, 6),
                    Constraint.atLeast(least, Workshops.FEEDS),
                    Constraint.atMost(7.3, Workshops.FEEDS)));
    assertThat(outcomes(observation, 300))
        .allSatisfy(
            outcome -> {
              assertThat(outcome.usedFallback()).isFalse();
              assertThat(feed(outcome.action(), 0) + feed(outcome.action(), 1))
                  .isBetween(least, 7.3);
            })
        .anyMatch(outcome -> feed(outcome.action(), 0) > 5)
        .anyMatch(outcome -> feed(outcome.action(), 0) < 2);
  }

  @Test
  void whatCannotBeMaskedIsRepairedAndCounted() {
    Observation observation =
        Workshops.observe(
            true,
            Legality.unlimited().where(action -> Math.hypot(feed(action, 0), feed(action, 1)) < 1));
    assertThat(outcomes(observation, 200))
        .allMatch(outcome -> observation.allows(outcome.action()) && feed(outcome.action(), 0) != 0)
        .anyMatch(ActorOutput::usedFallback)
        .anyMatch(outcome -> !outcome.usedFallback());
  }

  @Test
  void contradictoryConstraintsAreAClearError() {
    Observation stuck =
        Workshops.observe(
            false, Legality.oneAtATime().require(Constraint.exactly(2, Workshops.STARTS)));
    for (Policy policy :
        List.of(Policy.random(), Towns.scrambled(NetworkConfig.defaults(), stuck))) {
      assertThatThrownBy(() -> policy.act(stuck, new Random(0)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContainingAll("no action is legal", "Wear(a)");
    }
  }

  @Test
  void aBillionGroundActionsAreNeverListed() {
    BaseModel model = BaseModel.builder().type("t").action("join", "t", "t", "t").build();
    Observation observation =
        Observation.of(
                BaseGroundedModel.builder(model)
                    .objects("t", IntStream.range(0, 1000).mapToObj(i -> "o" + i).toList())
                    .build(),
                State.empty())
            .withLegality(
                Legality.upTo(3)
                    .require(
                        Constraint.taken("join", "o7", "o8", "o9")
                            .or(Constraint.taken("join", "o9", "o8", "o7"))));
    for (Policy policy :
        List.of(
            Policy.random(),
            Agent.create(model, NetworkConfig.defaults()).choosing(Choice.SAMPLE))) {
      Action action = policy.act(observation, new SplittableRandom(1));
      assertThat(observation.allows(action)).isTrue();
    }
  }

  @Test
  void anActionSeesTheFactsAboutItsOwnTuple() {
    BaseModel model =
        BaseModel.builder()
            .type("x")
            .type("y")
            .bool("burning", "x", "y")
            .action("put-out", "x", "y")
            .build();
    // Each x and each y has one fire, so their embeddings are all alike.
    Observation grid =
        Observation.of(
            model, State.builder().add("burning", "x1", "y1").add("burning", "x2", "y2").build());
    Map<Action, Double> probabilities =
        Towns.scrambled(NetworkConfig.defaults(), grid).probabilities(grid);
    assertThat(probabilities.get(Action.of("put-out", "x1", "y1")))
        .isCloseTo(probabilities.get(Action.of("put-out", "x2", "y2")), within(1e-6))
        .isNotCloseTo(probabilities.get(Action.of("put-out", "x1", "y2")), within(1e-3));
  }

  @Test
  void randomDrawsBoundedValuesUniformlyAndFoldsANormalAtOneBound() {
    Observation observation =
        Workshops.observe(
            true,
            Legality.unlimited()
                .require(
                    Constraint.between(Workshops.FEEDS.get(0), 2, 8),
                    Constraint.between(Workshops.FEEDS.get(1), 5, Double.POSITIVE_INFINITY)));
    RandomGenerator random = new SplittableRandom(1);
    List<Action> actions =
        Stream.generate(() -> Policy.random().act(observation, random)).limit(4000).toList();
    Stats bounded = Stats.of(actions.stream().mapToDouble(action -> feed(action, 0)));
    assertThat(bounded.mean()).isCloseTo(5, within(0.1));
    assertThat(bounded.sampleVariance()).isCloseTo(3, within(0.2));
    assertThat(Stats.of(actions.stream().mapToDouble(action -> feed(action, 1))).mean())
        .isCloseTo(5 + Math.sqrt(2 / Math.PI), within(0.04));
    assertThat(actions.stream().filter(action -> action.holds("start", "a")).count())
        .isBetween(1870L, 2130L);
  }
}

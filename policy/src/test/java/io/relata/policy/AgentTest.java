package io.relata.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Lists;
import io.relata.gnn.Aggregation;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AgentTest {
  private static double value(Agent agent, Observation observation) {
    return agent.decide(observation, Choice.GREEDY, new Random(0)).value();
  }

  @Property(seed = "1", tries = 20)
  void renamingObjectsAndReorderingFactsChangesNothing(
      @ForAll Aggregation aggregation,
      @ForAll @IntRange(min = 1, max = 4) int size,
      @ForAll long seed) {
    Observation town = Towns.town(size, seed);
    BaseGroundedModel.Builder objects = BaseGroundedModel.builder(Towns.MODEL);
    for (String type : List.of("person", "city")) {
      objects.objects(
          type,
          shuffled(town.instance().objects(type), seed).stream().map(AgentTest::renamed).toList());
    }
    Observation other =
        Observation.of(objects.build(), State.of(renamed(town.facts(), seed)))
            .withStepsLeft(1 + size);

    Agent agent = Towns.agent(aggregation);
    Map<Action, Double> probabilities = agent.probabilities(other);
    agent
        .probabilities(town)
        .forEach(
            (action, probability) ->
                assertThat(probabilities.get(Action.of(renamed(action, seed))))
                    .isCloseTo(probability, withinPercentage(0.05)));
    assertThat(value(agent, other)).isCloseTo(value(agent, town), within(1e-4));
  }

  private static String renamed(String name) {
    return Towns.MODEL.enumValues("mood").contains(name) ? name : "new " + name;
  }

  private static Map<Grounding, Value> renamed(Facts facts, long seed) {
    Map<Grounding, Value> renamed = new LinkedHashMap<>();
    for (Grounding key : shuffled(facts.keySet(), seed)) {
      renamed.put(
          new Grounding(key.predicate(), Lists.transform(key.arguments(), AgentTest::renamed)),
          facts.get(key) instanceof Value.Symbol symbol
              ? Value.of(renamed(symbol.name()))
              : facts.get(key));
    }
    return renamed;
  }

  private static <T> List<T> shuffled(Collection<T> items, long seed) {
    List<T> list = new ArrayList<>(items);
    Collections.shuffle(list, new Random(seed));
    return list;
  }

  @Test
  void probabilitiesCoverTheLegalActionsAndSamplesAgreeWithThem() {
    Agent agent = Towns.agent(Aggregation.MAX);
    Observation town =
        Towns.town(2, 5)
            .withLegality(
                Legality.oneAtATime()
                    .where(action -> !action.isEmpty() && !action.holds("invite", "p0")));
    Map<Action, Double> probabilities = agent.probabilities(town);
    assertThat(probabilities)
        .hasSize(1 + 1 + 8)
        .doesNotContainKeys(Action.noop(), Action.of("invite", "p0"));
    assertThat(probabilities.values().stream().mapToDouble(p -> p).sum())
        .isCloseTo(1, within(1e-9));

    int draws = 8000;
    List<Action> samples = Towns.sample(agent, town, draws);
    assertThat(probabilities.keySet()).containsAll(new HashSet<>(samples));
    probabilities.forEach(
        (action, p) ->
            assertThat(Collections.frequency(samples, action) / (double) draws)
                .isCloseTo(p, within(4 * Math.sqrt(p * (1 - p) / draws))));
  }

  @Test
  void aGreedyDecisionReportsTheLikeliestActionAndTheEntropy() {
    Agent agent = Towns.agent(Aggregation.SUM);
    Observation town = Towns.town(3, 5);
    Map<Action, Double> probabilities = agent.probabilities(town);
    Decision decision = agent.decide(town, Choice.GREEDY, new Random(0));
    assertThat(probabilities.get(decision.action()))
        .isEqualTo(Collections.max(probabilities.values()))
        .isCloseTo(Math.exp(decision.logProbability()), within(1e-9));
    assertThat(decision.entropy())
        .isCloseTo(
            probabilities.values().stream().mapToDouble(p -> -p * Math.log(p)).sum(), within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(Aggregation.class)
  void theEmptyStateHasItsNullaryActions(Aggregation aggregation) {
    assertThat(Towns.agent(aggregation).probabilities(Observation.of(Towns.MODEL, State.empty())))
        .containsOnlyKeys(Action.noop(), Action.of("rest"));
  }

  @Test
  void aStateWithNoLegalActionIsAClearError() {
    assertThatThrownBy(
            () ->
                Towns.agent(Aggregation.MAX)
                    .act(
                        Towns.town(1, 1)
                            .withLegality(Legality.oneAtATime().where(action -> false))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("legal");
  }

  @Test
  void anotherDomainIsRefusedByThePredicateThatDiffers() {
    assertThatThrownBy(
            () ->
                Towns.agent(Aggregation.MAX)
                    .act(Observation.of(BaseModel.builder().bool("Age").build(), State.empty())))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(
            "predicate 'Age' is 'state Age: bool', not 'state Age(person): real'");
  }
}

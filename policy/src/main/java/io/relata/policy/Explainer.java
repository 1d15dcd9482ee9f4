package io.relata.policy;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.policy.shared.choice.Likelihood;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Works out an {@link Explanation}, without taking a step. */
final class Explainer {
  private static final int MOST_LISTED = 2000;
  private static final int MOST_TRIED = 1000;

  private final Player player;
  private final Observation observation;

  Explainer(Player player, Observation observation) {
    this.player = player;
    this.observation = observation;
  }

  Explanation explain(int actions, int facts) {
    List<Action> likely =
        player.alternatives(observation, Math.max(1, actions), new SplittableRandom(0));
    Action greedy = likely.get(0);
    Likelihood scores = player.score(observation, greedy);
    Map<Action, Double> probabilities;
    boolean exact = true;
    try {
      probabilities = player.probabilities(observation, MOST_LISTED);
    } catch (BadInputException tooMany) {
      exact = false;
      probabilities =
          Maps.toMap(
              likely, action -> Math.exp(player.score(observation, action).logProbability()));
    }
    return new Explanation(
        greedy,
        scores.value(),
        probabilities.entrySet().stream()
            .sorted(Map.Entry.<Action, Double>comparingByValue().reversed())
            .limit(actions)
            .map(entry -> new Explanation.Candidate(entry.getKey(), entry.getValue()))
            .toList(),
        exact,
        facts == 0
            ? List.of()
            : tried(greedy)
                .map(
                    fact -> {
                      Likelihood changed =
                          player.score(changed(fact.getKey(), fact.getValue()), greedy);
                      return new Explanation.Influence(
                          fact.getKey(),
                          fact.getValue(),
                          scores.logProbability() - changed.logProbability(),
                          scores.value() - changed.value());
                    })
                .sorted(
                    Comparator.comparingDouble(influence -> -Math.abs(influence.logProbability())))
                .limit(facts)
                .toList());
  }

  /**
   * The state's facts, false ones too, and then the constants; those about the action's objects
   * come first.
   */
  private Stream<Map.Entry<Grounding, Value>> tried(Action action) {
    BaseGroundedModel instance = observation.instance();
    Map<Grounding, Value> facts = new LinkedHashMap<>(observation.facts());
    for (Predicate predicate : instance.model().predicates()) {
      List<List<String>> objects = Lists.transform(predicate.parameters(), instance::objects);
      if (predicate.role() == Predicate.Role.STATE
          && predicate.range().isBool()
          && objects.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b)
              <= 100 * MOST_TRIED) {
        Lists.cartesianProduct(objects)
            .forEach(
                arguments ->
                    facts.putIfAbsent(new Grounding(predicate.name(), arguments), Value.FALSE));
      }
    }
    facts.putAll(State.indexed(instance.constants()));
    Set<String> named =
        action.keySet().stream()
            .flatMap(grounding -> grounding.arguments().stream())
            .collect(Collectors.toSet());
    return facts.entrySet().stream()
        .sorted(
            Comparator.comparing(
                fact ->
                    !fact.getKey().arguments().isEmpty()
                        && Collections.disjoint(named, fact.getKey().arguments())))
        .limit(MOST_TRIED);
  }

  private Observation changed(Grounding fact, Value value) {
    BaseGroundedModel instance = observation.instance();
    Map<Grounding, Value> constants = new LinkedHashMap<>(State.indexed(instance.constants()));
    Map<Grounding, Value> facts = new LinkedHashMap<>(observation.facts());
    boolean constant = constants.containsKey(fact);
    (constant ? constants : facts)
        .compute(fact, (key, old) -> value.equals(Value.FALSE) ? Value.TRUE : null);
    return observation.withFacts(
        constant ? instance.withConstants(State.of(constants)) : instance, State.of(facts));
  }
}

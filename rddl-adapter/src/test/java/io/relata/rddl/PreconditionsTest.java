package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PreconditionsTest {
  private static final String ACTIONS =
      "k(thing) : { action-fluent, int, default = 0 }; c : { action-fluent, colour, default = @red"
          + " }; COST(colour) : { state-fluent, int, default = 1 };";

  private static RddlInstance under(String precondition) {
    return Problems.with(
        ACTIONS,
        "COST'(?c) = 2 * (?c == @blue);",
        "action-preconditions { forall_{?t : thing} [k(?t) >= -2 ^ k(?t) <= 2]; "
            + precondition
            + "; };");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          forall_{?t : thing} [flip(?t) => ~on(?t)]                                  ; true
          (sum_{?t : thing} flip(?t)) == 1                                           ; true
          exists_{?t : thing} [flip(?t) ^ k(?t) > 0]                                 ; true
          forall_{?s : thing, ?t : thing} [LINK(?s, ?t) ^ flip(?s) => flip(?t)]      ; true
          forall_{?t : thing} [k(?t) <= (n - 6) * flip(?t) ^ k(?t) ~= -1]            ; true
          (sum_{?t : thing} abs[k(?t)]) <= n - 5                                     ; true
          (sum_{?t : thing} [k(?t) > 0]) < 2 ^ (c == @blue <=> exists_{?t : thing} flip(?t)) ; true
          (sum_{?t : thing} if (flip(?t)) then 3 else k(?t)) >= 2                    ; true
          (sum_{?t : thing} flip(?t) * k(?t)) <= COST(c) - 1                         ; true
          forall_{?t : thing} [min[k(?t), 1] + max[k(NEXT(?t)), 0] <= 1]             ; true
          switch (c) { case @red : false, default : exists_{?t : thing} flip(?t) }   ; true
          (sum_{?t : thing} W(?t) * k(?t) / 10) <= 0.3                               ; false
          (sum_{?t : thing} k(?t) * k(?t)) <= 4                                      ; false
          """)
  void whatAnObservationAllowsIsWhatTheSimulatorAccepts(String precondition, boolean exact) {
    RddlInstance instance = under(precondition);
    Environment environment = instance.newEnvironment();
    RddlSimulator simulator = instance.newSimulator(Constraints.ENFORCE);
    Observation observation = environment.reset(0);
    RandomGenerator random = new SplittableRandom(1);
    Set<Boolean> verdicts = new HashSet<>();
    while (!observation.isFinal()) {
      assertThat(instance.internals().preconditions().in(simulator.frame()).exact())
          .isEqualTo(exact);
      for (int trial = 0; trial < 400; trial++) {
        Facts.Builder<Action> builder = Action.builder();
        for (int part = random.nextInt(4); part > 0; part--) {
          String thing = List.of("a", "b", "c").get(random.nextInt(3));
          switch (random.nextInt(3)) {
            case 0 -> builder.add("flip", thing);
            case 1 -> builder.set("k", random.nextInt(-3, 4), thing);
            default -> builder.set("c", Value.of(random.nextBoolean() ? "@blue" : "@green"));
          }
        }
        Action action = builder.build();
        assertThat(observation.allows(action))
            .as(action.toString())
            .isEqualTo(simulator.isLegal(action));
        verdicts.add(observation.allows(action));
        assertThat(simulator.isLegal(Policy.random().act(observation, random))).isTrue();
      }
      Action action = Policy.random().act(observation, random);
      simulator.step(action);
      observation = environment.step(action).observation();
    }
    assertThat(verdicts).hasSize(2);
  }

  @Test
  void hiddenStateShowsNeitherInFactsNorInWhatIsLegal() {
    String domain =
        Problems.DOMAIN
            .replace("REWARD", "0")
            .replace("//DECLARATIONS", "beep : { observ-fluent, bool };")
            .replace("//CPFS", "beep = Bernoulli(0.5);")
            .replace(
                "//SECTIONS",
                "action-preconditions { forall_{?t : thing} [flip(?t) => ~on(?t) ^ W(?t) < 4];"
                    + " forall_{?t : thing} [flip(?t) => W(?t) < 4]; };");
    List<List<Object>> views = new ArrayList<>();
    List<Boolean> replaced = new ArrayList<>();
    for (String hidden : List.of("on(b);", "on(a); n = 3;")) {
      Environment environment =
          Problems.load(domain, Problems.INSTANCE.replace("on(b);", hidden)).newEnvironment();
      Observation first = environment.reset(4);
      assertThat(first.facts()).isEmpty();
      assertThat(first.instance().model().predicates())
          .map(Predicate::name)
          .doesNotContain("on", "n", "paint");
      Step step = environment.step(Action.of("flip", "a"));
      replaced.add(step.isFallback());
      views.add(
          Stream.of(first, step.observation())
              .<Object>map(
                  seen ->
                      List.of(
                          seen.facts(),
                          // The instance's own start is no secret.
                          Maps.filterKeys(
                              State.indexed(seen.instance().constants()),
                              fact -> !fact.predicate().startsWith("start:")),
                          seen.lastAction(),
                          seen.stepsLeft(),
                          Stream.of("a", "b", "c")
                              .map(thing -> seen.allows(Action.of("flip", thing)))
                              .toList()))
              .toList());
    }
    assertThat(views.get(0)).isEqualTo(views.get(1));
    assertThat(replaced).containsExactly(false, true);
  }
}

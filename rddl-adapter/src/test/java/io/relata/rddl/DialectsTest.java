package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What rddlsim or pyRDDLGym gives a meaning to, though the other may not. */
class DialectsTest {
  private static final String DERIVED =
      """
      lit : { derived-fluent, int };
      near(thing) : { derived-fluent, bool };
      far(thing) : { derived-fluent, bool };
      """;
  private static final String DEFINITIONS =
      """
      lit = sum_{?t : thing} [on(?t)];
      near(?t) = exists_{?u : thing} [LINK(?t, ?u) ^ on(?u)];
      far(?u) = exists_{?t : thing} [LINK(?u, ?t) ^ near(?t)];
      """;

  private static RddlInstance load(
      String declarations, String cpfs, String reward, String sections) {
    return Problems.load(
        Problems.DOMAIN
            .replace("REWARD", reward)
            .replace("//DECLARATIONS", declarations)
            .replace("//CPFS", cpfs)
            .replace("//SECTIONS", sections)
            .replace("colour : {", "rank : {@2..@4}; size : {@1, @10, @5}; colour : {"),
        Problems.INSTANCE);
  }

  private static double firstReward(RddlInstance instance, Action action) {
    return instance.newSimulator(Constraints.ENFORCE).step(action);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          n() + n'()                                                        # 15
          Bernoulli(0.1 / (1 - 0.9)) + Bernoulli(0.3 - 0.1 - 0.2)           # 1
          Binomial(4, 0.1 / (1 - 0.9)) + Geometric(0.1 / (1 - 0.9))         # 5
          Normal(2, 0.3 - 0.1 - 0.2) + Poisson(0.3 - 0.1 - 0.2)             # 2
          Uniform(0.1 + 0.2, 0.3)                                           # 0.3
          Discrete(colour, @red : 0.3 - 0.1 - 0.2, @green : 1, @blue : 0) == @green # 1
          Discrete(colour, @red : 0, @blue : otherwise) == @blue            # 1
          KronDelta(paint($a)) == @red                                      # 1
          W(KronDelta(NEXT($a)))                                            # -2
          W(if (n > 7) then $a else $c)                                     # 4
          sum_{?t : thing} [W(?t) * ($b ~= ?t)]                             # 5.5
          switch (NEXT($b)) { case $a : 1, case $c : 2, default : 3 }       # 2
          sum_{?t : thing} [(exists_{?t : thing} [on(?t)]) * W(?t)]         # 3.5
          sum_{?r : rank} [?r * (?r > @2)]                                  # 7
          sum_{?s : size} [if (?s == 10) then 0 else ?s]                    # 6
          min[pos-inf, max[neg-inf, 3]]                                     # 3
          """)
  void anExpressionHasItsValue(String reward, double value) {
    assertThat(firstReward(load("", "", reward, ""), Action.noop()))
        .isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          Bernoulli(1.00001)                                # needs 0 <= p <= 1
          W($d)                                             # names the thing 'd', which the instance one lacks
          paint($a) == $b                                   # must be colour, but this is an object
          $a == $b                                          # cannot be told
          sum_{?t : thing, ?t : thing} 1                    # in use already
          sum_{?t : thing} [on(?t)] + sum_{?t : thing} [1]  # runs on past its bracket and includes the '+'
          if (sum_{?t : thing} [on(?t)] > 1) then 1 else 0  # runs on past its bracket and includes the '>'
          if (sum_{?t : thing} on(?t) > 1) then 1 else 0    # sum_ runs on and includes the '>'
          exists_{?t : thing} [on(?t)] + 1                  # runs on past its bracket and includes the '+'
          switch (NEXT($b)) { case $a : 1 }                 # needs a default
          n.@east                                           # members of vectors
          W(<@east : 1>)                                    # vector values are not supported
          """)
  void whatHasNoMeaningIsRefusedByItsCause(String reward, String cause) {
    assertThatThrownBy(() -> firstReward(load("", "", reward, ""), Action.noop()))
        .isInstanceOf(RddlException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          crate : thing;                       # subtypes are not supported
          spot : <@x : real, @y : real>;       # vector types are not supported
          spot : [?colour : real];             # are not supported
          shelf : {@4..@1};                    # runs up from one whole number
          shelf : {@1..@999999999};            # at most 100,000 values
          """)
  void anUnsupportedTypeIsRefusedByName(String type, String name) {
    assertThatThrownBy(
            () ->
                RddlDomain.parse("d", Problems.DOMAIN.replace("colour : {", type + " colour : {")))
        .hasMessageContaining(name);
  }

  @Test
  void anObjectCanBeADefault() {
    RddlInstance instance =
        load(
            "HOME(thing) : { non-fluent, thing, default = $c }; at() : { state-fluent, thing,"
                + " default = b };",
            "at'() = HOME(at);",
            "W(at) + 10 * W(at')",
            "");
    assertThat(firstReward(instance, Action.noop())).isEqualTo(38);
    assertThat(State.indexed(instance.groundedModel().constants()))
        .containsEntry(Grounding.of("HOME", "a"), Value.of("c"));
    assertThat(instance.warnings()).isEmpty();
    assertThatThrownBy(() -> load("at : { non-fluent, thing, default = $e };", "", "0", ""))
        .hasMessageContaining("'e', which the instance one lacks");
  }

  @Test
  void aDomainCanListObjects() {
    String objects = "objects { thing : {a, b, c}; };";
    RddlInstance instance =
        Problems.load(
            Problems.DOMAIN.replace("REWARD", "W(c) + W($a)").replace("//SECTIONS", objects),
            Problems.INSTANCE.replace(objects, ""));
    assertThat(firstReward(instance, Action.noop())).isEqualTo(5.5);
  }

  @Test
  void aDerivedFluentStandsWhereAStateFluentMay() {
    RddlInstance instance =
        load(
            DERIVED,
            DEFINITIONS,
            "10 * lit + lit' + 100 * far'($a)",
            """
            action-preconditions { forall_{?u : thing} [flip(?u) => ~near(?u)]; };
            state-invariants { lit >= 1; };
            termination { exists_{?t : thing} [far(?t)]; };
            """);
    RddlSimulator simulator = instance.newSimulator(Constraints.ENFORCE);
    Observation first = instance.newEnvironment().reset(0);

    assertThat(List.of("a", "b", "c"))
        .map(thing -> first.allows(Action.of("flip", thing)))
        .containsExactly(false, true, true);
    assertThat(simulator.step(Action.of("flip", "c"))).isEqualTo(112);
    assertThat(simulator.status()).isEqualTo(Step.Status.TERMINATED);
    simulator.reset(0);
    assertThat(simulator.step(Action.of("flip", "b"))).isEqualTo(10);
    assertThat(simulator.truncationReason()).contains("lit >= 1");
  }

  @Test
  void aRandomDerivedFluentIsRefusedInACondition() {
    assertThatThrownBy(
            () ->
                load(
                    "coin : { derived-fluent, bool };",
                    "coin = Bernoulli(0.5);",
                    "0",
                    "termination { coin; };"))
        .hasMessageContaining("derived fluents with a distribution");
  }

  @Test
  void anObservationReadsTheStateBeforeAndAfter() {
    Environment environment =
        load("change : { observ-fluent, int };", "change = 10 * n + n';", "0", "").newEnvironment();
    environment.reset(0);
    assertThat(environment.step(Action.noop()).observation().facts())
        .containsEntry(Grounding.of("change"), Value.of(78));
  }
}

package io.relata.rddl;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.constraints.shared.Masks;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Step;
import io.relata.model.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.graph.DefaultEdge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SimulatorTest {
  private static RddlSimulator start(RddlInstance instance) {
    return instance.newSimulator(Constraints.ENFORCE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"action-preconditions", "state-action-constraints"})
  void anIllegalActionIsExplainedAndChangesNothing(String section) {
    RddlInstance instance =
        Problems.with("", "", section + " { forall_{?t : thing} [flip(?t) => W(?t) > 0]; };");
    RddlSimulator simulator = start(instance);
    Map<Grounding, Value> before = simulator.state();
    assertThatThrownBy(() -> simulator.step(Action.of("flip", "b")))
        .hasMessageContainingAll("domain.rddl:21:", "flip(b)=true", "?t = b", "W(b) = -2.0");
    assertThat(simulator.state()).isEqualTo(before);
    assertThat(simulator.steps()).isZero();
    assertThat(instance.newSimulator(Constraints.IGNORE).step(Action.of("flip", "b"))).isEqualTo(7);
  }

  @Test
  void tooManyActionsAreRefused() {
    assertThatThrownBy(
            () ->
                start(Problems.withReward("0"))
                    .step(
                        Action.builder()
                            .add("flip", "a")
                            .add("flip", "b")
                            .add("flip", "c")
                            .build()))
        .hasMessageContaining("max-nondef-actions is 2");
  }

  @Test
  void aBrokenInvariantTruncatesUnlessTheEpisodeTerminates() {
    RddlSimulator truncated = start(Problems.with("", "", "state-invariants { n < 8; };"));
    truncated.step(Action.noop());
    assertThat(truncated.status()).isEqualTo(Step.Status.TRUNCATED);
    assertThat(truncated.truncationReason()).contains("domain.rddl:21:", "n = 8");
    RddlSimulator terminated =
        start(Problems.with("", "", "state-invariants { n < 8; }; termination { n == 8; };"));
    terminated.step(Action.noop());
    assertThat(terminated.status()).isEqualTo(Step.Status.TERMINATED);
  }

  @Test
  void aBadParameterNamesItsPlaceFluentAndValue() {
    RddlSimulator simulator =
        start(
            Problems.with("x(thing) : { interm-fluent, real };", "x(?t) = Normal(0, W(?t));", ""));
    assertThatThrownBy(() -> simulator.step(Action.noop()))
        .hasMessageContainingAll("domain.rddl:18:13", "x(b)", "-2.0");
  }

  @Test
  void aRestoredSnapshotRepeatsItsFutureUntilItIsReseeded() {
    RddlInstance instance = Problems.withReward("n + Uniform(0, 1)");
    RddlSimulator first = start(instance);
    first.step(Action.noop());
    RddlSimulator.Snapshot moment = first.snapshot();
    double reward = first.step(Action.noop());
    RddlSimulator second = start(instance);
    second.restore(moment);
    assertThat(second.step(Action.noop())).isEqualTo(reward);
    second.restore(moment);
    second.reseed(99);
    assertThat(second.step(Action.noop())).isBetween(8.0, 9.0).isNotEqualTo(reward);
  }

  @Test
  void theDependencyGraphHasOnlyWhatTheConstantsLeave() {
    Graph<GroundFluent, DefaultEdge> graph =
        Problems.with(
                "x(thing) : { interm-fluent, bool };",
                "x(?t) = if (W(?t) < 0) then flip(NEXT(?t)) else exists_{?s : thing} [LINK(?s, ?t)"
                    + " ^ on(?s)];",
                "")
            .dependencies();
    assertThat(
            graph.edgeSet().stream()
                .map(edge -> graph.getEdgeSource(edge) + " " + graph.getEdgeTarget(edge))
                .filter(edge -> !edge.contains("'")))
        .containsExactlyInAnyOrder("flip(c) x(b)", "on(b) x(c)", "n reward");
    assertThat(
            Graphs.predecessorListOf(
                graph, new GroundFluent(GroundFluent.Kind.NEXT_STATE, Grounding.of("on", "a"))))
        .map(GroundFluent::toString)
        .containsExactly("on(a)", "flip(a)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          sum_{?a : t, ?b : t, ?c : t} [LINK(?a, ?b) ^ LINK(?b, ?c) ^ on(?c)]                 ; 19998
          sum_{?a : t, ?b : t, ?c : t} [(LINK(?a, ?b) | ?a == ?b) * LINK(?b, ?c) * on(?a)]    ; 39997
          sum_{?a : t, ?c : t} exists_{?b : t} [LINK(?a, ?b) ^ LINK(?b, ?c) ^ on(?b)]         ; 19998
          sum_{?a : t, ?b : t} [if (LINK(?a, ?b)) then sum_{?c : t, ?d : t} [LINK(?c, ?d) ^ on(?d)] else 0] ; 399960001
          sum_{?a : t} forall_{?b : t, ?c : t} [LINK(?a, ?b) ^ LINK(?b, ?c) => ~on(?c)]       ; 2
          sum_{?a : t} max_{?b : t, ?c : t} [LINK(?a, ?b) * LINK(?b, ?c) * (1 - 2 * on(?c))]  ; 0
          """)
  void aChainOfManyObjectsIsWithinTheLimitThatItsTypesWouldPass(String reward, double value) {
    assertThat(start(chain(reward)).step(Action.noop())).isEqualTo(value);
  }

  @Test
  void anActionThatNothingCanReadInAStateIsIdleThere() {
    Environment environment =
        Problems.with(
                "push(thing) : { action-fluent, bool, default = false }; x(thing) : {"
                    + " interm-fluent, bool };",
                "x(?t) = if (W(?t) > 2) then false else on(?t) ^ push(?t);",
                "")
            .newEnvironment();
    Function<Observation, List<String>> useful =
        observation -> {
          Masks masks = observation.legality().usefulMasks(observation.instance());
          return Arrays.stream(masks.openRows())
              .mapToObj(row -> observation.instance().actionRows().grounding(row).toString())
              .filter(name -> name.startsWith("push"))
              .toList();
        };
    Observation first = environment.reset(0);
    assertThat(useful.apply(first)).containsExactly("push(b)");
    assertThat(first.allows(Action.of("push", "c"))).isTrue();
    assertThat(
            useful.apply(
                environment
                    .step(Action.builder().add("flip", "a").add("flip", "c").build())
                    .observation()))
        .containsExactly("push(a)", "push(b)");
  }

  @Test
  void aFormulaThatWouldTakeHoursIsRefusedWithItsPlace() {
    assertThatThrownBy(() -> chain("sum_{?a : t, ?b : t, ?c : t} [on(?a) ^ on(?b) ^ on(?c)]"))
        .hasMessageContainingAll("domain.rddl:4:", "operations a step");
  }

  private static RddlInstance chain(String reward) {
    int size = 20_000;
    return Problems.load(
        """
        domain chain { types { t : object; };
          pvariables { LINK(t, t) : { non-fluent, bool, default = false }; on(t) : { state-fluent, bool, default = true }; };
          cpfs { on'(?a) = on(?a); };
          reward = %s; }
        """
            .formatted(reward),
        "instance i { objects { t : {%s}; }; non-fluents { %s }; horizon = 1; discount = 1.0; }"
            .formatted(
                IntStream.range(0, size).mapToObj(i -> "o" + i).collect(joining(",")),
                IntStream.range(1, size)
                    .mapToObj(i -> "LINK(o" + (i - 1) + ",o" + i + ");")
                    .collect(joining())));
  }

  @Test
  void formulasPastWhatAMethodOrAClassHoldsStillRun() {
    String term =
        IntStream.range(0, 900)
            .mapToObj(i -> "(n > " + i % 10 + ")")
            .collect(joining(" + ", "(", ")"));
    assertThat(
            start(Problems.withReward(String.join(" + ", Collections.nCopies(20, term))))
                .step(Action.noop()))
        .isEqualTo(20 * 630);
    assertThat(
            start(Problems.with("", "", "action-preconditions {" + "n > 0;".repeat(8000) + "};"))
                .step(Action.noop()))
        .isEqualTo(7);
  }
}

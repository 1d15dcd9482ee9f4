package io.relata.pddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SemanticsTest {
  private static final String ROAD =
      """
      (:predicates (at ?x) (road ?x ?y)) (:functions (total-cost) (toll ?x ?y))
      (:action drive :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y))
        :effect (and (not (at ?x)) (at ?y) (increase (total-cost) (toll ?x ?y))))
      (:action wait)
      """;
  private static final String TRIP =
      """
      (:objects a b c) (:init (at a) (road a b) (road a c) (= (toll a b) 2.5) (= (total-cost) 0))
      (:goal (at b))
      """;

  @Test
  void effectsReadTheOldStateAndAnAddBeatsADelete() {
    PddlProblem problem =
        Texts.problem(
            """
            (:predicates (on ?x) (kept))
            (:action flip :effect (and (kept) (not (kept))
              (forall (?x) (and (when (on ?x) (not (on ?x))) (when (not (on ?x)) (on ?x))))))
            """,
            "(:objects a b) (:init (on a) (kept)) (:goal (and))");
    assertThat(Texts.after(problem, "(flip)")).containsExactly("on(b)", "kept");
  }

  @Test
  void derivedPredicatesAreLeastFixedPointsByStrata() {
    PddlProblem problem =
        Texts.problem(
            """
            (:predicates (wire ?x ?y) (source ?x) (live ?x) (safe ?x))
            (:derived (safe ?x) (not (live ?x)))
            (:derived (live ?x) (or (source ?x) (exists (?y) (and (wire ?y ?x) (live ?y)))))
            (:action cut :parameters (?x ?y) :precondition (wire ?x ?y) :effect (not (wire ?x ?y)))
            """,
            "(:objects a b c) (:init (source a) (wire a b) (wire b c) (wire c b)) (:goal (safe"
                + " c))");
    assertThat(problem.replay("plan", "(cut c b)", 0).reachesGoal()).isFalse();
    assertThat(Texts.after(problem, "(cut a b)"))
        .contains("live(a)", "safe(b)", "safe(c)")
        .doesNotContain("live(b)");
  }

  @Test
  void costsCountOnlyUnderTheirMetric() {
    assertThat(Texts.problem(ROAD, TRIP).replay("plan", "(wait) (drive a b)", 0).cost())
        .isEqualTo(2);
    PddlProblem priced = Texts.problem(ROAD, TRIP + "(:metric minimize (total-cost))");
    assertThat(priced.replay("plan", "(wait) (drive a b)", 0))
        .hasToString("(wait)\n(drive a b)\n; cost = 2.5 (general cost)\n");
    assertThat(Texts.legal(priced, false))
        .as("the road to c has no toll")
        .containsExactly("(drive a b)", "(wait)");
  }

  @Test
  void anIllegalStepIsNamedWithItsCause() {
    assertThatThrownBy(
            () -> Texts.problem(ROAD, TRIP).replay("plan", "(drive a b)\n(drive a b)", 0))
        .hasMessage("plan:2:1: step 2 (drive a b): the precondition (at a) is false");
  }

  @Test
  void twinsAreTakenOnlyInTheirOrder() {
    PddlProblem problem =
        Texts.problem(
            "(:predicates (big ?x) (tied ?x ?y)) (:action tie :parameters (?x ?y) :effect (tied ?x"
                + " ?y))",
            "(:objects a b c d) (:init (big d)) (:goal (and))");
    assertThat(Texts.legal(problem, false)).hasSize(16);
    assertThat(Texts.legal(problem, true))
        .containsExactlyInAnyOrder("(tie a a)", "(tie a b)", "(tie a d)", "(tie d a)", "(tie d d)");
  }

  @Test
  void eachBindingDrawsOnItsOwnAndACopyHasItsOwnLuck() {
    CopyableEnvironment environment =
        Texts.problem(
                """
                (:predicates (heads ?x) (odd))
                (:action toss :effect (and (forall (?x) (probabilistic 1/4 (heads ?x))) (oneof (odd) (and))
                  (increase (reward) 3)))
                """,
                "(:objects a b) (:goal (and (heads a) (heads b))) (:goal-reward 10) (:metric"
                    + " maximize (reward))")
            .newEnvironment();
    environment.reset(0);
    List<Step> steps =
        IntStream.range(0, 4000)
            .mapToObj(seed -> environment.copy(seed).step(Action.of("toss")))
            .toList();
    assertThat(steps.stream().filter(Step::isLast))
        .hasSizeBetween(200, 300)
        .allMatch(step -> step.reward() == 13);
    assertThat(steps.stream().filter(step -> step.observation().facts().holds("odd")))
        .hasSizeBetween(1900, 2100);
  }

  @Test
  void aDeadEndIsNoCheapWayOutAndAnEndlessEpisodeIsTruncated() {
    Environment environment =
        Texts.problem(
                """
                (:predicates (dead) (done))
                (:action quit :precondition (not (dead)) :effect (dead))
                (:action idle :precondition (not (dead)))
                """,
                "(:goal (done))")
            .newEnvironment();
    assertThat(environment.reset(0).allows(Action.noop())).isFalse();
    Step quit = environment.step(Action.of("quit"));
    assertThat(quit.status()).isEqualTo(Step.Status.TERMINATED);
    assertThat(quit.reward()).isEqualTo(-201);
    environment.reset(0);
    assertThat(
            IntStream.range(0, 200)
                .mapToObj(step -> environment.step(Action.of("idle")).status())
                .toList())
        .containsOnlyOnce(Step.Status.TRUNCATED)
        .endsWith(Step.Status.TRUNCATED);
  }

  @Test
  void theNetworkSeesGoalsAndSubtypes() {
    PddlProblem problem =
        Texts.problem(
            """
            (:types van bike - vehicle yard) (:constants home - yard) (:predicates (in ?v - vehicle ?y - yard))
            (:action in :parameters (?v - van) :effect (in ?v home))
            """,
            "(:objects v - van b - bike) (:goal (and (forall (?v - van) (in ?v home)) (not (in b"
                + " home))))");
    assertThat(problem.groundedModel().objects("vehicle")).containsExactly("v", "b");
    assertThat(State.indexed(problem.groundedModel().constants()).keySet())
        .map(String::valueOf)
        .containsExactlyInAnyOrder(
            "in_g(v,home)", "in_not_g(b,home)", "van(v)", "bike(b)", "is-home(home)");
    assertThat(Texts.after(problem, "(in v)")).containsExactly("in'(v,home)");
  }
}

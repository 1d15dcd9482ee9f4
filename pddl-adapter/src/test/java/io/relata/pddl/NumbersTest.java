package io.relata.pddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
  private static final String TANKS =
      """
      (:functions (level ?t) (size ?t) (used) (total-cost))
      (:action drip :parameters (?t) :precondition (< (level ?t) (size ?t)) :effect (and (increase (level ?t) 0.1) (increase (used) 1) (increase (total-cost) 2)))
      (:action swap :parameters (?a ?b) :effect (and (assign (level ?a) (level ?b)) (assign (level ?b) (level ?a))))
      (:action split :parameters (?t) :effect (scale-down (level ?t) (size ?t)))
      (:action square :parameters (?t) :effect (scale-up (level ?t) (level ?t)))
      (:action fill :parameters (?t) :effect (assign (level ?t) (size ?t)))
      """;

  private static PddlProblem tanks(String goal, String metric) {
    return Texts.problem(
        TANKS,
        "(:objects a b c) (:init (= (level a) 0) (= (size a) 3) (= (level b) 2) (= (size b) 0) (= (size c) 1) (= used 5)) (:goal %s) %s"
            .formatted(goal, metric));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (drip a) (drip a) (drip a)   | (= (level a) 0.3)                                | true
          (swap a b) (split a)         | (= (* 3 (level a) 2) (- (level b) (- 4)))        | true
          (swap a b)                   | (and (= (level a) 2) (= (level b) 0))            | true
          (fill c)                     | (>= (level c) 1)                                 | true
          (fill a)                     | (or (< (level c) 1) (not (< (level c) 1)))       | false
          (fill a)                     | (forall (?t) (exists (?u) (>= (level ?t) 0)))    | false
          (fill a)                     | (or (forall (?t) (>= (level ?t) 0)) (> used 5))  | false
          (fill a)                     | (not (exists (?t) (< (level ?t) 0)))             | false
          (fill c)                     | (not (exists (?t) (< (level ?t) 0)))             | true
          (fill a)                     | (> (/ (level a) (size b)) 0)                     | false
          """)
  void arithmeticIsExactAndWhatIsUndefinedNeverHolds(String plan, String goal, boolean holds) {
    assertThat(tanks(goal, "").replay("plan", plan, 0).reachesGoal()).isEqualTo(holds);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (drip b)   | the precondition (< (level b) (size b)) is false
          (swap a c) | the precondition (defined (level c)) is false
          (swap a a) | the precondition (or (not (= a a))) is false
          (split b)  | the precondition (defined (/ (level b) (size b))) is false
          """)
  void anActionWithoutOneResultIsIllegal(String plan, String message) {
    assertThatThrownBy(() -> tanks("(and)", "").replay("plan", plan, 0))
        .hasMessageEndingWith(message);
  }

  @Test
  void anOverflowIsAnErrorAtItsStep() {
    assertThatThrownBy(() -> tanks("(and)", "").replay("plan", "(square b)\n".repeat(12), 0))
        .hasMessageStartingWith("plan:10:1: in p, level(b) overflows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          minimize (used)                                    | 7    | -2   | false
          minimize (+ (* 0.1 (total-time)) (total-cost) used) | 11.3 | -6.3 | false
          maximize (level a)                                 | -3   | 3    | true
          minimize (* (used) (level a))                      | 21   | -21  | true
          """)
  void aMetricIsAnyExpression(String metric, double cost, double reward, boolean canFall) {
    PddlProblem problem = tanks("(and)", "(:metric " + metric + ")");
    PddlPlan plan = problem.replay("plan", "(drip a) (drip a) (fill a)", 0);
    assertThat(plan.cost()).isEqualTo(cost);
    assertThat(plan.totalReward()).isCloseTo(reward, within(1e-9));
    assertThat(problem.task().objective().canFall()).isEqualTo(canFall);
  }

  @Test
  void statesThatDifferOnlyInACounterAreOne() {
    for (String goal : List.of("(and)", "(< (used) 9)")) {
      MutableState world = new MutableState(tanks(goal, "").task());
      List<GroundAction> legal = world.legal(false, 100);
      GroundAction fill = Iterables.find(legal, one -> world.task().text(one).equals("(fill a)"));
      long direct = world.hashAfter(world.outcome(fill).flips());
      world.apply(legal.get(0));
      world.apply(fill);
      assertThat(world.hash() == direct).isEqualTo(goal.equals("(and)"));
    }
  }

  @Test
  void aCostThatIsReadIsAFluent() {
    PddlProblem problem =
        Texts.problem(
            "(:functions (total-cost)) (:action buy :precondition (< (total-cost) 4) :effect"
                + " (increase (total-cost) 2))",
            "(:init (= (total-cost) 1)) (:goal (> (total-cost) 4)) (:metric minimize"
                + " (total-cost))");
    assertThat(problem.replay("plan", "(buy) (buy)", 0).cost()).isEqualTo(5);
    assertThatThrownBy(() -> problem.replay("plan", "(buy) (buy) (buy)", 0))
        .hasMessageContaining("step 3");
  }

  @Test
  void anEnvironmentShowsNumbersAndTheirTargets() {
    PddlProblem problem = tanks("(>= (level a) 0.2)", "(:metric minimize (used))");
    Environment environment = problem.newEnvironment();
    Observation first = environment.reset(0);
    assertThat(State.indexed(first.instance().constants()))
        .containsEntry(Grounding.of("level_g", "a"), Value.of(0.2));
    Step step = environment.step(Action.of("drip", "a"));
    assertThat(step.reward()).isEqualTo(-1);
    assertThat(step.observation().facts())
        .containsEntry(Grounding.of("level", "a"), Value.of(0.1))
        .doesNotContainKey(Grounding.of("level", "c"));

    Environment other = problem.newEnvironment();
    problem.observe(step.observation().facts(), other);
    assertThat(other.step(Action.of("drip", "a")).isLast()).isTrue();
  }
}

package io.relata.classical;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.common.collect.Iterables;
import io.relata.classical.internal.search.IteratedWidth;
import io.relata.classical.internal.search.PlanPostOptimiser;
import io.relata.model.Action;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class SearchTest {
  private static final Duration PLENTY = Duration.ofSeconds(5);
  private static final PddlDomain GRAPHS =
      PddlDomain.parse(
          "graphs",
          """
          (define (domain graphs) (:predicates (at ?x) (edge ?x ?y) (key ?x) (door ?x) (has) (seen ?x) (near ?x))
            (:functions (total-cost) (length ?x))
            (:derived (near ?y) (exists (?x) (and (at ?x) (edge ?x ?y))))
            (:action go :parameters (?y) :precondition (and (near ?y) (imply (door ?y) (has)) (not (seen ?y)))
              :effect (and (forall (?x) (when (at ?x) (and (not (at ?x)) (seen ?x)))) (at ?y)
                (when (key ?y) (has)) (increase (total-cost) (length ?y)))))
          """);

  /**
   * The least cost of a simple path to the last node, by trying all; a door needs the key first.
   */
  private static double cheapest(
      boolean[][] edges, int[] lengths, int at, int seen, boolean hasKey) {
    double best = at == lengths.length - 1 ? 0 : Double.POSITIVE_INFINITY;
    for (int next = 0; next < lengths.length; next++) {
      if (edges[at][next] && (seen >> next & 1) == 0 && (hasKey || next != 2)) {
        best =
            Math.min(
                best,
                lengths[next]
                    + cheapest(edges, lengths, next, seen | 1 << next, hasKey || next == 1));
      }
    }
    return best;
  }

  @Test
  void anOverflowIsAnErrorOnlyIfNoPlanDoesWithout() {
    PddlDomain squares =
        PddlDomain.parse(
            "d",
            "(define (domain d) (:functions (x)) (:action square :effect (scale-up (x) (x))))");
    String problem = "(define (problem p) (:init (= (x) 2)) (:goal (= (x) %d)))";
    ClassicalPlanner planner = ClassicalPlanner.of(squares);
    assertThat(
            planner
                .plan(squares.parseProblem("p", problem.formatted(256)), PLENTY)
                .orElseThrow()
                .plan()
                .length())
        .isEqualTo(3);
    assertThatThrownBy(
            () -> planner.plan(squares.parseProblem("p", problem.formatted(255)), PLENTY))
        .hasMessageContaining("no plan does without an overflow: in p, x overflows");
  }

  @Test
  void bothSearchesAgreeWithTryingEveryPath() {
    SplittableRandom random = new SplittableRandom(3);
    int solvable = 0;
    for (int trial = 0; trial < 60; trial++) {
      boolean[][] edges = new boolean[7][7];
      int[] lengths = random.ints(7, 0, 5).toArray();
      StringBuilder facts = new StringBuilder("(at n0) (key n1) (door n2)");
      for (int from = 0; from < 7; from++) {
        facts.append("(= (length n%d) %d)".formatted(from, lengths[from]));
        for (int to = 0; to < 7; to++) {
          edges[from][to] = from != to && random.nextInt(4) == 0;
          facts.append(edges[from][to] ? "(edge n%d n%d)".formatted(from, to) : "");
        }
      }
      PddlProblem problem =
          GRAPHS.parseProblem(
              "p",
              "(define (problem p) (:objects n0 n1 n2 n3 n4 n5 n6) (:init %s) (:goal (exists (?x) (and (at ?x) (= ?x n6)))) (:metric minimize (total-cost)))"
                  .formatted(facts));
      double least = cheapest(edges, lengths, 0, 1, false);
      Optional<Planned> planned = ClassicalPlanner.of(GRAPHS).plan(problem, PLENTY);
      assertThat(planned.isPresent()).as(facts.toString()).isEqualTo(Double.isFinite(least));
      if (planned.isPresent()) {
        solvable++;
        assertThat(planned.get().plan().cost()).isGreaterThanOrEqualTo(least);
        assertThat(Optimum.of(problem).plan().orElseThrow().cost()).isEqualTo(least);
      } else {
        assertThatThrownBy(() -> Optimum.of(problem)).hasMessageContaining("has no plan");
      }
    }
    assertThat(solvable).isBetween(15, 50);
  }

  @Test
  void shorteningDropsIdleStepsAndFindsShortcuts() {
    PddlProblem problem = Library.training().get(2);
    MutableState world = new MutableState(problem.task());
    List<GroundAction> wandering = new ArrayList<>();
    for (SplittableRandom random = new SplittableRandom(1); !world.isGoal(); ) {
      List<GroundAction> choices = world.choices();
      wandering.add(choices.get(random.nextInt(choices.size())));
      world.apply(Iterables.getLast(wandering));
    }
    world.restart();
    List<GroundAction> lean =
        PlanPostOptimiser.withoutIdleSteps(world, wandering, Deadline.never());
    assertThat(PlanPostOptimiser.cost(world, lean)).isLessThan(wandering.size());
    assertThat(
            PlanPostOptimiser.cost(
                world, PlanPostOptimiser.withShortcuts(world, lean, Deadline.never())))
        .isEqualTo(-Optimum.of(problem).optimalReturn());
  }

  @Test
  void widthTwoReachesWhatWidthOneCannot() {
    MutableState world = new MutableState(Library.training().get(0).task());
    int goals = world.unmetGoals();
    BooleanSupplier shelved = () -> world.unmetGoals() < goals;
    assertThat(new IteratedWidth(world, 1).find(shelved, Deadline.never())).isEmpty();
    assertThat(new IteratedWidth(world, 2).find(shelved, Deadline.never()).orElseThrow())
        .hasSize(Optimum.of(Library.training().get(0)).plan().orElseThrow().length());
  }

  @Test
  void theOptimumOfAGambleIsItsExpectation() {
    String text =
        """
        (define (domain coin) (:predicates (won) (lost))
          (:action stall :precondition (not (lost)))
          (:action rash :precondition (not (lost)) :effect (probabilistic 0.9 (won) 0.1 (lost)))
          (:action slow :precondition (not (lost)) :effect (and (decrease (reward) 1) (probabilistic 1/4 (won)))))
        (define (problem p) (:goal (won)) (:goal-reward 100) (:metric maximize (reward)))
        """;
    PddlProblem problem = PddlDomain.parse("coin", text).parseProblem("coin", text);
    Optimum optimum = Optimum.of(problem);
    assertThat(optimum.optimalReturn()).isCloseTo(96, within(1e-6));
    assertThat(optimum.policy().act(problem.newEnvironment().reset(0), new SplittableRandom(0)))
        .isEqualTo(Action.of("slow"));
    assertThatThrownBy(() -> ClassicalPlanner.of(problem.domain()).plan(problem, PLENTY))
        .hasMessageContaining("leaves something to chance");
  }
}

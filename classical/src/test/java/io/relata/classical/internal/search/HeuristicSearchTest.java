package io.relata.classical.internal.search;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a corridor of rooms, with no way back. */
class HeuristicSearchTest {
  private static final PddlDomain CORRIDOR =
      PddlDomain.parse(
          "corridor",
          """
          (define (domain corridor) (:predicates (at ?x) (next ?x ?y) (lit ?x))
            (:action go :parameters (?x ?y) :precondition (and (at ?x) (next ?x ?y)) :effect (and (not (at ?x)) (at ?y)))
            (:action light :parameters (?x) :precondition (at ?x) :effect (lit ?x)))
          """);

  /** Every room is to be lit. */
  private static MutableState corridor(int rooms) {
    StringBuilder objects = new StringBuilder();
    StringBuilder links = new StringBuilder();
    StringBuilder goal = new StringBuilder();
    for (int room = 0; room < rooms; room++) {
      objects.append(" r" + room);
      links.append(room == 0 ? "(at r0)" : "(next r%d r%d)".formatted(room - 1, room));
      goal.append("(lit r%d)".formatted(room));
    }
    return new MutableState(
        CORRIDOR
            .parseProblem(
                "p",
                "(define (problem p) (:objects %s) (:init %s) (:goal (and %s)))"
                    .formatted(objects, links, goal))
            .task());
  }

  @Test
  void theRelaxedPlanCountsEachActionOnceAndShowsADeadEnd() {
    MutableState world = corridor(5);
    FfHeuristic heuristic = FfHeuristic.of(world, Deadline.never()).orElseThrow();

    assertThat(heuristic.reachesGoal()).isTrue();
    assertThat(heuristic.plan().steps()).hasSize(4 + 5);

    world.apply(
        Iterables.find(world.choices(), action -> world.task().text(action).contains("go")));
    assertThat(heuristic.reachesGoal()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (forall (?x) (on ?x))                                   | (started)                  | 3
          (and (not (stuck a)) (not (stuck b)))                   | (started)                  | 3
          (not (jammed))                                          | (started)                  | 3
          (and)                                                   | (not (stuck a))            | 1
          (>= (fuel) 7)                                           | (started)                  | 5
          (and)                                                   | (>= (trips) 6)             | 9
          """)
  void theEstimateSeesTheWholeCondition(String precondition, String goal, int steps) {
    String text =
        """
        (define (domain d) (:constants a b) (:predicates (on ?x) (stuck ?x) (jammed) (started)) (:functions (fuel) (trips))
          (:derived (jammed) (exists (?x) (stuck ?x)))
          (:action switch :parameters (?x) :effect (on ?x))
          (:action free :parameters (?x) :effect (not (stuck ?x)))
          (:action pump :effect (increase (fuel) 2))
          (:action drive :precondition (>= (fuel) 1) :effect (and (decrease (fuel) 1) (increase (trips) 1)))
          (:action start :precondition %s :effect (started)))
        (define (problem p) (:init (stuck a) (stuck b) (= (fuel) 0) (= (trips) 0)) (:goal %s))
        """
            .formatted(precondition, goal);
    MutableState world =
        new MutableState(PddlDomain.parse("d", text).parseProblem("p", text).task());
    FfHeuristic heuristic = FfHeuristic.of(world, Deadline.never()).orElseThrow();
    assertThat(heuristic.reachesGoal()).isTrue();
    assertThat(heuristic.plan().estimate()).isEqualTo(steps);
  }

  @Test
  void uniformCostSearchVisitsEveryStateInTheOrderOfCost() {
    UniformCostSearch search = new UniformCostSearch(corridor(4));
    List<Double> costs = new ArrayList<>();
    while (search.advance()) {
      costs.add(search.cost());
    }

    // In the kth room, any of the first k may be lit.
    assertThat(search.states()).isEqualTo(2 + 4 + 8 + 16);
    assertThat(costs).isSorted().endsWith(3.0 + 4);
  }

  @Test
  void lookingAheadSolvesALongCorridorWithFewChecksOfTheDeadline() {
    MutableState world = corridor(200);
    AtomicInteger checks = new AtomicInteger();

    List<GroundAction> plan =
        GreedySearch.solve(world, Deadline.in(1e6, () -> checks.incrementAndGet() > 20_000))
            .orElseThrow();

    world.restart();
    assertThat(PlanPostOptimiser.cost(world, plan)).isEqualTo(199 + 200);
  }

  @Test
  void theOpenListSortsByKeyAndThenByNumber() {
    OpenList open = new OpenList();
    int[] keys = new Random(0).ints(500, 0, 20).toArray();
    IntStream.range(0, keys.length)
        .map(i -> i * 7 % keys.length)
        .forEach(i -> open.add(keys[i], i));

    assertThat(Stream.generate(open::remove).limit(keys.length))
        .containsExactlyElementsOf(
            IntStream.range(0, keys.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> keys[i]))
                .toList());
    assertThat(open.isEmpty()).isTrue();
  }

  @Test
  void aSolverIsCalledOffOnlyAfterItsGraceAndWithoutProgress() {
    MutableState world = corridor(3);

    assertThat(new StallDetector(world, Deadline.in(3600), 3000).getAsBoolean()).isFalse();
    assertThat(new StallDetector(world, Deadline.in(3600), 0).getAsBoolean()).isTrue();
  }
}

package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.model.Action;
import io.relata.model.Policy;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.MutableState;
import io.relata.planning.Plan;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;
import io.relata.support.shared.Deadline;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Work that could take very long ends when it is told to, and keeps what it has. */
class DeadlinesTest {
  private static RddlInstance drifting(int horizon) {
    return RddlDomain.parse(
            "drift.rddl",
            """
            domain d {
              pvariables { x : { state-fluent, real, default = 0 }; push : { action-fluent, real, default = 0 }; };
              cpfs { x' = Normal(x + push, 1); };
              reward = 1;
              action-preconditions { push >= -1; push <= 1; };
            }
            instance one { domain = d; horizon = %d; discount = 1.0; }
            """
                .formatted(horizon))
        .instance();
  }

  private static Returns stoppedAfter(int steps) {
    AtomicInteger taken = new AtomicInteger();
    Policy counting =
        (observation, random) -> {
          taken.incrementAndGet();
          return Action.noop();
        };
    return Evaluation.measure(
        counting,
        drifting(100)::newEnvironment,
        50,
        0,
        1000,
        List.of(),
        played -> true,
        () -> taken.get() >= steps);
  }

  @Test
  void aStoppedEvaluationKeepsItsWholeEpisodesOrElseMarksTheFirst() {
    assertThat(stoppedAfter(250).episodes()).isEqualTo(2);
    assertThat(stoppedAfter(250).mean()).isEqualTo(100);
    assertThat(stoppedAfter(30).toString()).contains("1 of 1 cut at 30 steps");
  }

  @Test
  void aPlannerThatIsCalledOffStillGivesAWholePlan() {
    Plan plan =
        Planner.of(SearchBudget.simulations(100_000_000).until(() -> true))
            .plan(drifting(40).newEnvironment(), 0);

    assertThat(plan.actions()).hasSize(40);
  }

  @Test
  void aDerivationGivesUpAtTheDeadline() {
    PddlProblem chain =
        PddlDomain.parse(
                "domain",
                """
                (define (domain d) (:predicates (edge ?x ?y) (reach ?x ?y))
                  (:derived (reach ?x ?y) (or (edge ?x ?y) (exists (?z) (and (edge ?x ?z) (reach ?z ?y))))))
                """)
            .parseProblem(
                "problem",
                "(define (problem p) (:domain d) (:objects n0 %s) (:init %s) (:goal (reach n0 n60)))"
                    .formatted(
                        IntStream.rangeClosed(1, 60)
                            .mapToObj(i -> "n" + i)
                            .collect(Collectors.joining(" ")),
                        IntStream.range(0, 60)
                            .mapToObj(i -> "(edge n%d n%d)".formatted(i, i + 1))
                            .collect(Collectors.joining())));
    MutableState late = new MutableState(chain.task());
    MutableState early = new MutableState(chain.task());

    assertThat(late.before(Deadline.in(1e6, () -> true), () -> Optional.of(late.isGoal())))
        .isEmpty();
    assertThat(early.before(Deadline.in(1e6), () -> Optional.of(early.isGoal()))).contains(true);
  }
}

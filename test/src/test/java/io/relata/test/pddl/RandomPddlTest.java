package io.relata.test.pddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import com.google.common.collect.Lists;
import io.relata.classical.internal.search.GreedySearch;
import io.relata.classical.internal.search.UniformCostSearch;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import io.relata.test.fuzz.PddlFuzzer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class RandomPddlTest {
  private static final int TASKS = Integer.getInteger("tasks", 300);

  private static PddlProblem load(RandomPddl task) {
    return PddlDomain.parse("d", task.domain).parseProblem("p", task.problem);
  }

  @Test
  void aSecondEvaluatorAgreesOnEachStepOfARandomWalk() {
    int legal = 0;
    for (int seed = 0; seed < TASKS; seed++) {
      RandomPddl task = new RandomPddl(seed);
      PlainPddl plain = new PlainPddl(task.domain, task.problem);
      MutableState world = new MutableState(load(task).task());
      SplittableRandom random = new SplittableRandom(seed);
      for (int step = 0; step < 20; step++) {
        GroundAction action =
            new GroundAction(
                world.task().domain().schemas().get(random.nextInt(RandomPddl.ACTIONS)),
                new int[] {random.nextInt(RandomPddl.OBJECTS.size())});
        boolean isLegal = world.allows(action);
        assertThat(isLegal)
            .as("step %d of %s %s", step, task.domain, task.problem)
            .isEqualTo(plain.take(world.task().text(action)));
        if (isLegal) {
          world.apply(action);
          legal++;
        }
        assertThat(world.isGoal()).as(task.domain + task.problem).isEqualTo(plain.isGoal());
      }
    }
    assertThat(legal).isBetween(4 * TASKS, 16 * TASKS);
  }

  @Test
  void searchFindsAPlanOrProvesThatThereIsNoneJustAsTryingAllStatesDoes() {
    int solvable = 0;
    for (int seed = 0; seed < TASKS; seed++) {
      RandomPddl task = new RandomPddl(seed);
      PddlProblem problem = load(task);
      MutableState world = new MutableState(problem.task());
      UniformCostSearch all = new UniformCostSearch(world);
      boolean hasPlan = false;
      while (!hasPlan && all.advance()) {
        hasPlan = world.isGoal();
      }
      List<String> proofs = new ArrayList<>();
      Optional<List<GroundAction>> plan =
          GreedySearch.solve(new MutableState(problem.task()), Deadline.never(), proofs::add);
      assertThat(proofs).as(task.domain + task.problem).hasSize(hasPlan ? 0 : 1);
      if (hasPlan) {
        solvable++;
        String text = String.join("\n", Lists.transform(plan.orElseThrow(), problem.task()::text));
        assertThat(new PlainPddl(task.domain, task.problem).accepts(text)).isTrue();
      }
    }
    assertThat(solvable).isBetween(TASKS / 5, 4 * TASKS / 5);
  }

  @Test
  void mangledNumbersAreSearchedOrRefusedWithTheirPlace() {
    List<String> extras =
        List.of(
            "",
            "(",
            ")",
            "()",
            "/",
            "-",
            "*",
            "=",
            "0",
            "1e99",
            "1/0",
            "?x",
            "g",
            "assign",
            "total-cost",
            "(total-time)");
    SplittableRandom random = new SplittableRandom(1);
    for (int seed = 0; seed < 2 * TASKS; seed++) {
      RandomPddl task = new RandomPddl(seed);
      String whole =
          task.domain
              + task.problem.replaceFirst("\\)$", "(:metric minimize (+ (* 2 (g)) (total-time))))");
      List<String> tokens =
          new ArrayList<>(
              Pattern.compile("[()]|[^\\s()]+")
                  .matcher(whole)
                  .results()
                  .map(MatchResult::group)
                  .toList());
      tokens.set(random.nextInt(tokens.size()), extras.get(random.nextInt(extras.size())));
      String text = String.join(" ", tokens);
      assertThatCode(() -> PddlFuzzer.fuzzerTestOneInput(text.getBytes(StandardCharsets.UTF_8)))
          .as(text)
          .doesNotThrowAnyException();
    }
  }
}

package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import io.relata.classical.Optimum;
import io.relata.classical.internal.search.GreedySearch;
import io.relata.classical.internal.search.PlanPostOptimiser;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlPlan;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import io.relata.test.pddl.PlainPddl;
import io.relata.wrappers.EnvironmentChecker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;

/**
 * The competitions' PDDL files, which lie beside the RDDL corpus and are not part of the project.
 */
class PddlCorpusTest {
  private static final List<String> SLOW_TO_SOLVE = List.of("termes");

  private static final List<String> SLOW_TO_PLAN =
      List.of("expedition", "hydropower", "markettrader");

  private static Path folder(String name) {
    Path folder = Corpus.root().resolveSibling("pddl").resolve(name);
    assumeTrue(
        Files.isDirectory(folder), "no PDDL corpus at " + folder.toAbsolutePath().normalize());
    return folder;
  }

  private static Stream<DynamicTest> each(String kind, ThrowingConsumer<Path> test)
      throws IOException {
    try (Stream<Path> entries = Files.list(folder(kind))) {
      return DynamicTest.stream(
          entries.filter(Files::isDirectory).sorted().toList().stream(), String::valueOf, test);
    }
  }

  private static PddlProblem load(Path folder) {
    return PddlDomain.load(folder.resolve("domain.pddl")).problem(folder.resolve("problem.pddl"));
  }

  @TestFactory
  Stream<DynamicTest> everyGivenPlanReplaysAtItsCostAndNotWithoutItsEnd() throws IOException {
    Map<String, List<String>> costs = new HashMap<>();
    for (String line : Files.readAllLines(folder("classical").resolve("index.tsv"))) {
      List<String> cells = Splitter.on('\t').splitToList(line);
      costs.put(cells.get(0), cells.subList(7, 9));
    }
    return each(
        "classical",
        folder -> {
          assertThat(Command.json("check", folder).at("/instances/0/legalActions").asInt())
              .isPositive();
          PddlProblem problem = load(folder);
          List<String> names = List.of("optimal.plan", "published.plan");
          for (int i = 0; i < names.size(); i++) {
            if (Files.exists(folder.resolve(names.get(i)))) {
              PddlPlan plan = problem.replay(folder.resolve(names.get(i)), 0);
              double cost = Double.parseDouble(costs.get(folder.getFileName().toString()).get(i));
              assertThat(plan.reachesGoal()).isTrue();
              assertThat(plan.cost()).isEqualTo(cost);
              assertThat(
                      problem
                          .replay("cut", plan.toString().replaceFirst("\\(.*\n;.*\n", ""), 0)
                          .reachesGoal())
                  .isFalse();
              if (i == 0 && SLOW_TO_SOLVE.stream().noneMatch(folder.toString()::contains)) {
                assertThat(Optimum.of(problem).optimalReturn()).isEqualTo(-cost);
                List<GroundAction> found =
                    GreedySearch.solve(new MutableState(problem.task()), Deadline.never())
                        .orElseThrow();
                assertThat(PlanPostOptimiser.cost(new MutableState(problem.task()), found))
                    .isFinite()
                    .isGreaterThanOrEqualTo(cost);
              }
            }
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> everyNumericDomainIsPlayedAndASecondEvaluatorAcceptsItsPlan(
      @TempDir Path unpacked) throws Exception {
    try (Stream<Path> archives = Files.list(folder("numeric"))) {
      for (Path archive : archives.filter(file -> file.toString().endsWith(".tar.xz")).toList()) {
        assertThat(
                new ProcessBuilder("tar", "-xf", archive.toString(), "-C", unpacked.toString())
                    .start()
                    .waitFor())
            .isZero();
      }
    }
    List<Path> domains;
    try (Stream<Path> files = Files.walk(unpacked)) {
      domains = files.filter(file -> file.endsWith("domain.pddl")).sorted().toList();
    }
    assertThat(domains).hasSize(26);
    return DynamicTest.stream(
        domains.stream(),
        file -> file.getParent().getFileName().toString(),
        file -> {
          Path training = file.resolveSibling("training");
          Path first =
              Files.isDirectory(training)
                  ? training.resolve("p01.pddl")
                  : file.resolveSibling("instances/pfile1.pddl");
          PddlProblem problem = PddlDomain.load(file).problem(first);
          Environment environment = problem.newEnvironment();
          environment.step(Policy.random().act(environment.reset(0), new Random(0)));
          if (SLOW_TO_PLAN.stream().noneMatch(file.toString()::contains)) {
            List<GroundAction> plan =
                GreedySearch.solve(new MutableState(problem.task()), Deadline.in(60)).orElseThrow();
            PlainPddl plain = new PlainPddl(problem.domain().text(), problem.text());
            assertThat(
                    plain.accepts(String.join("\n", Lists.transform(plan, problem.task()::text))))
                .isTrue();
          }
        });
  }

  @TestFactory
  Stream<DynamicTest> everyDomainWithChancePassesTheChecker() throws IOException {
    return each(
        "probabilistic",
        folder ->
            assertThat(EnvironmentChecker.check(load(folder)::newEnvironment).problems())
                .isEmpty());
  }

  @Test
  void ppoFindsTheSafeRoadOfTheTireworld(@TempDir Path run) {
    Path domain = folder("probabilistic").resolve("ippc08-triangle-tireworld");
    Command.json("train", domain, "--steps", 8000, "--set", "learner=ppo", "--out", run);
    assertThat(Command.json("solve", domain).at("/results/0/optimalReturn").asDouble())
        .isCloseTo(100, within(1e-6));
    assertThat(Command.json("evaluate", run).at("/results/0/meanReturn").asDouble())
        .isGreaterThan(90);
    assertThat(Command.json("evaluate", "random", domain).at("/results/0/meanReturn").asDouble())
        .isLessThan(80);
  }
}

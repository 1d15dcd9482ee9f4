package io.relata.test.bench;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Stopwatch;
import com.google.common.collect.Multiset;
import com.google.common.collect.TreeMultiset;
import io.relata.classical.ClassicalPlanner;
import io.relata.classical.Method;
import io.relata.classical.Planned;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.test.pddl.PlainPddl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Plans for the tests of each numeric domain in a folder, one after another in this JVM, and has a
 * second evaluator check every plan. Given a folder of runs, it takes each domain's agent from
 * there, and gives a domain up after five failures in a row.
 */
public final class Plans {
  private static final int MOST_FAILURES = 5;

  private Plans() {}

  public static void main(String[] arguments) throws IOException {
    Duration time = Duration.ofMillis((long) (1000 * Double.parseDouble(arguments[1])));
    try (Stream<Path> folders = Files.list(Path.of(arguments[0]))) {
      for (Path folder :
          folders.filter(one -> Files.exists(one.resolve("domain.pddl"))).sorted().toList()) {
        printRow(
            folder,
            arguments.length > 2 ? Path.of(arguments[2]).resolve(folder.getFileName()) : null,
            time);
      }
    }
  }

  private static void printRow(Path folder, Path run, Duration time) {
    PddlDomain domain = PddlDomain.load(folder.resolve("domain.pddl"));
    ClassicalPlanner planner =
        run == null
            ? ClassicalPlanner.of(domain)
            : ClassicalPlanner.load(run.resolve("agent.relata"), domain);
    List<Path> tests =
        PddlDomain.problemsIn(
            folder.resolve(Files.exists(folder.resolve("testing")) ? "testing" : "instances"));
    Multiset<Method> solved = TreeMultiset.create();
    int failures = 0;
    for (Path test : tests) {
      if (run != null && failures == MOST_FAILURES) {
        break;
      }
      Stopwatch watch = Stopwatch.createStarted();
      PddlProblem problem = domain.problem(test);
      Optional<Planned> found =
          planner
              .plan(problem, time.minus(watch.elapsed()))
              .filter(plan -> watch.elapsed().compareTo(time) <= 0);
      failures = found.isPresent() ? 0 : failures + 1;
      if (found.isPresent()) {
        checkState(
            new PlainPddl(domain.text(), problem.text()).accepts(found.get().plan().toString()),
            "%s: the plan is not valid",
            test);
        solved.add(found.get().method());
      }
    }
    System.out.printf(
        "| %s | %d of %d | %s |%n", folder.getFileName(), solved.size(), tests.size(), solved);
  }
}

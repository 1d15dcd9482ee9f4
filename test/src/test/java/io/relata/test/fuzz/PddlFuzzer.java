package io.relata.test.fuzz;

import io.relata.classical.ClassicalPlanner;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.support.shared.TextFiles;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/** Jazzer's target: any text either loads, steps and is searched, or is refused as bad input. */
public final class PddlFuzzer {
  private static final Pattern LOCATED = Pattern.compile("fuzz\\.pddl:\\d+:\\d+: ");
  // Beyond this, a valid problem may simply take long.
  private static final double MOST_BINDINGS = 1e5;

  private PddlFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) {
    String text = TextFiles.plain(new String(bytes, StandardCharsets.UTF_8));
    PddlProblem problem;
    try {
      problem = PddlDomain.parse("fuzz.pddl", text).parseProblem("fuzz.pddl", text);
    } catch (BadInputException e) {
      if (!LOCATED.matcher(e.getMessage()).lookingAt()) {
        throw e;
      }
      return;
    }
    if (Math.pow(problem.task().objects().size(), problem.task().slots()) > MOST_BINDINGS) {
      return;
    }
    try {
      Environment environment = problem.newEnvironment();
      Observation first = environment.reset(0);
      if (!first.isFinal()) {
        environment.step(Policy.random().act(first, new SplittableRandom(0)));
      }
      if (problem.isDeterministic()) {
        ClassicalPlanner.of(problem.domain()).plan(problem, Duration.ofMillis(5));
      }
    } catch (BadInputException e) {
      if (!e.getMessage()
          .matches(
              "(?s).*(gives no value|has two types|divides by 0|overflows|in two ways|must not be"
                  + " negative).*")) {
        throw e;
      }
    }
  }
}

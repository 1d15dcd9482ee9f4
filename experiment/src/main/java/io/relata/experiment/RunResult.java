package io.relata.experiment;

import io.relata.classical.Method;
import io.relata.rl.Metrics;
import java.util.List;

/**
 * What a {@link TrainingRun} came to.
 *
 * @param metrics of its last round, with the seconds of all the training
 * @param finished false if a callback stopped it; it then has no tests
 * @param warnings where it ended clearly below a baseline, and the tests that are unlike training.
 *     The report starts with these.
 * @param methods of a planner, in the order in which it tries them; none for a policy
 */
public record RunResult(
    Metrics metrics,
    boolean finished,
    List<TestResult> tests,
    List<String> warnings,
    List<Method> methods) {
  public RunResult {
    tests = List.copyOf(tests);
    warnings = List.copyOf(warnings);
    methods = List.copyOf(methods);
  }
}

package io.relata.experiment;

import io.relata.rl.Metrics;
import java.util.List;

/**
 * What a {@link TrainingRun} came to.
 *
 * @param metrics of its last round
 * @param finished false if a callback stopped it; it then has no tests
 * @param warnings where it ended clearly below a baseline. The report starts with these.
 */
public record RunResult(
    Metrics metrics, boolean finished, List<TestResult> tests, List<String> warnings) {
  public RunResult {
    tests = List.copyOf(tests);
    warnings = List.copyOf(warnings);
  }
}

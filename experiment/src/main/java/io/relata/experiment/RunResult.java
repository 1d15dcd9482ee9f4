package io.relata.experiment;

import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import java.util.List;
import java.util.Optional;

/**
 * What a {@link TrainingRun} came to.
 *
 * @param metrics of its last round
 * @param finished false if a callback stopped it; it then has no tests
 */
public record RunResult(Metrics metrics, boolean finished, List<Score> tests) {
  public RunResult {
    tests = List.copyOf(tests);
  }

  /** The returns on one test instance. A baseline is absent where it cannot play. */
  public record Score(
      String instance, Returns agent, Optional<Returns> noop, Optional<Returns> random) {}
}

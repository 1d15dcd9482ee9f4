package io.relata.experiment;

import io.relata.rl.Returns;
import java.util.Optional;

/**
 * The agent on one test instance, beside the baselines. A baseline is absent where it cannot play.
 */
public record TestResult(
    String instance, Returns agent, Optional<Returns> noop, Optional<Returns> random) {}

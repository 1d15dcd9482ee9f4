package io.relata.experiment;

import io.relata.rl.Measurement;
import java.util.Optional;

/**
 * The agent on one test instance, beside the baselines. A baseline is absent where it cannot play.
 */
public record TestResult(
    String instance, Measurement agent, Optional<Measurement> noop, Optional<Measurement> random) {}

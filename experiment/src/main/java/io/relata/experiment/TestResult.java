package io.relata.experiment;

import io.relata.classical.Method;
import io.relata.rl.Returns;
import java.util.Optional;

/**
 * The agent on one test instance, beside the baselines. A baseline is absent where it cannot play.
 *
 * @param method the one that found a planner's plan; absent if none did, and for a policy
 */
public record TestResult(
    String instance,
    Returns agent,
    Optional<Returns> noop,
    Optional<Returns> random,
    Optional<Method> method) {
  TestResult(String instance, Returns agent, Optional<Returns> noop, Optional<Returns> random) {
    this(instance, agent, noop, random, Optional.empty());
  }
}

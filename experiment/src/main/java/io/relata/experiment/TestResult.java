package io.relata.experiment;

import com.google.common.collect.ImmutableMap;
import io.relata.classical.Method;
import io.relata.rl.Returns;
import java.util.Map;
import java.util.Optional;

/**
 * The agent on one test instance, beside the baselines. A baseline is absent where it cannot play.
 *
 * @param baselines the problem's own, by name
 * @param method the one that found a planner's plan; absent if none did, and for a policy
 */
public record TestResult(
    String instance,
    Returns agent,
    Optional<Returns> noop,
    Optional<Returns> random,
    Map<String, Returns> baselines,
    Optional<Method> method) {
  public TestResult {
    baselines = ImmutableMap.copyOf(baselines);
  }
}

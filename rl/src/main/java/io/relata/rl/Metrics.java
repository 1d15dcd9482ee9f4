package io.relata.rl;

import com.google.common.collect.ImmutableMap;
import java.util.Map;

/**
 * What one round of collecting and updating measured.
 *
 * @param steps environment steps since the run began
 * @param seconds wall time since the run began
 * @param values by name; one that this round could not measure is absent
 */
public record Metrics(long steps, double seconds, Map<String, Double> values) {
  /** The mean undiscounted return of the episodes that ended in this round. */
  public static final String MEAN_RETURN = "meanReturn";

  /** The size of the rare, large rewards that training has met. It is absent without any. */
  public static final String RARE_REWARD = "rareReward";

  public Metrics {
    values = ImmutableMap.copyOf(values);
  }

  public double stepsPerSecond() {
    return seconds > 0 ? steps / seconds : 0;
  }
}

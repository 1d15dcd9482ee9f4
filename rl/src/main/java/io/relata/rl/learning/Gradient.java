package io.relata.rl.learning;

import java.util.Collections;
import java.util.Map;

/**
 * A loss's derivatives by a network's weights, with what the loss reported. The number of threads
 * changes neither.
 */
public final class Gradient {
  private final float[] values;
  private final Map<String, Double> means;

  Gradient(float[] values, Map<String, Double> means) {
    this.values = values;
    this.means = Collections.unmodifiableMap(means);
  }

  /** The live array, in the order of {@link Network#weights}. */
  public float[] values() {
    return values;
  }

  /**
   * For each name given to {@link Slopes#report}, its sum over the batch divided by the number of
   * steps.
   */
  public Map<String, Double> means() {
    return means;
  }

  /** One of the {@link #means}, or 0 if no step reported it. */
  public double mean(String name) {
    return means.getOrDefault(name, 0.0);
  }
}

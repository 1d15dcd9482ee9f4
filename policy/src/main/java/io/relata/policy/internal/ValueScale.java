package io.relata.policy.internal;

import io.relata.model.internal.Settings;

/**
 * The critic's units: a value is {@code mean + deviation * output}.
 *
 * @param deviation 0 until the first returns are seen
 * @param typicalObjects what the sum over objects is divided by
 */
public record ValueScale(double mean, double deviation, double typicalObjects) {
  static final ValueScale UNSET = new ValueScale(0, 0, 1);

  public ValueScale {
    Settings.checkBetween("typicalObjects", typicalObjects, 1, Integer.MAX_VALUE);
  }
}

package io.relata.rl;

import io.relata.model.internal.Settings;

/**
 * The settings of learning from a teacher.
 *
 * @param rolloutSteps the steps that each of 16 environments takes between updates
 * @param reuse how often a step is learned from, on average
 * @param bufferSize how many of the latest steps are kept
 * @param learningRate Adam's step size at the start; it falls in a straight line
 */
public record ImitationConfig(int rolloutSteps, int reuse, int bufferSize, double learningRate) {
  public ImitationConfig {
    Settings.checkBetween("imitation.rolloutSteps", rolloutSteps, 1, 100_000);
    Settings.checkBetween("imitation.reuse", reuse, 1, 10_000);
    Settings.checkBetween("imitation.bufferSize", bufferSize, 1, 100_000_000);
    Settings.checkBetween("imitation.learningRate", learningRate, 0, Float.MAX_VALUE);
  }

  public static ImitationConfig defaults() {
    return new ImitationConfig(32, 8, 50_000, 0.003);
  }
}

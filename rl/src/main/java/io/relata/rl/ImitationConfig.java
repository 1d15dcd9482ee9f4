package io.relata.rl;

import io.relata.support.Meaning;
import io.relata.support.shared.Settings;

/** The settings of learning from a teacher. */
public record ImitationConfig(
    @Meaning("Steps of each of 16 environments between updates") int rolloutSteps,
    @Meaning("How often a step is learned from, on average") int reuse,
    @Meaning("The latest steps that are kept") int bufferSize,
    @Meaning("Adam's step size at the start; it falls in a straight line") double learningRate) {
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

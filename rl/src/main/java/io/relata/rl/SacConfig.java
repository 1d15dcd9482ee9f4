package io.relata.rl;

import io.relata.support.Meaning;
import io.relata.support.shared.Settings;

/** The settings of soft actor-critic. */
public record SacConfig(
    @Meaning("The latest steps that are kept") int bufferSize,
    @Meaning("How often a step is learned from, on average") int reuse,
    @Meaning("Adam's step size, for the actor and the critics") double learningRate,
    @Meaning("Replaces the instance's discount if it is lower, and so changes the problem")
        double discount,
    @Meaning("The share of its first entropy that the policy keeps; it falls to a third of this")
        double entropyShare,
    @Meaning("How fast the target critics follow") double targetRate) {
  public SacConfig {
    Settings.checkBetween("sac.bufferSize", bufferSize, 1, 100_000_000);
    Settings.checkBetween("sac.reuse", reuse, 1, 10_000);
    Settings.checkBetween("sac.learningRate", learningRate, 0, Float.MAX_VALUE);
    Settings.checkBetween("sac.discount", discount, 0, 1);
    Settings.checkBetween("sac.entropyShare", entropyShare, 0, 1);
    Settings.checkBetween("sac.targetRate", targetRate, 0, 1);
  }

  public static SacConfig defaults() {
    return new SacConfig(100_000, 4, 0.002, 1, 0.4, 0.05);
  }
}

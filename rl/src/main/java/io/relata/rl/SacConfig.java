package io.relata.rl;

import io.relata.model.internal.Settings;

/**
 * The settings of soft actor-critic.
 *
 * @param bufferSize how many of the latest steps are kept
 * @param reuse how often a step is learned from, on average
 * @param learningRate Adam's step size, for the actor and the critics
 * @param discount the discount in training; an environment's own is used if it is lower
 * @param entropyShare the temperature is tuned so that the policy keeps this share of its first
 *     entropy; the share falls to a third of this over the budget
 * @param targetRate how far the target critics move towards the critics at each step
 */
public record SacConfig(
    int bufferSize,
    int reuse,
    double learningRate,
    double discount,
    double entropyShare,
    double targetRate) {
  public SacConfig {
    Settings.checkBetween("sac.bufferSize", bufferSize, 1, 100_000_000);
    Settings.checkBetween("sac.reuse", reuse, 1, 10_000);
    Settings.checkBetween("sac.learningRate", learningRate, 0, Float.MAX_VALUE);
    Settings.checkBetween("sac.discount", discount, 0, 1);
    Settings.checkBetween("sac.entropyShare", entropyShare, 0, 1);
    Settings.checkBetween("sac.targetRate", targetRate, 0, 1);
  }

  public static SacConfig defaults() {
    return new SacConfig(100_000, 4, 0.002, 0.95, 0.4, 0.05);
  }
}

package io.relata.policy.shared.choice;

import io.relata.support.shared.Packer;

/** Some random draws with the masks that they had, so that other outputs can score them again. */
interface Draws {
  int count();

  void pack(Packer out);

  /** Writes each draw's log-probability, and returns the sum of their entropies. */
  double score(Outputs outputs, double[] logProbabilities, int first);

  /** Adds a loss's derivatives by the outputs, from those by log-probability and entropy. */
  void differentiate(
      Outputs outputs, double[] slopes, int first, double entropySlope, Outputs gradient);
}

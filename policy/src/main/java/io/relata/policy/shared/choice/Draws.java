package io.relata.policy.shared.choice;

import io.relata.support.shared.BinaryWriter;
import java.util.stream.IntStream;

/** Some random draws with the masks that they had, so that other outputs can score them again. */
interface Draws {
  int count();

  void pack(BinaryWriter out);

  /** For each candidate but "stop", one of its outputs. */
  IntStream outputs();

  /** Writes each draw's log-probability, and returns the sum of their entropies. */
  double score(Outputs outputs, double[] logProbabilities, int first);

  /**
   * Adds a loss's derivatives by the outputs. These draws are the trace's from {@code first} on.
   */
  void differentiate(Outputs outputs, DrawGradients grads, int first, Outputs gradient);
}

package io.relata.policy.shared;

import io.relata.policy.shared.choice.Outputs;

/**
 * A sum of one term for each step of each sequence. Several threads call it, each for its own
 * sequences.
 */
public interface OutputLoss {
  /** Adds the derivatives by the outputs to {@code slopes}, and returns the one by the value. */
  double differentiate(int sequence, int step, Outputs outputs, double value, Outputs gradients);
}

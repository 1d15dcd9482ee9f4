package io.relata.policy.shared;

import io.relata.policy.shared.choice.Outputs;

/** A {@link Loss} on the action head's raw outputs. */
public interface OutputLoss {
  /** Adds the derivatives by the outputs to {@code slopes}, and returns the one by the value. */
  double differentiate(int sequence, int step, Outputs outputs, double value, Outputs slopes);
}

package io.relata.policy.shared;

/** Like an {@link OutputLoss}, but of the values of each step's objects. */
public interface ObjectLoss {
  /** The derivatives by those values; none if the step has no such term. */
  double[] differentiate(int sequence, int step, double[] values);
}

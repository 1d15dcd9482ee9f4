package io.relata.model;

/**
 * An environment that offers its {@link Dynamics}, through which planners and learners get
 * gradients.
 */
public interface DifferentiableEnvironment extends CopyableEnvironment {
  /**
   * Those of the instance that is being played.
   *
   * @throws BadInputException saying why this instance has none; callers then go on without
   */
  Dynamics newDynamics();

  /** The present state, in a new array. */
  double[] state();

  /** The seed with which {@link Dynamics#step} repeats the last step. */
  long lastSeed();
}

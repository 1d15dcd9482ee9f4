package io.relata.model;

/**
 * An environment that a planner can try things out on. A copy reveals the whole state, so one that
 * hides any should not offer it.
 */
public interface CopyableEnvironment extends Environment {
  /**
   * An independent environment at the same point of the episode. The seed decides what is random
   * from there on.
   */
  CopyableEnvironment copy(long seed);
}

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

  /**
   * A hint for a search that has found no reward yet: how far the state is from one, such as the
   * number of conditions that are unmet. Only its order matters, and no learner sees it.
   */
  default double distanceToGoal() {
    return 0;
  }
}

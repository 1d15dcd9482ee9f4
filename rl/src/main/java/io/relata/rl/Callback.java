package io.relata.rl;

/** Watches a run, and may stop it. */
@FunctionalInterface
public interface Callback {
  /** Called before the first update, with how far the run had come if it resumes. */
  default void onStart(Metrics start) {}

  /** Called after every update, on the training thread. The agent may be used or saved here. */
  void onUpdate(Metrics metrics);

  /** Called while a run plays its tests, with the share of them that is done. */
  default void onTesting(double share) {}

  /**
   * Asked many times a second, from any thread. Once it is true, training returns with the agent so
   * far.
   */
  default boolean shouldStop() {
    return false;
  }
}

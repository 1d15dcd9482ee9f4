package io.relata.model;

/** A task that an agent acts in, one episode after another. One thread uses it at a time. */
public interface Environment {
  /** Starts an episode. The seed must decide everything that is random in it. */
  Observation reset(long seed);

  /** Takes a legal action. After a {@linkplain Step#isLast last} step, only a reset may follow. */
  Step step(Action action);

  /** The task's own discount. Training never uses a higher one. */
  default double discount() {
    return 1;
  }

  /**
   * Frees what it holds. Training and evaluation call this once they are done with one that they
   * made.
   */
  default void close() {}
}

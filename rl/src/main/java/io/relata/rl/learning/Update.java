package io.relata.rl.learning;

/** What a learner does in each round of a run. */
@FunctionalInterface
public interface Update {
  /** Calls {@link Round#collect} once, and changes the network. */
  void learn(Round round);
}

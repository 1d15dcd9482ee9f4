package io.relata.policy;

/** How an agent turns its probabilities into an action. */
public enum Choice {
  /** The most likely action. */
  GREEDY,
  /** A draw from the distribution, as in training. */
  SAMPLE
}

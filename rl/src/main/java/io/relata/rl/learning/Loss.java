package io.relata.rl.learning;

/**
 * A loss that is a sum of one term for each step of a batch. It is given by its derivatives.
 *
 * @param <T> the kind of step
 */
@FunctionalInterface
public interface Loss<T extends Experience> {
  /**
   * Adds the derivatives of a step's term. Several threads call it at once, each for steps of its
   * own.
   */
  void differentiate(T step, Scores scores, Slopes slopes);
}

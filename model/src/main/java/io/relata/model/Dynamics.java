package io.relata.model;

import java.util.List;

/**
 * An instance's step as arithmetic on arrays, with its derivative. A boolean is 0 or 1, and an enum
 * value or object is its position in its type. One thread uses it at a time.
 */
public interface Dynamics {
  /** What each entry of a state stands for. */
  List<Grounding> states();

  /** The same for an action. Ground actions that are left out keep their defaults. */
  List<Grounding> actions();

  /** What an action's entry is at least, in every state. It may be infinite. */
  double least(int action);

  double greatest(int action);

  /**
   * Writes the next state into an array of its own, and returns the reward. The seed must decide
   * all that is random. What cannot be computed is NaN.
   */
  double step(double[] state, double[] action, long seed, double[] next);

  /**
   * Writes the derivatives of {@code byReward * reward + byNext . next} by the state and the action
   * of the step with this seed.
   *
   * @param softness 0 for the true derivative, which is blind to jumps. Otherwise a jump may count
   *     as a gradient, over about this share of the range of what it turns on.
   */
  void differentiate(
      double[] state,
      double[] action,
      long seed,
      double softness,
      double byReward,
      double[] byNext,
      double[] byState,
      double[] byAction);

  /**
   * The step's reward with its jumps softened, which shows a search that it is near a prize. The
   * softness is above 0.
   */
  default double relaxedReward(double[] state, double[] action, long seed, double softness) {
    return step(state, action, seed, new double[state.length]);
  }

  /** Whether an episode ends in this state, its horizon aside. */
  default boolean isTerminal(double[] state) {
    return false;
  }

  /**
   * Changes an action that is within its bounds, by as little as it can, so that it meets the other
   * constraints. Returns false if it found no way.
   */
  default boolean makeLegal(double[] state, double[] action) {
    return true;
  }

  /** A message for each part that the derivative leaves out. */
  default List<String> gaps() {
    return List.of();
  }
}

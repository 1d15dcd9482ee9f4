package io.relata.rl.internal.collect;

import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/** What a coach changes in the lanes' episodes. Lanes on several threads ask it at once. */
public interface Practice {
  Practice NONE = new Practice() {};

  /**
   * The environment of a made-up instance, if a lane's episode of this number and seed is to play
   * one.
   */
  default Optional<Environment> madeUp(long episode, long seed) {
    return Optional.empty();
  }

  /** The next step of a task's episode with this seed, if it is led. It need not be legal. */
  default Optional<ExpertLabel> lead(int task, long seed, RunningEpisode play) {
    return Optional.empty();
  }

  /**
   * Whether a task's episode is given up after so many steps, since the rest would teach nothing.
   */
  default boolean givesUp(int task, int steps) {
    return false;
  }

  /**
   * On how many copies of the environment each step is also taken, to tell its {@link
   * ControlVariate}.
   */
  default int alternatives() {
    return 0;
  }

  /**
   * How many times as far as usual advantages look ahead with numeric actions, which act slowly.
   */
  default int patienceWithNumbers() {
    return 1;
  }

  default ShacSettings calculus() {
    return ShacSettings.NONE;
  }

  /** The share of its entropy bonus that a learner should use. */
  default double boldness(double progress) {
    return 1;
  }

  /**
   * The mean reward of a step that is about to be taken, if a learner should get that in place of
   * the drawn one.
   */
  default OptionalDouble meanReward(
      Environment environment, Action action, RandomGenerator random) {
    return OptionalDouble.empty();
  }

  /** How many episodes share a rollout's steps, where a learner asks for so many. */
  default int lanes(int asked) {
    return asked;
  }

  /** The share of a number's draws that repeat the noise of the steps around them. */
  default double steadiness() {
    return 0;
  }
}

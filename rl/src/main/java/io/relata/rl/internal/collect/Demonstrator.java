package io.relata.rl.internal.collect;

import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.Optional;

/** Shows the policy what to do in some episodes. Workers on several threads ask it at once. */
public interface Demonstrator {
  Demonstrator NONE = (task, seed, episode, progress) -> Optional.empty();

  /** The next step of a task's episode with this seed, unless the policy plays it alone. */
  Optional<ExpertLabel> label(int task, long seed, RunningEpisode episode, double progress);

  /**
   * Whether a task's episode is cut off after so many steps, since the rest would teach nothing.
   */
  default boolean cutsOff(int task, int steps) {
    return false;
  }
}

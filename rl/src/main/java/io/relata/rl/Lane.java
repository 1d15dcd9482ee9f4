package io.relata.rl;

import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.internal.Seeds;
import java.util.HashMap;
import java.util.Map;

/** Plays one episode after another, taking the tasks in turn. Its seed decides all of them. */
final class Lane {
  private static final int KEPT_ENVIRONMENTS = 32;
  private static final int MAX_EMPTY_EPISODES = 1000;

  private final Tasks tasks;
  private final long seed;
  private final int first;
  private final Map<Integer, Environment> environments = new HashMap<>();
  private long episodes;
  private int task;
  private int group;
  private int firstLength;
  private Play play;

  Lane(Tasks tasks, int index, int lanes, long seed) {
    this.tasks = tasks;
    this.seed = Seeds.split(seed, index);
    // Spread out, so that a long list is sampled evenly from the start.
    first = (int) ((long) index * Math.max(lanes, tasks.size()) / lanes);
    play = nextEpisode();
    // Or all lanes would be at the same time step for ever, and each rollout would see one slice of
    // the episode.
    firstLength =
        index == 0 ? 0 : (int) ((long) play.observation().stepsLeft().orElse(0) * index / lanes);
  }

  /** Whether the episode is the first, and has reached the step at which it is abandoned. */
  boolean isCutShort() {
    return firstLength > 0 && play.length() >= firstLength;
  }

  Play play() {
    return play;
  }

  /** Names the kind of episode in progress: its task, and its size to the nearest power of two. */
  int group() {
    return group;
  }

  void restart() {
    firstLength = 0;
    play = nextEpisode();
  }

  private Play nextEpisode() {
    for (int tries = 0; tries < MAX_EMPTY_EPISODES; tries++) {
      task = (int) ((first + episodes) % tasks.size());
      long episodeSeed = Seeds.split(seed, episodes++);
      Play next = new Play(environment(Seeds.split(episodeSeed, 2)), episodeSeed);
      if (!next.isOver()) {
        group =
            task * Integer.SIZE
                + Integer.numberOfLeadingZeros(next.observation().instance().objects().size() + 1);
        return next;
      }
    }
    throw new BadInputException(
        "every episode is over as soon as it starts, so there is nothing to learn");
  }

  private Environment environment(long generatorSeed) {
    return tasks.isGenerated() || tasks.size() > KEPT_ENVIRONMENTS
        ? tasks.create(task, generatorSeed)
        : environments.computeIfAbsent(task, key -> tasks.create(key, generatorSeed));
  }
}

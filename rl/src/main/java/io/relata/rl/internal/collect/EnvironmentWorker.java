package io.relata.rl.internal.collect;

import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Memory;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.support.shared.Seeds;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Plays one episode after another, taking the tasks in turn. Its seed decides all of them. */
final class EnvironmentWorker {
  private static final int KEPT_ENVIRONMENTS = 32;
  private static final int MAX_EMPTY_EPISODES = 1000;

  private final EnvironmentFactory tasks;
  private final TaskSampler sampler;
  private final Demonstrator demonstrator;
  private long seed;
  private int first;
  // Its place among those that play the same episodes.
  private int play;
  private final RunningEpisode.Keeps keeps;
  private final Map<Integer, Environment> environments = new HashMap<>();
  private long episodes;
  // One past the tasks in a generated episode.
  private int task;
  private long demonstrationSeed;
  private int group;
  private int firstLength;
  private RunningEpisode episode;

  EnvironmentWorker(
      TaskSampler sampler,
      Demonstrator demonstrator,
      int index,
      int workers,
      RunningEpisode.Keeps keeps,
      long seed) {
    this.sampler = sampler;
    this.demonstrator = demonstrator;
    this.keeps = keeps;
    tasks = sampler.given();
    this.seed = Seeds.split(seed, index);
    // Spread out, so that a long list is sampled evenly from the start.
    first = (int) ((long) index * Math.max(workers, tasks.size()) / workers);
    episode = nextEpisode();
    // Or all workers would be at the same time step for ever, and each rollout would see one slice
    // of
    // the episode.
    firstLength =
        index == 0
            ? 0
            : (int) ((long) episode.observation().stepsLeft().orElse(0) * index / workers);
  }

  /** From a new episode on, it plays the same tasks from the same resets as another. */
  void follow(EnvironmentWorker leader, int place) {
    seed = leader.seed;
    first = leader.first;
    play = place;
    episodes = 0;
    restart();
  }

  /** Whether the episode is abandoned here: as the first, or because a demonstration is over. */
  boolean isCutShort() {
    return (firstLength > 0 && episode.length() >= firstLength)
        || demonstrator.cutsOff(task, episode.length());
  }

  RunningEpisode episode() {
    return episode;
  }

  /** Names the kind of episode in progress: its task, and its size to the nearest power of two. */
  int group() {
    return group;
  }

  boolean isGenerated() {
    return task == tasks.size();
  }

  /** What is demonstrated next, if that is legal. */
  Optional<ExpertLabel> label(double progress) {
    Observation observation = episode.observation();
    return demonstrator
        .label(task, demonstrationSeed, episode, progress)
        .filter(label -> demonstrator instanceof Teacher || observation.allows(label.shown()))
        .map(
            label ->
                label.taken() == null || observation.allows(label.taken())
                    ? label
                    : ExpertLabel.of(label.shown()));
  }

  Input input(ActorCritic network) {
    return network.input(episode.observation(), episode.memory());
  }

  void restart() {
    firstLength = 0;
    leave(episode);
    episode = nextEpisode();
  }

  /** Closes an episode's environment, unless it is kept for the next of its task. */
  private void leave(RunningEpisode left) {
    if (!left.isOver() || !environments.containsKey(task)) {
      environments.remove(task);
      left.environment().close();
    }
  }

  void close() {
    environments.remove(task);
    episode.environment().close();
    environments.values().forEach(Environment::close);
  }

  /**
   * Where a worker stood. An episode that was too long to keep has no actions and a fingerprint of
   * 0.
   */
  record Position(
      long episodes,
      int firstLength,
      List<Action> actions,
      long fingerprint,
      @Nullable Memory memory) {
    static Position unpack(ExperienceReader in, BaseModel model) {
      return new Position(
          in.whole(),
          in.integer(),
          in.list(() -> FactsJson.readAction(JsonText.parse(in.text(), "an action"), model)),
          in.whole(),
          in.memory());
    }
  }

  void pack(ExperienceWriter out) {
    out.whole(episodes);
    out.whole(firstLength);
    out.list(
        episode.actions().orElse(List.of()),
        action -> out.text(FactsJson.write(action).toString()));
    out.whole(episode.actions().isPresent() ? episode.fingerprint() : 0);
    out.memory(episode.memory());
  }

  /**
   * Goes back to a position by taking its episode's actions again, so that no environment need be
   * stored. Where that leads elsewhere, it starts the next episode and returns false.
   */
  boolean returnTo(Position position, @Nullable Policy teacher) {
    episodes = Math.max(1, position.episodes()) - 1;
    restart();
    boolean same = true;
    for (Action action : position.actions()) {
      same = same && !episode.isOver() && episode.observation().allows(action);
      if (same) {
        if (teacher != null) {
          // It may have a memory to fill.
          episode.ask(teacher);
        }
        episode.step(action);
      }
    }
    if (!same || episode.isOver() || episode.fingerprint() != position.fingerprint()) {
      restart();
      return false;
    }
    firstLength = position.firstLength();
    episode.remember(position.memory());
    return true;
  }

  private RunningEpisode nextEpisode() {
    for (int tries = 0; tries < MAX_EMPTY_EPISODES; tries++) {
      task = (int) ((first + episodes) % tasks.size());
      long episodeSeed = Seeds.split(seed, episodes++);
      demonstrationSeed = Seeds.split(episodeSeed, 4);
      Optional<Environment> generated = sampler.generated(episodes, Seeds.split(episodeSeed, 3));
      task = generated.isPresent() ? tasks.size() : task;
      RunningEpisode next =
          new RunningEpisode(
              generated.orElseGet(() -> environment(Seeds.split(episodeSeed, 2))),
              episodeSeed,
              play,
              keeps);
      if (!next.isOver()) {
        group =
            task * Integer.SIZE
                + Integer.numberOfLeadingZeros(next.observation().instance().objects().size() + 1);
        return next;
      }
      leave(next);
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

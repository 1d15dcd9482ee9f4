package io.relata.rl.internal.imitation;

import io.relata.data.Episode;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import java.util.random.RandomGenerator;

/** A recorded episode as an environment, which goes on as recorded whatever is done. */
public final class Replay implements Environment {
  /** Does what was done in the recording. */
  public static final Policy TEACHER =
      new Policy() {
        @Override
        public Action act(Observation observation, RandomGenerator random) {
          throw new BadInputException("recorded actions are known only for Tasks.recorded");
        }

        @Override
        public Policy forEpisode(Environment environment) {
          return environment instanceof Replay replay
              ? (observation, random) -> replay.episode.actions().get(replay.step)
              : this;
        }
      };

  private final Episode episode;
  private int step;

  public Replay(Episode episode) {
    this.episode = episode;
  }

  @Override
  public Observation reset(long seed) {
    step = 0;
    return episode.initial();
  }

  @Override
  public Step step(Action action) {
    Step recorded = episode.steps().get(step++);
    return step < episode.steps().size() || recorded.isLast()
        ? recorded
        : Step.truncated(recorded.observation(), recorded.reward(), "the recording ends");
  }
}

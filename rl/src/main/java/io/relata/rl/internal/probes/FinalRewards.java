package io.relata.rl.internal.probes;

import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.planning.shared.Chance;
import io.relata.rl.internal.collect.SharedBaseline;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Finds the problems that pay only for a finished solution, such as a schedule. A critic cannot
 * tell there what a step was worth, but playing one instance several times can.
 */
public final class FinalRewards {
  private static final int PLAYS = 6;
  // Two are a goal that is reached or not.
  private static final int FEWEST_RETURNS = 3;
  // Steps times objects. A round holds a whole episode of each environment.
  private static final long LARGEST_EPISODE = 500_000;

  private FinalRewards() {}

  /**
   * Whether random episodes of some tasks all end with their only reward, and one seed gives a task
   * several such returns. Where copies show chance in the steps, they do not count.
   */
  public static boolean areAll(List<EnvironmentFactory> tasks, long seed, BooleanSupplier stop) {
    boolean vary = false;
    for (EnvironmentFactory task : tasks) {
      Environment environment = task.create(0, seed);
      try {
        Set<Double> returns = new HashSet<>();
        for (int play = 0; play < (vary ? 1 : PLAYS); play++) {
          OptionalDouble reward = finalReward(environment, seed, play, stop);
          if (reward.isEmpty()) {
            return false;
          }
          returns.add(reward.getAsDouble());
        }
        if (!vary && returns.size() >= FEWEST_RETURNS) {
          if (environment instanceof CopyableEnvironment copyable
              && Chance.isInSteps(copyable, seed)) {
            return false;
          }
          vary = true;
        }
      } catch (BadInputException failed) {
        return false;
      } finally {
        environment.close();
      }
    }
    return vary;
  }

  private static OptionalDouble finalReward(
      Environment environment, long seed, int play, BooleanSupplier stop) {
    RunningEpisode episode =
        new RunningEpisode(environment, seed, play, RunningEpisode.Keeps.NOTHING);
    long objects = episode.observation().instance().objects().size();
    while (!episode.isOver()) {
      if (episode.totalReward() != 0
          || episode.length() >= SharedBaseline.LONGEST_EPISODE
          || episode.length() * objects > LARGEST_EPISODE
          || stop.getAsBoolean()) {
        return OptionalDouble.empty();
      }
      episode.step(episode.ask(Policy.random()));
    }
    return episode.status() == Step.Status.TERMINATED
        ? OptionalDouble.of(episode.totalReward())
        : OptionalDouble.empty();
  }
}

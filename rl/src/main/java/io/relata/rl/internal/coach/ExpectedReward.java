package io.relata.rl.internal.coach;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import io.relata.support.shared.Seeds;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * Finds out whether rare, large rewards come by chance within a step. If so, each step's reward is
 * averaged over copies of the environment, which keeps its mean and costs no pass of the network.
 */
final class ExpectedReward {
  private static final int PROBES = 20_000;
  private static final int DRAWS = 24;

  private boolean probed;
  private double prize;

  /**
   * Once in a run, takes each step of some random play twice, and looks for a difference of about
   * this size.
   */
  void probe(EnvironmentFactory tasks, double rareReward, long seed, BooleanSupplier stop) {
    if (probed || rareReward == 0) {
      return;
    }
    probed = true;
    for (int steps = 0, episode = 0;
        steps < PROBES && prize == 0 && !stop.getAsBoolean();
        episode++, steps++) {
      long episodeSeed = Seeds.split(seed, episode);
      Environment environment = tasks.create(episode % tasks.size(), episodeSeed);
      try {
        if (!(environment instanceof CopyableEnvironment copyable)) {
          return;
        }
        RandomGenerator random = new SplittableRandom(episodeSeed);
        for (RunningEpisode play =
                new RunningEpisode(environment, episodeSeed, RunningEpisode.Keeps.NOTHING);
            play.goesOn(PROBES) && steps < PROBES;
            steps++) {
          Action action = play.ask(Policy.random());
          double difference = reward(copyable, action, random) - play.step(action).reward();
          prize = Math.abs(difference) > rareReward / 2 ? rareReward : prize;
        }
      } catch (BadInputException deadEnd) {
        // Random play may get where no sound policy would.
      } finally {
        environment.close();
      }
    }
  }

  /** The size of the rewards that come by chance, or 0. */
  double prize() {
    return prize;
  }

  /** The mean reward of a step that is about to be taken, where that is worth finding. */
  OptionalDouble meanReward(Environment environment, Action action, RandomGenerator random) {
    return prize > 0 && environment instanceof CopyableEnvironment copyable
        ? DoubleStream.generate(() -> reward(copyable, action, random)).limit(DRAWS).average()
        : OptionalDouble.empty();
  }

  private static double reward(
      CopyableEnvironment environment, Action action, RandomGenerator random) {
    Environment copy = environment.copy(random.nextLong());
    try {
      return copy.step(action).reward();
    } finally {
      copy.close();
    }
  }

  void pack(BinaryWriter out) {
    out.flag(probed);
    out.real(prize);
  }

  void unpack(BinaryReader in) {
    probed = in.flag();
    prize = in.real();
  }
}

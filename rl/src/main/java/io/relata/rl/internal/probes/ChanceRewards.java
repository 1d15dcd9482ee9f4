package io.relata.rl.internal.probes;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.support.shared.Seeds;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/** Finds out whether rare, large rewards come by chance within a step, and not by the state. */
final class ChanceRewards {
  private static final int STEPS = 20_000;

  private ChanceRewards() {}

  /** Takes each step of some random play twice, and looks for a difference of about this size. */
  static boolean occur(EnvironmentFactory tasks, double size, long seed, BooleanSupplier stop) {
    for (int steps = 0, number = 0; steps < STEPS && !stop.getAsBoolean(); number++, steps++) {
      long episodeSeed = Seeds.split(seed, number);
      Environment environment = tasks.create(number % tasks.size(), episodeSeed);
      try {
        if (!(environment instanceof CopyableEnvironment copyable)) {
          return false;
        }
        RandomGenerator random = new SplittableRandom(episodeSeed);
        RunningEpisode episode =
            new RunningEpisode(environment, episodeSeed, RunningEpisode.Keeps.NOTHING);
        for (; episode.goesOn(STEPS) && steps < STEPS; steps++) {
          Action action = episode.ask(Policy.random());
          if (Math.abs(
                  reward(copyable.copy(random.nextLong()), action) - episode.step(action).reward())
              > size / 2) {
            return true;
          }
        }
      } catch (BadInputException deadEnd) {
        // Random play may get where no sound policy would.
      } finally {
        environment.close();
      }
    }
    return false;
  }

  private static double reward(Environment copy, Action action) {
    try {
      return copy.step(action).reward();
    } finally {
      copy.close();
    }
  }
}

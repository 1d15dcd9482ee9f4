package io.relata.planning.shared;

import io.relata.data.shared.FactHash;
import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Finds out whether the steps of an environment turn on chance, or only its reset does. */
public final class Chance {
  private static final int COPIES = 4;
  private static final int MOST_STEPS = 1000;

  private Chance() {}

  /** Whether some copies part from one another within a random episode. */
  public static boolean isInSteps(CopyableEnvironment environment, long seed) {
    Observation observation = environment.reset(seed);
    RandomGenerator random = new SplittableRandom(seed);
    List<CopyableEnvironment> copies =
        Stream.generate(() -> environment.copy(random.nextLong())).limit(COPIES).toList();
    try {
      boolean isOver = observation.isFinal();
      for (int taken = 0; taken < MOST_STEPS && !isOver; taken++) {
        Action action = Policy.random().act(observation, random);
        List<Step> steps = copies.stream().map(copy -> copy.step(action)).toList();
        if (steps.stream().map(Chance::outcome).distinct().count() > 1) {
          return true;
        }
        observation = steps.get(0).observation();
        isOver = steps.get(0).isLast();
      }
      return false;
    } finally {
      copies.forEach(Environment::close);
    }
  }

  private static List<?> outcome(Step step) {
    return List.of(step.reward(), step.status(), FactHash.of(step.observation()));
  }
}

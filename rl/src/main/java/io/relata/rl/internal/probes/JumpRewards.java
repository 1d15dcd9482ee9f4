package io.relata.rl.internal.probes;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeModel;
import io.relata.support.shared.Seeds;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Finds out whether the reward depends on the state by jumps alone, as with a goal or a prize. Its
 * gradient then shows only what actions cost, and leads to doing nothing.
 */
final class JumpRewards {
  private static final int EPISODES = 4;
  private static final int MOST_STEPS = 500;

  private JumpRewards() {}

  /** The tasks must have a derivative. */
  static boolean areAll(EnvironmentFactory tasks, long seed) {
    boolean jumps = false;
    for (int episode = 0; episode < EPISODES; episode++) {
      RandomGenerator random = new SplittableRandom(Seeds.split(seed, episode));
      DifferentiableEnvironment environment =
          (DifferentiableEnvironment)
              tasks.create(episode * tasks.size() / EPISODES, random.nextLong());
      try {
        Observation observation = environment.reset(random.nextLong());
        EpisodeModel model =
            EpisodeModel.of(environment, observation.instance(), note -> {}).orElse(null);
        for (int t = 0; model != null && t < MOST_STEPS && !observation.isFinal(); t++) {
          Action action = Policy.random().act(observation, random);
          double[] values = model.actions().values(action);
          if (hasGradient(model.dynamics(), observation, environment.state(), values, 0)) {
            return false;
          }
          jumps =
              jumps || hasGradient(model.dynamics(), observation, environment.state(), values, 1);
          Step step = environment.step(action);
          if (step.isLast()) {
            break;
          }
          observation = step.observation();
        }
      } catch (BadInputException failed) {
        // Random play may get where no sound policy would.
      } finally {
        environment.close();
      }
    }
    return jumps;
  }

  /** Of the reward, by a number of the state. */
  private static boolean hasGradient(
      Dynamics dynamics,
      Observation observation,
      double[] state,
      double[] action,
      double softness) {
    double[] byState = new double[state.length];
    dynamics.differentiate(
        state,
        action,
        0,
        softness,
        1,
        new double[state.length],
        byState,
        new double[action.length]);
    BaseModel model = observation.instance().model();
    return IntStream.range(0, state.length)
        .filter(entry -> byState[entry] != 0)
        .mapToObj(entry -> dynamics.states().get(entry).predicate())
        .anyMatch(
            name ->
                model.predicates().stream()
                    .noneMatch(own -> own.name().equals(name) && !own.range().isNumeric()));
  }
}

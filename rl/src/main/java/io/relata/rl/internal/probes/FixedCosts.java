package io.relata.rl.internal.probes;

import static java.util.Objects.requireNonNull;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Policy;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.Value;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.wrappers.Wrappers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Finds the numeric actions whose default is special, as where any order at all pays a fee. A
 * density never draws its default exactly, so the agent needs a coin for those (a hurdle model).
 *
 * <p>Random episodes are played three times, with some of an action's values at the default, one
 * small step from it, and two. A fixed cost makes the first step matter far more than the second.
 */
public final class FixedCosts {
  private static final int EPISODES = 6;
  private static final int MOST_STEPS = 500;
  // Of the distance from the default to a random value.
  private static final double SMALL_STEP = 0.01;
  private static final double FAR_MORE = 8;
  private static final double ROUNDING = 1e-9;

  private FixedCosts() {}

  /** The names of such actions. */
  public static List<String> find(
      BaseModel model, EnvironmentFactory tasks, long seed, BooleanSupplier stop) {
    EnvironmentFactory brief =
        tasks.wrapped(environment -> Wrappers.limitTime(environment, MOST_STEPS));
    return model.predicates().stream()
        .filter(action -> action.role() == Predicate.Role.ACTION && action.range().isNumeric())
        .filter(action -> jumps(action, brief, seed, stop))
        .map(Predicate::name)
        .toList();
  }

  private static boolean jumps(
      Predicate action, EnvironmentFactory tasks, long seed, BooleanSupplier stop) {
    List<List<EpisodeResult>> played;
    try {
      played =
          IntStream.range(0, 3)
              .mapToObj(
                  steps ->
                      EpisodeResult.by(nearDefault(action, steps), tasks, EPISODES, seed, stop))
              .toList();
    } catch (BadInputException failed) {
      // Random play may get where no sound policy would.
      return false;
    }
    int jumps = 0;
    int others = 0;
    for (int episode = 0; episode < EPISODES; episode++) {
      double middle = played.get(1).get(episode).reward();
      double first = Math.abs(played.get(0).get(episode).reward() - middle);
      double second = Math.abs(played.get(2).get(episode).reward() - middle);
      if (first > FAR_MORE * second + ROUNDING * Math.abs(middle)) {
        jumps++;
      } else if (second > 0) {
        others++;
      }
    }
    return jumps > Math.max(1, others) && !stop.getAsBoolean();
  }

  /** The random policy, with half of an action's values so many small steps from their default. */
  private static Policy nearDefault(Predicate action, int steps) {
    return (observation, random) -> {
      Action drawn = Policy.random().act(observation, random);
      long seed = random.nextLong();
      List<Action> variants =
          IntStream.range(0, 3).mapToObj(count -> moved(drawn, action, count, seed)).toList();
      return variants.stream().allMatch(observation::allows) ? variants.get(steps) : drawn;
    };
  }

  private static Action moved(Action drawn, Predicate action, int steps, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    double usual = requireNonNull(action.defaultValue()).asDouble();
    Map<Grounding, Value> values = new LinkedHashMap<>(drawn);
    values.replaceAll(
        (grounding, value) -> {
          if (!grounding.predicate().equals(action.name()) || random.nextBoolean()) {
            return value;
          }
          double distance = value.asDouble() - usual;
          return action.range().equals(Range.REAL)
              ? Value.of(usual + steps * SMALL_STEP * distance)
              : Value.of((long) (usual + steps * Math.signum(distance)));
        });
    return Action.of(values);
  }
}

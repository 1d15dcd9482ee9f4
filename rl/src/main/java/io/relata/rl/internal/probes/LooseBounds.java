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
import io.relata.policy.shared.choice.DrawRules;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.wrappers.Wrappers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Finds the numeric actions whose good values are a tiny part of their range, as where a million
 * stands for "no limit". Draws that are spread over the range would never find those.
 *
 * <p>Random episodes are played with an action's values shrunk towards its default, by each power
 * of ten in turn.
 */
public final class LooseBounds {
  private static final int EPISODES = 6;
  private static final int MOST_STEPS = 200;
  // Down to this share of its range, the usual draws find a number.
  private static final double RESOLVED = 0.01;

  private LooseBounds() {}

  /** The names of such actions. */
  public static List<String> find(
      BaseModel model, EnvironmentFactory tasks, long seed, BooleanSupplier stop) {
    EnvironmentFactory brief =
        tasks.wrapped(environment -> Wrappers.limitTime(environment, MOST_STEPS));
    return model.predicates().stream()
        .filter(action -> action.role() == Predicate.Role.ACTION && action.range().isNumeric())
        .filter(action -> isBestSmall(action, brief, seed, stop))
        .map(Predicate::name)
        .toList();
  }

  private static boolean isBestSmall(
      Predicate action, EnvironmentFactory tasks, long seed, BooleanSupplier stop) {
    DoubleAccumulator widest = new DoubleAccumulator(Math::max, 0);
    DoubleUnaryOperator earned =
        share ->
            EpisodeResult.by(shrunk(action, share, widest), tasks, EPISODES, seed, stop).stream()
                .mapToDouble(EpisodeResult::reward)
                .sum();
    try {
      double usual = earned.applyAsDouble(1);
      if (widest.get() < DrawRules.FAR) {
        return false;
      }
      double others = DoubleStream.of(0, 0.1, RESOLVED).map(earned).reduce(usual, Math::max);
      return DoubleStream.iterate(
                  RESOLVED / 10, share -> share * widest.get() >= 1, share -> share / 10)
              .anyMatch(share -> earned.applyAsDouble(share) > others)
          && !stop.getAsBoolean();
    } catch (BadInputException failed) {
      // Random play may get where no sound policy would.
      return false;
    }
  }

  /** The random policy, with an action's values moved to a share of their way from its default. */
  private static Policy shrunk(Predicate action, double share, DoubleAccumulator widest) {
    double usual = requireNonNull(action.defaultValue()).asDouble();
    return (observation, random) -> {
      Action drawn = Policy.random().act(observation, random);
      Map<Grounding, Value> values = new LinkedHashMap<>(drawn);
      values.replaceAll(
          (grounding, value) -> {
            if (!grounding.predicate().equals(action.name())) {
              return value;
            }
            widest.accumulate(Math.abs(value.asDouble() - usual));
            double moved = usual + share * (value.asDouble() - usual);
            return action.range().equals(Range.REAL)
                ? Value.of(moved)
                : Value.of(Math.round(moved));
          });
      Action moved = Action.of(values);
      return observation.allows(moved) ? moved : drawn;
    };
  }
}

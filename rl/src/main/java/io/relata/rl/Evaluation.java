package io.relata.rl;

import io.relata.data.Episode;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.rl.internal.collect.Play;
import io.relata.rl.internal.collect.SideBySide;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Plays whole episodes. Episode {@code i} has the same seed for every policy. */
public final class Evaluation {
  /** Where an episode without a horizon is given up, unless a caller says otherwise. */
  public static final int MAX_STEPS_WITHOUT_HORIZON = 100_000;

  private Evaluation() {}

  /**
   * The returns of a policy. The supplier makes a new environment per call.
   *
   * @throws BadInputException if an episode without a horizon goes on for 100,000 steps
   */
  public static Returns run(
      Policy policy, Supplier<? extends Environment> environments, int episodes, long seed) {
    Measurement measured = measure(policy, environments, episodes, seed, MAX_STEPS_WITHOUT_HORIZON);
    if (measured.cut() > 0) {
      throw endless();
    }
    return measured.returns();
  }

  /**
   * The same episodes, with their discounted returns too. One without a horizon is cut after {@code
   * maxSteps}. If the first 16 are all cut, no more are played.
   */
  public static Measurement measure(
      Policy policy,
      Supplier<? extends Environment> environments,
      int episodes,
      long seed,
      int maxSteps) {
    Settings.checkBetween("the most steps of an episode", maxSteps, 1, Integer.MAX_VALUE);
    Settings.checkBetween("the number of episodes", episodes, 1, 100_000_000);
    List<Environment> pool =
        SideBySide.distinct(
            Stream.<Environment>generate(environments)
                .limit(Math.min(episodes, SideBySide.EPISODES_AT_ONCE))
                .toList());
    try {
      return measure(policy, pool, episodes, seed, maxSteps);
    } finally {
      pool.forEach(Environment::close);
    }
  }

  private static Measurement measure(
      Policy policy, List<Environment> pool, int episodes, long seed, int maxSteps) {
    DoubleStream.Builder totals = DoubleStream.builder();
    DoubleStream.Builder discounted = DoubleStream.builder();
    int cut = 0;
    int longest = 0;
    for (int first = 0; first < episodes && (first == 0 || cut < first); first += pool.size()) {
      List<Play> plays = new ArrayList<>();
      for (int episode = first; episode < Math.min(episodes, first + pool.size()); episode++) {
        plays.add(
            new Play(pool.get(episode - first), Seeds.split(seed, episode), Play.Keeps.NOTHING));
      }
      SideBySide.playOut(policy, plays, maxSteps, () -> false);
      for (Play play : plays) {
        totals.add(play.totalReward());
        discounted.add(play.discountedReward());
        cut += play.isOver() ? 0 : 1;
        longest = Math.max(longest, play.length());
      }
    }
    return new Measurement(
        totals.build().toArray(),
        discounted.build().toArray(),
        pool.get(0).discount(),
        cut,
        longest);
  }

  /** Records the episode that {@link #run} would play first with this seed. */
  public static Episode record(Policy policy, Environment environment, long seed) {
    return record(policy, environment, seed, 0);
  }

  /** The same for any episode, counted from 0. */
  public static Episode record(Policy policy, Environment environment, long seed, int episode) {
    Play play = new Play(environment, Seeds.split(seed, episode), Play.Keeps.NOTHING);
    Observation initial = play.observation();
    List<Action> actions = new ArrayList<>();
    List<Step> steps = new ArrayList<>();
    while (play.goesOn(MAX_STEPS_WITHOUT_HORIZON)) {
      actions.add(play.ask(policy));
      steps.add(play.step(actions.get(steps.size())));
    }
    if (!play.isOver()) {
      throw endless();
    }
    return new Episode(initial, actions, steps);
  }

  private static BadInputException endless() {
    return new BadInputException(
        "an episode did not end within "
            + MAX_STEPS_WITHOUT_HORIZON
            + " steps; give the environment a horizon, or truncate it");
  }
}

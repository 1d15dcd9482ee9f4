package io.relata.rl;

import io.relata.data.Episode;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.rl.internal.collect.Play;
import io.relata.rl.internal.collect.Played;
import io.relata.rl.internal.collect.SideBySide;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Plays whole episodes. Episode {@code i} has the same seed for every policy. Environments that are
 * found to spend their steps waiting get a thread each; the policy is still asked by one at a time.
 */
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
    return measure(policy, environments, episodes, seed, maxSteps, played -> true);
  }

  /**
   * The same, which says how many episodes were played after each 16 or so, and asks whether to go
   * on.
   */
  public static Measurement measure(
      Policy policy,
      Supplier<? extends Environment> environments,
      int episodes,
      long seed,
      int maxSteps,
      IntPredicate goesOn) {
    Settings.checkBetween("the most steps of an episode", maxSteps, 1, Integer.MAX_VALUE);
    Settings.checkBetween("the number of episodes", episodes, 1, 100_000_000);
    List<Environment> pool =
        SideBySide.distinct(
            Stream.<Environment>generate(environments)
                .limit(Math.min(episodes, SideBySide.EPISODES_AT_ONCE))
                .toList());
    try {
      return measure(new SideBySide(policy, maxSteps, () -> false), pool, episodes, seed, goesOn);
    } finally {
      pool.forEach(Environment::close);
    }
  }

  private static Measurement measure(
      SideBySide player, List<Environment> pool, int episodes, long seed, IntPredicate goesOn) {
    DoubleStream.Builder totals = DoubleStream.builder();
    DoubleStream.Builder discounted = DoubleStream.builder();
    int cut = 0;
    int longest = 0;
    int done = 0;
    do {
      int first = done;
      Played[] batch = new Played[Math.min(player.batch(), episodes - first)];
      player.play(
          batch.length,
          (i, place) -> new Play(pool.get(place), Seeds.split(seed, first + i), Play.Keeps.NOTHING),
          (play, i) -> batch[i] = Played.of(play));
      for (Played played : batch) {
        totals.add(played.reward());
        discounted.add(played.discountedReward());
        cut += played.isOver() ? 0 : 1;
        longest = Math.max(longest, played.length());
      }
      done += batch.length;
    } while (goesOn.test(done) && done < episodes && cut < done);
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

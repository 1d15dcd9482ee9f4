package io.relata.rl;

import com.google.common.primitives.Ints;
import io.relata.data.Episode;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.rl.internal.episodes.BatchedEpisodes;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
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
    Returns measured = measure(policy, environments, episodes, seed, MAX_STEPS_WITHOUT_HORIZON);
    if (measured.cut() > 0 && measured.longest() >= MAX_STEPS_WITHOUT_HORIZON) {
      throw endless();
    }
    return measured;
  }

  /**
   * The same episodes, but one without a horizon is cut after {@code maxSteps}. If the first 16 are
   * all cut, no more are played.
   */
  public static Returns measure(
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
  public static Returns measure(
      Policy policy,
      Supplier<? extends Environment> environments,
      int episodes,
      long seed,
      int maxSteps,
      IntPredicate goesOn) {
    return measure(
        policy,
        environments,
        episodes,
        seed,
        maxSteps,
        goesOn,
        BatchedEpisodes.EPISODES_AT_ONCE,
        () -> false);
  }

  /**
   * The same, which ends as soon as {@code stop} is true. The episodes that are under way are then
   * left out, unless none is whole: then the first counts as cut.
   */
  public static Returns measure(
      Policy policy,
      Supplier<? extends Environment> environments,
      int episodes,
      long seed,
      int maxSteps,
      IntPredicate goesOn,
      BooleanSupplier stop) {
    // Few at first, so that some end in time.
    return measure(policy, environments, episodes, seed, maxSteps, goesOn, 1, stop);
  }

  private static Returns measure(
      Policy policy,
      Supplier<? extends Environment> environments,
      int episodes,
      long seed,
      int maxSteps,
      IntPredicate goesOn,
      int firstBatch,
      BooleanSupplier stop) {
    Settings.checkBetween("the most steps of an episode", maxSteps, 1, Integer.MAX_VALUE);
    Settings.checkBetween("the number of episodes", episodes, 1, 100_000_000);
    List<Environment> pool =
        BatchedEpisodes.distinct(
            Stream.<Environment>generate(environments)
                .limit(Math.min(episodes, BatchedEpisodes.EPISODES_AT_ONCE))
                .toList());
    BatchedEpisodes player = new BatchedEpisodes(policy, maxSteps, stop);
    List<EpisodeResult> all = new ArrayList<>();
    try {
      do {
        int first = all.size();
        int size =
            player.waits()
                ? player.batch()
                : Ints.constrainToRange(first, firstBatch, player.batch());
        EpisodeResult[] batch = new EpisodeResult[Math.min(size, episodes - first)];
        player.play(
            batch.length,
            (i, place) ->
                new RunningEpisode(
                    pool.get(place), Seeds.split(seed, first + i), RunningEpisode.Keeps.NOTHING),
            (play, i) -> batch[i] = EpisodeResult.of(play));
        boolean stopped = stop.getAsBoolean();
        Stream.of(batch).takeWhile(played -> !stopped || isWhole(played)).forEach(all::add);
        if (all.isEmpty()) {
          all.add(batch[0]);
        }
      } while (goesOn.test(all.size())
          && !stop.getAsBoolean()
          && all.size() < episodes
          && (all.size() < BatchedEpisodes.EPISODES_AT_ONCE
              || all.stream().anyMatch(Evaluation::isWhole)));
      return Returns.ofResults(all, pool.get(0).discount());
    } finally {
      pool.forEach(Environment::close);
    }
  }

  private static boolean isWhole(EpisodeResult played) {
    return played.status() != Step.Status.RUNNING;
  }

  /** Records the episode that {@link #run} would play first with this seed. */
  public static Episode record(Policy policy, Environment environment, long seed) {
    return record(policy, environment, seed, 0);
  }

  /** The same for any episode, counted from 0. */
  public static Episode record(Policy policy, Environment environment, long seed, int episode) {
    RunningEpisode play =
        new RunningEpisode(environment, Seeds.split(seed, episode), RunningEpisode.Keeps.NOTHING);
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

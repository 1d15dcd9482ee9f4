package io.relata.rl;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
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

  // A metric needs all the steps of an episode, and those of large ones fill the memory.
  private static final int KEPT_AT_ONCE = 4;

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
        List.of(),
        goesOn,
        BatchedEpisodes.EPISODES_AT_ONCE,
        () -> false);
  }

  /**
   * The same, which also measures some metrics, and ends as soon as {@code stop} is true. The
   * episodes that are under way are then left out, unless none is whole: then the first counts as
   * cut.
   */
  public static Returns measure(
      Policy policy,
      Supplier<? extends Environment> environments,
      int episodes,
      long seed,
      int maxSteps,
      List<Metric> metrics,
      IntPredicate goesOn,
      BooleanSupplier stop) {
    // Few at first, so that some end in time.
    return measure(policy, environments, episodes, seed, maxSteps, metrics, goesOn, 1, stop);
  }

  private static Returns measure(
      Policy policy,
      Supplier<? extends Environment> environments,
      int episodes,
      long seed,
      int maxSteps,
      List<Metric> metrics,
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
    ListMultimap<String, Double> measured = LinkedListMultimap.create();
    RunningEpisode.Keeps keeps =
        metrics.isEmpty() ? RunningEpisode.Keeps.NOTHING : RunningEpisode.Keeps.STEPS;
    try {
      do {
        int first = all.size();
        int size =
            player.waits()
                ? player.batch()
                : Ints.constrainToRange(
                    first, firstBatch, metrics.isEmpty() ? player.batch() : KEPT_AT_ONCE);
        RunningEpisode[] batch = new RunningEpisode[Math.min(size, episodes - first)];
        player.play(
            batch.length,
            (i, place) -> new RunningEpisode(pool.get(place), Seeds.split(seed, first + i), keeps),
            (play, i) -> batch[i] = play);
        boolean stopped = stop.getAsBoolean();
        for (RunningEpisode play : batch) {
          if (stopped && !play.isOver()) {
            break;
          }
          all.add(EpisodeResult.of(play));
          if (!metrics.isEmpty()) {
            play.episode()
                .ifPresent(
                    whole -> metrics.forEach(one -> measured.put(one.name(), one.measure(whole))));
          }
        }
        if (all.isEmpty()) {
          all.add(EpisodeResult.of(batch[0]));
        }
      } while (goesOn.test(all.size())
          && !stop.getAsBoolean()
          && all.size() < episodes
          && (all.size() < BatchedEpisodes.EPISODES_AT_ONCE
              || all.stream().anyMatch(Evaluation::isWhole)));
      return Returns.ofResults(all, pool.get(0).discount()).withMetrics(measured);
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

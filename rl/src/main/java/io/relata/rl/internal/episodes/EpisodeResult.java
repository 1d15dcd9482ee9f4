package io.relata.rl.internal.episodes;

import com.google.common.collect.Streams;
import io.relata.data.Episode;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.support.shared.Seeds;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * What a trial episode came to.
 *
 * @param status {@code RUNNING} if it was given up
 * @param isIllegal whether the environment had to replace one of its actions
 */
public record EpisodeResult(
    double reward, double discountedReward, int length, Step.Status status, boolean isIllegal) {
  /** A greedy policy can go round in circles where nothing ends the episode. */
  public static final int MAX_STEPS_WITHOUT_HORIZON = 1000;

  /** Plays the tasks in turn. An episode has the same seed for every policy. */
  public static List<EpisodeResult> by(
      Policy policy, EnvironmentFactory tasks, int episodes, long seed, BooleanSupplier stop) {
    EpisodeResult[] played = new EpisodeResult[episodes];
    new BatchedEpisodes(policy, MAX_STEPS_WITHOUT_HORIZON, stop)
        .play(
            episodes,
            (episode, place) -> {
              long episodeSeed = Seeds.split(seed, episode);
              return new RunningEpisode(
                  tasks.create(episode % tasks.size(), Seeds.split(episodeSeed, 2)),
                  episodeSeed,
                  RunningEpisode.Keeps.NOTHING);
            },
            (play, episode) -> {
              play.environment().close();
              played[episode] = of(play);
            });
    return List.of(played);
  }

  public static EpisodeResult of(Episode episode, double discount) {
    return new EpisodeResult(
        episode.totalReward(),
        episode.discountedReward(discount),
        episode.steps().size(),
        Streams.findLast(episode.steps().stream())
            .filter(last -> !last.observation().isFinal())
            .map(Step::status)
            .orElse(Step.Status.TERMINATED),
        episode.steps().stream().anyMatch(Step::isFallback));
  }

  public static EpisodeResult of(RunningEpisode play) {
    return new EpisodeResult(
        play.totalReward(),
        play.discountedReward(),
        play.length(),
        play.status(),
        play.isIllegal());
  }
}

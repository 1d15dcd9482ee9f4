package io.relata.rl.internal.selection;

import com.google.common.math.StatsAccumulator;
import com.google.common.primitives.Doubles;
import io.relata.model.OverflowException;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Finds out whether an agent does better on its training tasks greedily or by sampling. */
public final class ChoiceTrial {
  private static final int EPISODES = 60;
  // Where the rewards that matter are rare, a trial takes this share of the training's steps.
  private static final double RARE_SHARE = 0.1;
  // For each step that is played one way.
  private static final int STEPS_TRAINED_FOR_ONE = 25;
  private static final int MOST_EPISODES = 10_000;

  private ChoiceTrial() {}

  /**
   * Plays both ways on the same seeds. Every task counts alike, and a tie goes to greedy. It is
   * absent if the trial was stopped.
   */
  public static Optional<Choice> better(
      Agent agent,
      EnvironmentFactory tasks,
      long trainingSteps,
      int episodeSteps,
      double rareReward,
      long seed,
      BooleanSupplier stop) {
    // A brief run gets a brief trial.
    long afforded = trainingSteps / Math.max(500, STEPS_TRAINED_FOR_ONE * (long) episodeSteps);
    int episodes = (int) Math.min(EPISODES, Math.max(Math.min(tasks.size(), EPISODES), afforded));
    List<EpisodeResult> sampled;
    List<EpisodeResult> greedy;
    try {
      sampled = EpisodeResult.by(agent.choosing(Choice.SAMPLE), tasks, episodes, seed, stop);
      if (rareReward > 0) {
        double length =
            Math.max(1, sampled.stream().mapToInt(EpisodeResult::length).average().orElse(1));
        episodes =
            (int)
                Doubles.constrainToRange(
                    RARE_SHARE * trainingSteps / length, episodes, MOST_EPISODES);
        sampled = EpisodeResult.by(agent.choosing(Choice.SAMPLE), tasks, episodes, seed, stop);
      }
    } catch (OverflowException e) {
      return Optional.of(Choice.GREEDY);
    }
    try {
      greedy = EpisodeResult.by(agent.choosing(Choice.GREEDY), tasks, episodes, seed, stop);
    } catch (OverflowException e) {
      return Optional.of(Choice.SAMPLE);
    }
    if (stop.getAsBoolean()) {
      return Optional.empty();
    }

    double lead = 0;
    for (int task = 0; task < Math.min(tasks.size(), episodes); task++) {
      StatsAccumulator both = new StatsAccumulator();
      double difference = 0;
      for (int episode = task; episode < episodes; episode += tasks.size()) {
        both.addAll(
            greedy.get(episode).discountedReward(), sampled.get(episode).discountedReward());
        difference +=
            sampled.get(episode).discountedReward() - greedy.get(episode).discountedReward();
      }
      // Sampling's lead must survive one rare reward, or one lost episode, that luck spared it.
      difference -= Math.max(rareReward, Math.abs(both.mean()));
      lead +=
          both.populationStandardDeviation() == 0
              ? 0
              : difference / both.populationStandardDeviation();
    }
    return Optional.of(lead > 0 ? Choice.SAMPLE : Choice.GREEDY);
  }
}

package io.relata.rl.internal.collect;

import com.google.common.collect.Lists;
import com.google.common.math.StatsAccumulator;
import com.google.common.primitives.Doubles;
import io.relata.model.OverflowException;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** Finds out whether an agent does better on its training tasks greedily or by sampling. */
public final class ChoiceTrial {
  private static final int EPISODES = 60;
  // Where the rewards that matter are rare, a trial takes this share of the training's steps.
  private static final double RARE_SHARE = 0.1;
  private static final int MOST_EPISODES = 10_000;
  // A greedy policy can go round in circles where nothing ends the episode.
  private static final int MAX_STEPS_WITHOUT_HORIZON = 1000;

  private ChoiceTrial() {}

  /** Plays both ways on the same seeds. Every task counts alike, and a tie goes to greedy. */
  public static Choice better(
      Agent agent,
      Sources tasks,
      long trainingSteps,
      double rareReward,
      long seed,
      BooleanSupplier stop) {
    // A brief run gets a brief trial.
    int episodes =
        (int) Math.min(EPISODES, Math.max(Math.min(tasks.size(), EPISODES), trainingSteps / 500));
    List<Played> sampled;
    List<Played> greedy;
    try {
      sampled = play(agent.choosing(Choice.SAMPLE), tasks, episodes, seed, stop);
      if (rareReward > 0) {
        double length = Math.max(1, sampled.stream().mapToInt(Played::length).average().orElse(1));
        episodes =
            (int)
                Doubles.constrainToRange(
                    RARE_SHARE * trainingSteps / length, episodes, MOST_EPISODES);
        sampled = play(agent.choosing(Choice.SAMPLE), tasks, episodes, seed, stop);
      }
    } catch (OverflowException e) {
      return Choice.GREEDY;
    }
    try {
      greedy = play(agent.choosing(Choice.GREEDY), tasks, episodes, seed, stop);
    } catch (OverflowException e) {
      return Choice.SAMPLE;
    }
    double lead = 0;
    for (int task = 0; task < Math.min(tasks.size(), episodes); task++) {
      StatsAccumulator both = new StatsAccumulator();
      // Sampling's lead must survive one rare reward that luck spared it.
      double difference = -rareReward;
      for (int episode = task; episode < episodes; episode += tasks.size()) {
        both.addAll(
            greedy.get(episode).discountedReward(), sampled.get(episode).discountedReward());
        difference +=
            sampled.get(episode).discountedReward() - greedy.get(episode).discountedReward();
      }
      lead +=
          both.populationStandardDeviation() == 0
              ? 0
              : difference / both.populationStandardDeviation();
    }
    return lead > 0 || stop.getAsBoolean() ? Choice.SAMPLE : Choice.GREEDY;
  }

  private record Played(double discountedReward, int length) {}

  private static List<Played> play(
      Policy policy, Sources tasks, int episodes, long seed, BooleanSupplier stop) {
    List<Played> plays = new ArrayList<>();
    for (List<Integer> batch :
        Lists.partition(
            IntStream.range(0, episodes).boxed().toList(), SideBySide.EPISODES_AT_ONCE)) {
      List<Play> some =
          batch.stream()
              .map(
                  episode -> {
                    long episodeSeed = Seeds.split(seed, episode);
                    return new Play(
                        tasks.create(episode % tasks.size(), Seeds.split(episodeSeed, 2)),
                        episodeSeed,
                        Play.Keeps.NOTHING);
                  })
              .toList();
      try {
        SideBySide.playOut(policy, some, MAX_STEPS_WITHOUT_HORIZON, stop);
      } finally {
        some.forEach(play -> play.environment().close());
      }
      some.forEach(play -> plays.add(new Played(play.discountedReward(), play.length())));
    }
    return plays;
  }
}

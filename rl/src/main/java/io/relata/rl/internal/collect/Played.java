package io.relata.rl.internal.collect;

import com.google.common.collect.Lists;
import io.relata.model.Policy;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** What a trial episode came to. */
public record Played(double reward, double discountedReward, int length) {
  /** A greedy policy can go round in circles where nothing ends the episode. */
  public static final int MAX_STEPS_WITHOUT_HORIZON = 1000;

  /** Plays the tasks in turn. An episode has the same seed for every policy. */
  public static List<Played> by(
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
      some.forEach(
          play ->
              plays.add(new Played(play.totalReward(), play.discountedReward(), play.length())));
    }
    return plays;
  }
}

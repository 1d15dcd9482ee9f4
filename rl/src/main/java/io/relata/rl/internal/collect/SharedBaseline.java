package io.relata.rl.internal.collect;

import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Compares the episodes that a group of environments played from one reset. Their mean return is
 * the baseline of every step (POMO; Kwon et al., 2020), and the best of them is imitated
 * (self-labelling; Corsini et al., 2024).
 *
 * @param size of a group
 */
public record SharedBaseline(int size, boolean imitatesBest) {
  /** Where a round gives an episode up. */
  public static final int LONGEST_EPISODE = 5000;

  /** Of the entropy bonus. Little of a whole episode's lead is due to any one step. */
  public static final double ENTROPY_SHARE = 0.2;

  /** How much wider the unit of the critic's errors is, since no advantage depends on it. */
  public static final double CRITIC_SLACK = 3;

  /**
   * The segments of one group, each a whole episode. If any is not, they are left to the critic.
   */
  List<Segment> judged(List<Segment> group) {
    if (group.size() < 2 || group.stream().anyMatch(segment -> segment.last() != null)) {
      return group;
    }
    double[] returns = group.stream().mapToDouble(SharedBaseline::discountedReturn).toArray();
    double mean = Stats.meanOf(returns);
    double most = Doubles.max(returns);
    int best = imitatesBest && most > Doubles.min(returns) ? Doubles.indexOf(returns, most) : -1;
    return IntStream.range(0, group.size())
        .mapToObj(
            i ->
                new Segment(
                    group.get(i).transitions().stream()
                        .map(step -> i == best ? step.demonstrated(true) : step)
                        .toList(),
                    0,
                    null,
                    OptionalDouble.of(returns[i] - mean)))
        .toList();
  }

  private static double discountedReturn(Segment episode) {
    double later = 0;
    for (StepRecord step : Lists.reverse(episode.transitions())) {
      later = step.reward() + step.future() * later;
    }
    return later;
  }
}

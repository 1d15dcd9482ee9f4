package io.relata.rl.internal.collect;

import com.google.common.collect.Multimaps;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Remembers how much rare, large rewards spread a rollout's.
 *
 * <p>Standardised on its own, a rollout without one would pull as hard as a rollout with one, and
 * the many without would win. So all are measured in the larger unit.
 */
final class RareRewards {

  private final SortedMap<Integer, RewardOutliers> byGroup = new TreeMap<>();

  /** Takes a rollout in, and returns the outliers of each group. */
  Map<Integer, RewardOutliers> after(List<Segment> segments) {
    Multimaps.index(
            segments.stream().flatMap(segment -> segment.transitions().stream()).iterator(),
            StepRecord::group)
        .asMap()
        .forEach(
            (group, steps) ->
                byGroup.put(
                    group,
                    byGroup
                        .getOrDefault(group, RewardOutliers.NONE)
                        .after(steps.stream().mapToDouble(StepRecord::reward).toArray())));
    return Map.copyOf(byGroup);
  }

  double largest() {
    return byGroup.values().stream().mapToDouble(RewardOutliers::size).max().orElse(0);
  }

  void pack(BinaryWriter out) {
    out.list(
        byGroup.entrySet(),
        outliers -> {
          out.whole(outliers.getKey());
          outliers.getValue().pack(out);
        });
  }

  void unpack(BinaryReader in) {
    byGroup.clear();
    in.list(() -> Map.entry(in.integer(), RewardOutliers.unpack(in)))
        .forEach(outliers -> byGroup.put(outliers.getKey(), outliers.getValue()));
  }
}

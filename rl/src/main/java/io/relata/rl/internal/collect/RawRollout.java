package io.relata.rl.internal.collect;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.relata.data.Episode;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * What one round of collecting brought.
 *
 * @param outliers by group, whether or not this round had any
 * @param episodes those that ended in it
 * @param fallbacks the steps in which the masks fell short
 * @param overflows the episodes that ended because a number was not finite
 */
public record RawRollout(
    List<Segment> segments,
    Map<Integer, RewardOutliers> outliers,
    List<RunningEpisode> episodes,
    int fallbacks,
    int overflows) {
  public int steps() {
    return segments.stream().mapToInt(segment -> segment.transitions().size()).sum();
  }

  /** This and then another, with these segments in place of that one's. */
  RawRollout plus(RawRollout next, List<Segment> itsSegments) {
    return new RawRollout(
        ImmutableList.copyOf(Iterables.concat(segments, itsSegments)),
        next.outliers,
        ImmutableList.copyOf(Iterables.concat(episodes, next.episodes)),
        fallbacks + next.fallbacks,
        overflows + next.overflows);
  }

  /** The standard metrics, by name. */
  public Map<String, Double> metrics() {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("episodes", (double) episodes.size());
    if (!episodes.isEmpty()) {
      values.put("meanReturn", meanOf(RunningEpisode::totalReward));
      if (episodes.stream().anyMatch(episode -> episode.environment().discount() < 1)) {
        values.put("meanDiscountedReturn", meanOf(RunningEpisode::discountedReward));
      }
      values.put("meanLength", meanOf(RunningEpisode::length));
    }
    values.put("fallbacks", (double) fallbacks);
    values.put("overflows", (double) overflows);
    return values;
  }

  private double meanOf(ToDoubleFunction<RunningEpisode> measure) {
    return episodes.stream().mapToDouble(measure).average().orElseThrow();
  }

  /** The mean of a measure over the episodes that were kept whole. NaN leaves one out. */
  public OptionalDouble mean(ToDoubleFunction<Episode> measure) {
    return episodes.stream()
        .flatMap(episode -> episode.episode().stream())
        .mapToDouble(measure)
        .filter(value -> !Double.isNaN(value))
        .average();
  }
}

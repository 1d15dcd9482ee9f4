package io.relata.rl.internal.collect;

import io.relata.data.Episode;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * What one round of collecting brought.
 *
 * @param shocks by group, whether or not this round had any
 * @param boldness the share of an entropy bonus that the coach wants
 * @param patience how many times as far advantages look ahead
 * @param episodes those that ended in it
 * @param fallbacks the steps in which the masks fell short
 * @param overflows the episodes that ended because a number was not finite
 */
public record RawRollout(
    List<Segment> segments,
    Map<Integer, RewardOutliers> shocks,
    double boldness,
    int patience,
    List<RunningEpisode> episodes,
    int fallbacks,
    int overflows) {
  public int steps() {
    return segments.stream().mapToInt(segment -> segment.transitions().size()).sum();
  }

  /** The mean of a measure over the episodes that were kept whole. NaN leaves one out. */
  public OptionalDouble mean(ToDoubleFunction<Episode> measure) {
    return episodes.stream()
        .flatMap(play -> play.episode().stream())
        .mapToDouble(measure)
        .filter(value -> !Double.isNaN(value))
        .average();
  }
}

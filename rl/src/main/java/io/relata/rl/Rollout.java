package io.relata.rl;

import com.google.common.collect.Lists;
import io.relata.data.Episode;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * What one round of collecting brought.
 *
 * @param episodes those that ended in it
 * @param fallbacks the steps in which the masks fell short
 * @param overflows the episodes that ended because a number was not finite
 */
record Rollout(List<Segment> segments, List<Play> episodes, int fallbacks, int overflows) {
  int steps() {
    return segments.stream().mapToInt(segment -> segment.transitions().size()).sum();
  }

  /** Divides the rollout's samples into runs of consecutive steps of one episode. */
  List<List<Sample>> sequences(List<Sample> samples, int longest) {
    List<List<Sample>> sequences = new ArrayList<>();
    int first = 0;
    for (Segment segment : segments) {
      int end = first + segment.transitions().size();
      Lists.partition(samples.subList(first, end), longest)
          .forEach(sequence -> sequences.add(List.copyOf(sequence)));
      first = end;
    }
    return sequences;
  }

  /** The mean of a measure over the episodes that were kept whole. NaN leaves one out. */
  OptionalDouble mean(ToDoubleFunction<Episode> measure) {
    return episodes.stream()
        .flatMap(play -> play.episode().stream())
        .mapToDouble(measure)
        .filter(value -> !Double.isNaN(value))
        .average();
  }
}

package io.relata.rl;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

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

  Map<String, Double> metrics(List<Metric> own) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("episodes", (double) episodes.size());
    episodes.stream()
        .mapToDouble(Play::totalReward)
        .average()
        .ifPresent(mean -> values.put(Metrics.MEAN_RETURN, mean));
    episodes.stream()
        .mapToInt(Play::length)
        .average()
        .ifPresent(mean -> values.put("meanLength", mean));
    values.put("fallbacks", (double) fallbacks);
    values.put("overflows", (double) overflows);
    for (Metric metric : own) {
      episodes.stream()
          .flatMap(play -> play.episode().stream())
          .mapToDouble(metric::measure)
          .filter(value -> !Double.isNaN(value))
          .average()
          .ifPresent(mean -> values.putIfAbsent(metric.name(), mean));
    }
    return values;
  }
}

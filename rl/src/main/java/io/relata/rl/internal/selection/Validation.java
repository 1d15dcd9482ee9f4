package io.relata.rl.internal.selection;

import com.google.common.math.Stats;
import io.relata.rl.internal.episodes.EpisodeResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * An agent's episodes on each instance of the validation set: none where they ended in an error.
 *
 * @param tasks the given tasks that come first in the set; generated instances follow
 * @param episodes for each instance
 */
public record Validation(List<Integer> tasks, List<List<EpisodeResult>> played, int episodes) {
  /** The discounted returns on each given task that had no error. */
  public Map<Integer, Stats> byTask() {
    Map<Integer, Stats> returns = new LinkedHashMap<>();
    for (int i = 0; i < tasks.size(); i++) {
      if (!played.get(i).isEmpty()) {
        returns.put(
            tasks.get(i),
            Stats.of(played.get(i).stream().mapToDouble(EpisodeResult::discountedReward)));
      }
    }
    return returns;
  }

  /** The mean returns and their standard errors, given the names of all tasks. */
  public Map<String, Double> metrics(List<String> names) {
    Map<String, Double> metrics = new LinkedHashMap<>();
    for (int i = 0; i < played.size(); i++) {
      String name =
          i < tasks.size() ? names.get(tasks.get(i)) : "made-up " + (i - tasks.size() + 1);
      Stats returns = Stats.of(played.get(i).stream().mapToDouble(EpisodeResult::reward));
      if (returns.count() > 1) {
        metrics.put("validation/" + name, returns.mean());
        metrics.put(
            "validationError/" + name,
            Math.sqrt(returns.sampleVariance() / (double) returns.count()));
      }
    }
    return metrics;
  }

  long steps() {
    return played.stream().flatMap(List::stream).mapToLong(EpisodeResult::length).sum();
  }

  /** As a {@link PairedTest} takes them. */
  List<double[]> returns() {
    return played.stream()
        .map(
            some ->
                orFailed(
                    some.stream()
                        .mapToDouble(
                            one -> one.isIllegal() ? PairedTest.FAILED : one.discountedReward())
                        .toArray(),
                    episodes))
        .toList();
  }

  static double[] orFailed(double[] returns, int episodes) {
    return returns.length > 0
        ? returns
        : DoubleStream.generate(() -> PairedTest.FAILED).limit(episodes).toArray();
  }
}

package io.relata.rl;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.data.Episode;
import io.relata.model.Step;
import io.relata.rl.internal.episodes.EpisodeResult;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What some episodes of a policy came to.
 *
 * @param mean of the plain sums of rewards
 * @param standardError of that; 0 for a single episode
 * @param discounted the same by the environment's discount, if that is below 1
 * @param cut how many were cut off before their task was over, by the evaluation or by the
 *     environment's own limit. Their returns count up to there.
 * @param illegal how many had an action that the environment found illegal, and replaced
 * @param longest the steps of the longest; 0 if that is not known
 * @param metrics the mean of each {@link Metric} that was asked for, by name
 */
public record Returns(
    int episodes,
    double mean,
    double standardError,
    Optional<Returns> discounted,
    int cut,
    int illegal,
    int longest,
    Map<String, Returns> metrics) {
  public Returns {
    metrics = ImmutableMap.copyOf(metrics);
  }

  /** With nothing known but the mean. */
  public Returns(int episodes, double mean, double standardError) {
    this(episodes, mean, standardError, Optional.empty(), 0, 0, 0, Map.of());
  }

  public static Returns of(double... returns) {
    Stats stats = Stats.of(returns);
    return new Returns(
        returns.length,
        stats.mean(),
        returns.length < 2 ? 0 : Math.sqrt(stats.sampleVariance() / returns.length));
  }

  /** Of episodes that were played to their ends. */
  public static Returns of(List<Episode> episodes, double discount) {
    return ofResults(
        Lists.transform(episodes, episode -> EpisodeResult.of(episode, discount)), discount);
  }

  static Returns ofResults(List<EpisodeResult> results, double discount) {
    Returns plain = of(results.stream().mapToDouble(EpisodeResult::reward).toArray());
    return new Returns(
        plain.episodes,
        plain.mean,
        plain.standardError,
        discount < 1
            ? Optional.of(
                of(results.stream().mapToDouble(EpisodeResult::discountedReward).toArray()))
            : Optional.empty(),
        (int) results.stream().filter(result -> result.status() != Step.Status.TERMINATED).count(),
        (int) results.stream().filter(EpisodeResult::isIllegal).count(),
        results.stream().mapToInt(EpisodeResult::length).max().orElse(0),
        Map.of());
  }

  /** The same, with some metrics of the episodes that had these values. NaN leaves one out. */
  public Returns withMetrics(ListMultimap<String, Double> values) {
    return new Returns(
        episodes,
        mean,
        standardError,
        discounted,
        cut,
        illegal,
        longest,
        Maps.transformValues(
            Multimaps.filterValues(values, value -> !value.isNaN()).asMap(),
            own -> of(Doubles.toArray(own))));
  }

  /** The returns that learners and planners maximise: the discounted ones, if there are any. */
  public Returns objective() {
    return discounted.orElse(this);
  }

  @Override
  public String toString() {
    return String.format(Locale.ROOT, "%.2f +- %.2f", mean, standardError)
        + discounted.map(returns -> " (discounted " + returns + ")").orElse("")
        + (cut == 0
            ? ""
            : String.format(Locale.ROOT, " (%d of %d cut at %,d steps)", cut, episodes, longest))
        + (illegal == 0 ? "" : " (illegal in " + illegal + " of " + episodes + ")");
  }
}

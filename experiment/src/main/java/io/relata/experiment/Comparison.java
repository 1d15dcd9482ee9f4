package io.relata.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.run.ResultsFile;
import io.relata.experiment.shared.RunFolder;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares variants with the first, in pairs of trials that share a domain and a seed.
 *
 * <p>On an instance, the best of both variants' trials scores 1, and the floor 0. That is the
 * better of no-op and random. A trial's score is the mean over its instances, and 0 if it failed.
 */
final class Comparison {
  // Of the floor's size. A smaller span would turn noise into whole points.
  private static final double LEAST_SPAN = 0.05;

  private Comparison() {}

  /** The trials of each variant must be in the same order of domains and seeds. */
  static List<SweepResult.Difference> of(List<SweepResult.Outcome> trials) {
    ListMultimap<Variant, SweepResult.Outcome> variants =
        Multimaps.index(trials, SweepResult.Outcome::variant);
    List<SweepResult.Outcome> baseline = variants.get(trials.get(0).variant());
    return variants.keySet().stream()
        .skip(1)
        .map(variant -> difference(variants.get(variant), baseline))
        .toList();
  }

  private static SweepResult.Difference difference(
      List<SweepResult.Outcome> own, List<SweepResult.Outcome> baseline) {
    Map<String, double[]> gains = new LinkedHashMap<>();
    Multimaps.index(Iterables.concat(own, baseline), SweepResult.Outcome::domain)
        .asMap()
        .forEach(
            (domain, both) -> {
              double[] scores = scores(both.stream().map(Comparison::tests).toList());
              int seeds = scores.length / 2;
              gains.put(
                  domain,
                  IntStream.range(0, seeds)
                      .mapToDouble(i -> scores[i] - scores[seeds + i])
                      .toArray());
            });
    return new SweepResult.Difference(
        own.get(0).variant(),
        Interval.ofMeans(gains.values()),
        Maps.transformValues(gains, seeds -> Interval.ofMeans(List.of(seeds))));
  }

  private static JsonNode tests(SweepResult.Outcome trial) {
    return trial.returns().isEmpty()
        ? JsonText.object()
        : RunFolder.read(new RunFolder(trial.folder()).results()).path("test");
  }

  /** Of one domain's trials, given each one's tests as {@code results.json} has them. */
  static double[] scores(List<JsonNode> trials) {
    int instances = trials.stream().mapToInt(JsonNode::size).max().orElseThrow();
    double[] scores = new double[trials.size()];
    for (int instance = 0; instance < instances; instance++) {
      int index = instance;
      List<JsonNode> tests = Lists.transform(trials, trial -> trial.path(index));
      DoubleSummaryStatistics agents = returns(tests, "agent");
      double floor =
          Stream.of(returns(tests, "noop"), returns(tests, "random"))
              .filter(baseline -> baseline.getCount() > 0)
              .mapToDouble(DoubleSummaryStatistics::getAverage)
              .max()
              .orElse(agents.getMin());
      double best = Math.max(floor, agents.getMax());
      double span = Math.max(best - floor, LEAST_SPAN * Math.abs(floor));
      for (int i = 0; i < scores.length; i++) {
        OptionalDouble own = meanReturn(tests.get(i), "agent");
        if (own.isPresent()) {
          double shortfall = best - Math.max(floor, own.getAsDouble());
          scores[i] += (shortfall > 0 ? 1 - shortfall / span : 1) / instances;
        }
      }
    }
    return scores;
  }

  private static DoubleSummaryStatistics returns(List<JsonNode> tests, String player) {
    return tests.stream()
        .flatMapToDouble(test -> meanReturn(test, player).stream())
        .summaryStatistics();
  }

  /** Discounted where the instance is. */
  private static OptionalDouble meanReturn(JsonNode test, String player) {
    return ResultsFile.returns(test, player)
        .map(found -> OptionalDouble.of(found.objective().mean()))
        .orElse(OptionalDouble.empty());
  }
}

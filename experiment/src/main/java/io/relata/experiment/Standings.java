package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Multimaps;
import io.relata.rl.Returns;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * Compares settings by the interquartile mean, with a bootstrap over each domain's seeds (Agarwal
 * et al., 2021).
 */
final class Standings {
  private static final int RESAMPLES = 1000;

  private Standings() {}

  /** The best first. Settings with a failed trial come after all others. */
  static List<SweepResult.Standing> of(List<SweepResult.Outcome> outcomes) {
    Map<String, DoubleSummaryStatistics> ranges = new LinkedHashMap<>();
    for (SweepResult.Outcome outcome : outcomes) {
      DoubleSummaryStatistics range =
          ranges.computeIfAbsent(outcome.domain(), domain -> new DoubleSummaryStatistics());
      outcome.returns().map(Returns::objective).ifPresent(returns -> range.accept(returns.mean()));
    }
    ToDoubleFunction<SweepResult.Outcome> score =
        outcome -> {
          DoubleSummaryStatistics range = requireNonNull(ranges.get(outcome.domain()));
          double mean =
              outcome
                  .returns()
                  .map(Returns::objective)
                  .map(Returns::mean)
                  .orElse(range.getCount() > 0 ? range.getMin() : 0);
          return ranges.size() == 1
              ? mean
              : range.getMax() > range.getMin()
                  ? (mean - range.getMin()) / (range.getMax() - range.getMin())
                  : 0.5;
        };
    return Multimaps.index(outcomes, SweepResult.Outcome::variant).asMap().entrySet().stream()
        .map(entry -> standing(entry.getKey(), entry.getValue(), score))
        .sorted(
            Comparator.<SweepResult.Standing, Boolean>comparing(standing -> standing.failures() > 0)
                .thenComparingDouble(standing -> -standing.score()))
        .toList();
  }

  private static SweepResult.Standing standing(
      Variant variant,
      Collection<SweepResult.Outcome> trials,
      ToDoubleFunction<SweepResult.Outcome> score) {
    List<double[]> domains =
        Multimaps.index(trials, SweepResult.Outcome::domain).asMap().values().stream()
            .map(seeds -> seeds.stream().mapToDouble(score).toArray())
            .toList();
    RandomGenerator random = new SplittableRandom(0);
    double[] resampled =
        DoubleStream.generate(
                () ->
                    interquartileMean(
                        domains.stream()
                            .flatMapToDouble(
                                seeds ->
                                    random
                                        .ints(seeds.length, 0, seeds.length)
                                        .mapToDouble(seed -> seeds[seed]))))
            .limit(RESAMPLES)
            .sorted()
            .toArray();
    return new SweepResult.Standing(
        variant,
        interquartileMean(trials.stream().mapToDouble(score)),
        resampled[RESAMPLES / 40],
        resampled[RESAMPLES - 1 - RESAMPLES / 40],
        (int) trials.stream().filter(trial -> trial.returns().isEmpty()).count());
  }

  /** Without the lowest and the highest quarter, rounded down. */
  static double interquartileMean(DoubleStream scores) {
    double[] sorted = scores.sorted().toArray();
    return Arrays.stream(sorted, sorted.length / 4, sorted.length - sorted.length / 4)
        .average()
        .orElseThrow();
  }
}

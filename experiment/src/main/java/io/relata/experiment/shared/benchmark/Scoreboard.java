package io.relata.experiment.shared.benchmark;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/**
 * Scores an agent against a planner. On an instance, the floor is the better of no-op and random,
 * and a player's score is its gain over the floor as a share of the better player's.
 */
final class Scoreboard {
  // An instance whose span is at most this share of the floor has no scale.
  private static final double LEAST_SPAN = 0.05;
  private static final double LEAST_LEAD = 0.02;
  private static final int RESAMPLES = 2000;

  /** One test instance's returns. */
  record Row(Reference reference, Reference.Estimate agent) {
    double floor() {
      return Math.max(reference.noop().mean(), reference.random().mean());
    }

    double score(boolean ofAgent) {
      double span = Math.max(agent.mean(), reference.planner().mean()) - floor();
      if (span <= LEAST_SPAN * Math.abs(floor())) {
        return verdict()
                == (ofAgent ? BenchmarkResult.Verdict.BEHIND : BenchmarkResult.Verdict.AHEAD)
            ? 0
            : 1;
      }
      return Math.max(0, (ofAgent ? agent : reference.planner()).mean() - floor()) / span;
    }

    BenchmarkResult.Verdict verdict() {
      Reference.Estimate planner = reference.planner();
      double margin =
          Math.max(
              2 * Math.hypot(agent.standardError(), planner.standardError()),
              LEAST_LEAD * (planner.mean() - floor()));
      double lead = agent.mean() - planner.mean();
      return lead > margin
          ? BenchmarkResult.Verdict.AHEAD
          : lead < -margin ? BenchmarkResult.Verdict.BEHIND : BenchmarkResult.Verdict.LEVEL;
    }

    BenchmarkResult.Test test() {
      return new BenchmarkResult.Test(
          reference.instance(), floor(), agent.mean(), reference.planner().mean(), verdict());
    }

    Row resampled(RandomGenerator random) {
      UnaryOperator<Reference.Estimate> again =
          estimate -> new Reference.Estimate(estimate.draw(random), estimate.standardError());
      return new Row(
          new Reference(
              reference.domain(),
              reference.instance(),
              again.apply(reference.noop()),
              again.apply(reference.random()),
              again.apply(reference.planner())),
          again.apply(agent));
    }
  }

  private Scoreboard() {}

  static BenchmarkResult of(String planner, Map<String, List<Row>> domains) {
    List<BenchmarkResult.Line> lines = new ArrayList<>();
    domains.forEach(
        (name, rows) ->
            lines.add(
                new BenchmarkResult.Line(
                    name,
                    score(List.of(rows), true),
                    score(List.of(rows), false),
                    rows.stream().map(Row::test).toList())));
    return new BenchmarkResult(
        planner,
        lines,
        new BenchmarkResult.Line(
            "mean", score(domains.values(), true), score(domains.values(), false), List.of()));
  }

  /** The bootstrap draws each domain's instances again, and each return from its standard error. */
  private static BenchmarkResult.Score score(Collection<List<Row>> domains, boolean ofAgent) {
    RandomGenerator random = new SplittableRandom(0);
    double[] resampled =
        DoubleStream.generate(
                () ->
                    mean(
                        domains.stream()
                            .map(
                                rows ->
                                    random
                                        .ints(rows.size(), 0, rows.size())
                                        .mapToObj(row -> rows.get(row).resampled(random))
                                        .toList())
                            .toList(),
                        ofAgent))
            .limit(RESAMPLES)
            .sorted()
            .toArray();
    return new BenchmarkResult.Score(
        mean(domains, ofAgent),
        resampled[RESAMPLES / 40],
        resampled[RESAMPLES - 1 - RESAMPLES / 40]);
  }

  private static double mean(Collection<List<Row>> domains, boolean ofAgent) {
    return domains.stream()
        .mapToDouble(
            rows -> rows.stream().mapToDouble(row -> row.score(ofAgent)).average().orElse(0))
        .average()
        .orElse(0);
  }
}

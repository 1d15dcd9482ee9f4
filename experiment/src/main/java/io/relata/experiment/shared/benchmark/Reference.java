package io.relata.experiment.shared.benchmark;

import io.relata.experiment.shared.TableFile;
import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;

/** The returns of no-op, random and a planner on one test instance. */
record Reference(String domain, String instance, Estimate noop, Estimate random, Estimate planner) {
  /** A mean return and its standard error. */
  record Estimate(double mean, double standardError) {
    double draw(RandomGenerator generator) {
      return mean + standardError * generator.nextGaussian();
    }
  }

  /** The rows of a table, and the planner's name. */
  record Sheet(String planner, List<Reference> rows) {}

  static Sheet read(Path file) {
    TableFile table =
        new TableFile(
            file,
            "noop_mean",
            "domain, instance, noop_mean, noop_se, random_mean, random_se, <planner>_mean and"
                + " <planner>_se");
    String planner =
        table.header().stream()
            .filter(name -> name.endsWith("_mean") && !name.matches("(noop|random)_mean"))
            .findFirst()
            .orElse("planner_mean")
            .replaceFirst("_mean$", "");
    return new Sheet(
        planner,
        table.read(
            row ->
                new Reference(
                    row.name("domain"),
                    row.name("instance"),
                    estimate(row, "noop"),
                    estimate(row, "random"),
                    estimate(row, planner))));
  }

  private static Estimate estimate(TableFile.Row row, String player) {
    return new Estimate(row.number(player + "_mean"), row.number(player + "_se"));
  }
}

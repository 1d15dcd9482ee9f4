package io.relata.cli.internal.commands;

import com.google.common.collect.Iterables;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Interruption;
import io.relata.cli.internal.display.Table;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.benchmark.ClassicalBenchmark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** {@code relata benchmark --track classical}. */
public final class PddlBenchmarking {
  private PddlBenchmarking() {}

  /** Returns whether it finished. */
  public static boolean run(ClassicalBenchmark benchmark, Path out, Console console)
      throws IOException {
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--add-modules=jdk.incubator.vector",
            "-XX:+UseSerialGC",
            "-XX:ActiveProcessorCount=1",
            "-Xmx7500m",
            "-Xmn128m",
            "-cp",
            System.getProperty("java.class.path"),
            "io.relata.cli.Relata");
    try (Interruption interruption = new Interruption()) {
      Optional<List<ClassicalBenchmark.Score>> scores = benchmark.run(out, command, interruption);
      scores.ifPresentOrElse(
          found -> print(found, console),
          () -> console.say("Interrupted; the same command goes on from here."));
      return scores.isPresent();
    }
  }

  private static void print(List<ClassicalBenchmark.Score> scores, Console console) {
    ClassicalBenchmark.Score total =
        scores.stream()
            .reduce(
                new ClassicalBenchmark.Score("all", 0, 0, 0, 0),
                (sum, one) ->
                    new ClassicalBenchmark.Score(
                        sum.domain(),
                        sum.tests() + one.tests(),
                        sum.solved() + one.solved(),
                        sum.byRules() + one.byRules(),
                        sum.quality() + one.quality()));
    Table table = new Table("domain", "tests", "solved", "by rules", "quality");
    for (ClassicalBenchmark.Score score : Iterables.concat(scores, List.of(total))) {
      table.add(
          score.domain(),
          score.tests(),
          score.solved(),
          score.byRules(),
          String.format(Locale.ROOT, "%.1f", score.quality()));
    }
    console.result(
        JsonText.object().putPOJO("domains", scores).putPOJO("total", total), table.toString());
  }
}

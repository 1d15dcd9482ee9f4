package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Interruption;
import io.relata.cli.internal.display.ProgressDisplay;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.options.ComputeOptions;
import io.relata.cli.internal.options.RepositoryOption;
import io.relata.cli.internal.options.SeedOption;
import io.relata.data.shared.JsonText;
import io.relata.experiment.benchmark.Benchmark;
import io.relata.experiment.benchmark.BenchmarkResult;
import io.relata.experiment.shared.RunFolder;
import io.relata.rl.Budget;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata benchmark}. */
@Command(
    name = "benchmark",
    description = {
      "Train one agent per domain, and score it against a planner's returns on other instances.",
      "The same command again goes on where it stopped."
    })
public final class BenchmarkCommand implements Callable<Integer> {
  @Option(
      names = "--reference",
      required = true,
      paramLabel = "FILE",
      description =
          "A table with the columns domain, instance, and _mean and _se for noop, random and a"
              + " planner. Its rows are the test instances.")
  private Path reference = Path.of("");

  @Mixin private final RepositoryOption repository = new RepositoryOption();

  @Option(
      names = "--domains",
      paramLabel = "NAME",
      split = ",",
      description = "Only the domains that have one of these in their names. Default: all.")
  private List<String> wanted = new ArrayList<>();

  @Option(
      names = "--instances",
      paramLabel = "INSTANCES",
      description = "To train on. Default: ${DEFAULT-VALUE}.")
  private String instances = "1-5";

  @Option(
      names = "--minutes",
      paramLabel = "M",
      description = "Of training for each domain. Default: ${DEFAULT-VALUE}.")
  private double minutes = 5;

  @Mixin private final SeedOption seed = new SeedOption();

  @Mixin private final ComputeOptions compute = new ComputeOptions();

  @Option(names = "--set", paramLabel = "key=value", description = "One setting, as for train.")
  private List<String> changes = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "For a run folder per domain, returns.tsv, scores.json and scores.svg. Default:"
              + " ${DEFAULT-VALUE}.")
  private Path out = Path.of("runs", "benchmark");

  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    Benchmark benchmark =
        Benchmark.builder(reference, domain -> repository.locate(domain, reference))
            .domains(wanted)
            .instances(instances)
            .minutes(minutes)
            .seed(seed.value())
            .settings(changes)
            .compute(compute.read())
            .messages(console::say)
            .build();
    try (Interruption interruption = new Interruption();
        ProgressDisplay progress = new ProgressDisplay("training", console.messages())) {
      Optional<BenchmarkResult> result =
          benchmark.run(out, progress.following(Budget.minutes(minutes)), interruption);
      result.ifPresentOrElse(
          this::print, () -> console.say("Interrupted; the same command goes on from here."));
      return result.isPresent() ? 0 : ExitCodes.INTERRUPTED;
    }
  }

  private void print(BenchmarkResult result) {
    Table table = new Table("domain", "Relata", result.planner(), "left out");
    Stream.concat(result.domains().stream(), Stream.of(result.mean()))
        .forEach(
            line ->
                table.add(
                    line.name(), line.agent(), line.planner(), String.join(",", line.leftOut())));
    console.result(
        JsonText.versioned(RunFolder.VERSION)
            .setAll(JsonText.MAPPER.<ObjectNode>valueToTree(result)),
        table.toString());
  }
}

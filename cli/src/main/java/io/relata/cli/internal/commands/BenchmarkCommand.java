package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Interruption;
import io.relata.cli.internal.display.ProgressDisplay;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.options.ComputeOptions;
import io.relata.cli.internal.options.RepositoryOption;
import io.relata.cli.internal.options.SeedOption;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.RunFolder;
import io.relata.experiment.shared.benchmark.Benchmark;
import io.relata.experiment.shared.benchmark.BenchmarkResult;
import io.relata.experiment.shared.benchmark.ClassicalBenchmark;
import io.relata.model.BadInputException;
import io.relata.rl.Budget;
import io.relata.support.shared.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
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
              + " planner. Its rows are the test instances. For the classical track: domain, split,"
              + " problem and best_known_cost.")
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
      description = "To train on, on the transfer track. Default: 1-5.")
  private @Nullable String instances;

  @Option(
      names = "--track",
      paramLabel = "TRACK",
      description =
          "transfer; direct, which trains on the test instances; replan, which trains nothing; or"
              + " classical, for PDDL. Default: ${DEFAULT-VALUE}.")
  private String track = "transfer";

  @Option(
      names = "--minutes",
      paramLabel = "M",
      description = "Of training for each domain. Default: ${DEFAULT-VALUE}.")
  private double minutes = 5;

  @Option(
      names = "--search-ms",
      paramLabel = "MS",
      description = "For each step, on the replan track. Default: 100.")
  private @Nullable Double searchMillis;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "For each test, on the classical track. Default: 30.")
  private @Nullable Double testSeconds;

  @Mixin private final SeedOption seed = new SeedOption();

  @Option(
      names = "--seeds",
      paramLabel = "S",
      split = ",",
      description = "In place of --seed: a benchmark for each, in a folder seed-S of DIR.")
  private List<Long> seeds = new ArrayList<>();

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
    Settings.checkOneOf("--track", track, List.of("transfer", "direct", "replan", "classical"));
    if (track.equals("classical")) {
      return classical();
    }
    if (testSeconds != null) {
      throw new BadInputException("--seconds is for the classical track");
    }
    if (track.equals("replan") ? instances != null || !changes.isEmpty() : searchMillis != null) {
      throw new BadInputException(
          "the replan track takes --search-ms, and the others --instances and --set");
    }
    if (track.equals("direct") && instances != null) {
      throw new BadInputException(
          "the direct track trains on the table's instances, so it takes no --instances");
    }
    if (!seeds.isEmpty() && seed.given().isPresent()) {
      throw new BadInputException("give --seed or --seeds, not both");
    }
    Benchmark.Builder builder =
        Benchmark.builder(reference, domain -> repository.locate(domain, reference))
            .domains(wanted)
            .instances(Objects.requireNonNullElse(instances, "1-5"))
            .minutes(minutes)
            .settings(changes)
            .compute(compute.read())
            .messages(console::say);
    if (track.equals("direct")) {
      builder.direct();
    } else if (track.equals("replan")) {
      builder.replanning(Objects.requireNonNullElse(searchMillis, 100.0));
    }
    Map<Long, BenchmarkResult> results = new LinkedHashMap<>();
    try (Interruption interruption = new Interruption();
        ProgressDisplay progress = new ProgressDisplay("training", console.messages())) {
      for (long one : seeds.isEmpty() ? List.of(seed.value()) : seeds) {
        Optional<BenchmarkResult> result =
            builder
                .seed(one)
                .build()
                .run(
                    seeds.isEmpty() ? out : out.resolve("seed-" + one),
                    progress.following(Budget.minutes(minutes)),
                    interruption);
        if (result.isEmpty()) {
          console.say("Interrupted; the same command goes on from here.");
          return ExitCodes.INTERRUPTED;
        }
        results.put(one, result.get());
      }
    }
    print(results);
    return 0;
  }

  private int classical() throws IOException {
    if (instances != null || searchMillis != null || !seeds.isEmpty() || !changes.isEmpty()) {
      throw new BadInputException(
          "the classical track takes no --instances, --search-ms, --seeds or --set");
    }
    ClassicalBenchmark.Terms terms =
        new ClassicalBenchmark.Terms(
            minutes, Objects.requireNonNullElse(testSeconds, 30.0), seed.value());
    Path folders = repository.onCommandLine().orElse(reference.toAbsolutePath().resolveSibling(""));
    return PddlBenchmarking.run(
            new ClassicalBenchmark(reference, folders, wanted, terms, compute.read(), console::say),
            out,
            console)
        ? 0
        : ExitCodes.INTERRUPTED;
  }

  private void print(Map<Long, BenchmarkResult> results) {
    ObjectNode json = JsonText.versioned(RunFolder.VERSION);
    StringJoiner text = new StringJoiner("\n");
    results.forEach(
        (one, result) -> {
          (seeds.isEmpty() ? json : json.withArrayProperty("seeds").addObject().put("seed", one))
              .setAll(JsonText.MAPPER.<ObjectNode>valueToTree(result));
          text.add((seeds.isEmpty() ? "" : "Seed " + one + "\n") + table(result));
        });
    console.result(json, text.toString());
  }

  private static Table table(BenchmarkResult result) {
    Table table = new Table("domain", "Relata", result.planner(), "ahead", "level", "behind");
    List<BenchmarkResult.Test> all =
        result.domains().stream().flatMap(line -> line.tests().stream()).toList();
    for (BenchmarkResult.Line line : Iterables.concat(result.domains(), List.of(result.mean()))) {
      List<Object> cells = new ArrayList<>(List.of(line.name(), line.agent(), line.planner()));
      for (BenchmarkResult.Verdict verdict : BenchmarkResult.Verdict.values()) {
        cells.add(
            line.tests().isEmpty()
                ? instances(all, verdict).size() + " of " + all.size()
                : String.join(",", instances(line.tests(), verdict)));
      }
      table.add(cells.toArray());
    }
    return table;
  }

  private static List<String> instances(
      List<BenchmarkResult.Test> tests, BenchmarkResult.Verdict verdict) {
    return tests.stream()
        .filter(test -> test.verdict() == verdict)
        .map(BenchmarkResult.Test::instance)
        .toList();
  }
}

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
import io.relata.cli.internal.options.TrialOptions;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Cluster;
import io.relata.experiment.Sweep;
import io.relata.experiment.shared.RunFolder;
import io.relata.experiment.shared.benchmark.Benchmark;
import io.relata.experiment.shared.benchmark.BenchmarkResult;
import io.relata.experiment.shared.benchmark.ClassicalTrack;
import io.relata.experiment.shared.benchmark.Replanning;
import io.relata.experiment.shared.benchmark.ReturnsTrack;
import io.relata.gnn.shared.EngineChoice;
import io.relata.model.BadInputException;
import io.relata.support.shared.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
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

  @Mixin private final TrialOptions trials = new TrialOptions();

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
    checkTakes("--instances", instances != null, "transfer");
    checkTakes("--search-ms", searchMillis != null, "replan");
    checkTakes("--seconds", testSeconds != null, "classical");
    checkTakes(
        "--set or --variant",
        !changes.isEmpty() || !trials.variants().isEmpty(),
        "transfer",
        "direct",
        "classical");
    if (!seeds.isEmpty() && seed.given().isPresent()) {
      throw new BadInputException("give --seed or --seeds, not both");
    }
    int threads = EngineChoice.jvmThreads(compute.read());
    try (Interruption stop = new Interruption()) {
      if (track.equals("classical")) {
        ClassicalTrack.Terms terms =
            new ClassicalTrack.Terms(minutes, Objects.requireNonNullElse(testSeconds, 30.0));
        Path folders =
            repository.onCommandLine().orElse(reference.toAbsolutePath().resolveSibling(""));
        return run(
            new ClassicalTrack(
                reference, folders, trials::wanted, terms, threads, stop::shouldStop, console::say),
            stop,
            scores ->
                JsonText.object()
                    .putPOJO("domains", scores)
                    .putPOJO("total", ClassicalTrack.Score.total(scores)),
            BenchmarkCommand::coverage);
      }
      ReturnsTrack.Player player =
          switch (track) {
            case "replan" ->
                new Replanning(
                    Objects.requireNonNullElse(searchMillis, 100.0), threads, stop::shouldStop);
            case "direct" -> new ReturnsTrack.Training(null, minutes);
            default ->
                new ReturnsTrack.Training(Objects.requireNonNullElse(instances, "1-5"), minutes);
          };
      return run(
          new ReturnsTrack(
              reference,
              domain -> repository.locate(domain, reference),
              trials::wanted,
              player,
              console::say),
          stop,
          JsonText.mapper()::valueToTree,
          BenchmarkCommand::table);
    }
  }

  private void checkTakes(String option, boolean isGiven, String... tracks) {
    if (isGiven && !List.of(tracks).contains(track)) {
      throw new BadInputException("the " + track + " track takes no " + option);
    }
  }

  private <R> int run(
      Benchmark.Track<R> scoring,
      Interruption stop,
      Function<R, ObjectNode> asJson,
      Function<R, Table> asTable)
      throws IOException {
    Benchmark benchmark =
        new Benchmark(
            changes,
            trials.variants(),
            seeds.isEmpty() ? List.of(seed.value()) : seeds,
            !seeds.isEmpty());
    Map<Benchmark.Entry, R> scores;
    try (ProgressDisplay progress = new ProgressDisplay("training", console.messages());
        Cluster cluster = trials.connect()) {
      Sweep.Builder sweep =
          Sweep.builder()
              .threads(1)
              .messages(console::say)
              .progress(progress::show)
              .until(stop::shouldStop);
      scores =
          benchmark.run(
              scoring, cluster == null ? sweep.compute(compute.read()) : sweep, cluster, out);
    } catch (CancellationException interrupted) {
      TrialOptions.sayInterrupted(out, console);
      return ExitCodes.INTERRUPTED;
    }
    ObjectNode json = JsonText.versioned(RunFolder.VERSION);
    StringJoiner text = new StringJoiner("\n");
    scores.forEach(
        (entry, score) -> {
          ObjectNode own = json;
          if (!entry.variant().isEmpty()) {
            own =
                json.withArrayProperty("variants")
                    .addObject()
                    .put("variant", entry.variant())
                    .put("seed", entry.seed());
            text.add(entry.variant() + ", seed " + entry.seed());
          } else if (!seeds.isEmpty()) {
            own = json.withArrayProperty("seeds").addObject().put("seed", entry.seed());
            text.add("Seed " + entry.seed());
          }
          own.setAll(asJson.apply(score));
          text.add(asTable.apply(score).toString());
        });
    console.result(json, text.toString());
    return 0;
  }

  private static Table coverage(List<ClassicalTrack.Score> scores) {
    Table table = new Table("domain", "tests", "solved", "by rules", "quality");
    for (ClassicalTrack.Score score :
        Iterables.concat(scores, List.of(ClassicalTrack.Score.total(scores)))) {
      table.add(
          score.domain(),
          score.tests(),
          score.solved(),
          score.byRules(),
          String.format(Locale.ROOT, "%.1f", score.quality()));
    }
    return table;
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

package io.relata.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import io.relata.data.shared.JsonText;
import io.relata.experiment.benchmark.Reference;
import io.relata.experiment.benchmark.ScorePlot;
import io.relata.experiment.benchmark.Scoreboard;
import io.relata.experiment.shared.RunFolder;
import io.relata.model.BadInputException;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "benchmark",
    description = {
      "Train one agent per domain, and score it against a planner's returns on other instances.",
      "The same command again goes on where it stopped."
    })
final class BenchmarkCommand implements Callable<Integer> {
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

  @Option(names = "--threads", paramLabel = "T", description = "Default: every core.")
  private @Nullable Integer threads;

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
    Reference.Sheet sheet = Reference.read(reference);
    Map<String, Collection<Reference>> domains =
        Multimaps.index(
                sheet.rows().stream().filter(row -> isWanted(row.domain())).iterator(),
                Reference::domain)
            .asMap();
    if (domains.isEmpty()) {
      throw new BadInputException(
          reference + " has no rows" + (wanted.isEmpty() ? "" : " for " + wanted));
    }
    Map<String, String> arguments = Maps.toMap(domains.keySet(), this::asArgument);
    checkTerms();
    Map<String, List<Scoreboard.Row>> results = new LinkedHashMap<>();
    for (String domain : domains.keySet()) {
      Collection<Reference> tests = requireNonNull(domains.get(domain));
      Path run = out.resolve(domain.replaceAll("[^\\p{L}\\p{N}-]+", "_"));
      console.say(domain + " (" + (results.size() + 1) + " of " + domains.size() + ")");
      int exit = trainAndTest(requireNonNull(arguments.get(domain)), tests, run);
      if (exit != 0) {
        return exit;
      }
      Map<String, JsonNode> returns = returns(run);
      results.put(
          domain,
          tests.stream()
              .map(
                  test -> {
                    JsonNode result = requireNonNull(returns.get(test.instance()));
                    return new Scoreboard.Row(
                        test,
                        new Reference.Estimate(
                            result.path("meanReturn").asDouble(),
                            result.path("standardError").asDouble()));
                  })
              .toList());
    }
    report(results, sheet.planner());
    return 0;
  }

  /** A bundled example lies inside a jar, where only its name can reach it. */
  private String asArgument(String domain) {
    Path file = JsonText.at(reference.toString(), () -> repository.locate(domain, reference));
    return file.getFileSystem().equals(FileSystems.getDefault()) ? file.toString() : domain;
  }

  private boolean isWanted(String domain) {
    return wanted.isEmpty()
        || wanted.stream()
            .anyMatch(
                part -> domain.toLowerCase(Locale.ROOT).contains(part.toLowerCase(Locale.ROOT)));
  }

  /** Runs of other terms must not be mixed into one score. */
  private void checkTerms() throws IOException {
    Path file = out.resolve("benchmark.json");
    JsonNode terms =
        JsonText.parse(
            JsonText.versioned(RunFolder.VERSION)
                .put("instances", instances)
                .put("minutes", minutes)
                .put("seed", seed.value())
                .putPOJO("set", changes)
                .toString(),
            "the terms");
    if (!Files.exists(file)) {
      AtomicFiles.write(file, terms + "\n");
    } else if (!JsonText.read(file, json -> json).equals(terms)) {
      throw new BadInputException(
          out
              + " holds a benchmark with other terms, which "
              + file
              + " lists; choose another --out");
    }
  }

  private int trainAndTest(String domain, Collection<Reference> tests, Path run)
      throws IOException {
    List<String> names = tests.stream().map(Reference::instance).toList();
    if (Files.exists(run.resolve("test.json")) && returns(run).keySet().containsAll(names)) {
      return 0;
    }
    List<String> line =
        new ArrayList<>(
            List.of(
                "train",
                "--instances=" + instances,
                "--test=" + String.join(",", names),
                "--minutes=" + minutes,
                "--seed=" + seed.value(),
                "--out=" + run,
                "--resume",
                "--json"));
    changes.forEach(change -> line.add("--set=" + change));
    if (threads != null) {
      line.add("--threads=" + threads);
    }

    line.addAll(List.of("--", domain));
    StringWriter result = new StringWriter();
    int exit = Relata.run(new PrintWriter(result), console.messages(), line.toArray(String[]::new));
    if (exit == 0) {
      AtomicFiles.write(
          run.resolve("test.json"),
          JsonText.versioned(RunFolder.VERSION)
                  .setAll((ObjectNode) JsonText.parse(result.toString(), "train's result"))
              + "\n");
    }
    return exit;
  }

  private static Map<String, JsonNode> returns(Path run) {
    return JsonText.read(
        run.resolve("test.json"),
        json -> {
          JsonText.checkVersion(json, RunFolder.VERSION);
          return Maps.uniqueIndex(
              JsonText.elements(JsonText.field(json, "test")),
              result -> result.path("instance").asText());
        });
  }

  private void report(Map<String, List<Scoreboard.Row>> results, String planner)
      throws IOException {
    StringBuilder returns =
        new StringBuilder(
            "domain\tinstance\tfloor\trelata_mean\trelata_se\tplanner_mean\tplanner_se\n");
    results.values().stream()
        .flatMap(List::stream)
        .forEach(
            row ->
                returns.append(
                    String.format(
                        Locale.ROOT,
                        "%s\t%s\t%.2f\t%.2f\t%.2f\t%.2f\t%.2f%n",
                        asText(row.reference().domain()),
                        asText(row.reference().instance()),
                        row.floor(),
                        row.agent().mean(),
                        row.agent().standardError(),
                        row.reference().planner().mean(),
                        row.reference().planner().standardError())));
    List<Scoreboard.Line> lines = Scoreboard.lines(results);
    ObjectNode json =
        JsonText.versioned(RunFolder.VERSION)
            .put("planner", planner)
            .putPOJO("domains", lines.subList(0, lines.size() - 1))
            .putPOJO("mean", lines.get(lines.size() - 1));
    AtomicFiles.write(out.resolve("returns.tsv"), returns.toString());
    AtomicFiles.write(out.resolve("scores.json"), json.toPrettyString() + "\n");
    AtomicFiles.write(out.resolve("scores.svg"), ScorePlot.svg(lines, planner));
    Table table = new Table("domain", "Relata", planner, "left out");
    lines.forEach(
        line ->
            table.add(line.name(), line.agent(), line.planner(), String.join(",", line.leftOut())));
    console.result(json, table.toString());
  }

  /** Keeps a spreadsheet from taking a name for a formula. */
  private static String asText(String name) {
    return name.replaceFirst("^(?=[=+@-])", "'").replace('\t', ' ');
  }
}

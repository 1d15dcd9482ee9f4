package io.relata.experiment.shared.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.run.ResultsFile;
import io.relata.experiment.shared.FrozenDefaults;
import io.relata.experiment.shared.ResultJson;
import io.relata.experiment.shared.RunFolder;
import io.relata.experiment.shared.TableFile;
import io.relata.model.BadInputException;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The files of a benchmark: its terms, a run for each domain, and its results. */
record BenchmarkFolder(Path path) {
  /** Returns the folder's defaults. Runs of other terms must not be mixed into one score. */
  Map<String, JsonNode> claim(ObjectNode wanted) throws IOException {
    Path file = path.resolve("benchmark.json");
    JsonNode terms = JsonText.parse(wanted.toString(), "the terms");
    if (!Files.exists(file)) {
      for (String result : List.of("returns.tsv", "scores.json", "scores.svg")) {
        if (Files.exists(path.resolve(result))) {
          throw new BadInputException(
              path + " is no benchmark's folder, but has a " + result + "; choose another --out");
        }
      }
      RunFolder.write(file, FrozenDefaults.addTo(wanted.deepCopy()));
    }
    JsonNode stored = RunFolder.read(file);
    if (!((ObjectNode) stored.deepCopy())
        .without(List.of("formatVersion", "defaults"))
        .equals(terms)) {
      throw new BadInputException(
          path
              + " holds a benchmark with other terms, which "
              + file
              + " lists; choose another --out");
    }
    return JsonText.at(file.toString(), () -> FrozenDefaults.of(stored));
  }

  Path run(String domain) {
    return path.resolve(domain.replaceAll("[^\\p{L}\\p{N}-]+", "_"));
  }

  /** By instance; none until the domain's run has finished. */
  Map<String, Reference.Estimate> returns(String domain) {
    Map<String, Reference.Estimate> returns = new HashMap<>();
    Path file = run(domain).resolve("test.json");
    if (Files.exists(file)) {
      for (JsonNode test :
          JsonText.at(
              file.toString(),
              () -> JsonText.elements(JsonText.field(RunFolder.read(file), "test")))) {
        returns.put(
            test.path("instance").asText(),
            new Reference.Estimate(
                test.path("meanReturn").asDouble(), test.path("standardError").asDouble()));
      }
    }
    return returns;
  }

  /** From the domain's finished run. */
  void copyResults(String domain) throws IOException {
    JsonNode results = RunFolder.read(new RunFolder(run(domain)).results());
    Map<String, Returns> tests = new LinkedHashMap<>();
    results
        .path("test")
        .forEach(
            test ->
                tests.put(
                    test.path("instance").asText(),
                    ResultsFile.returns(test, "agent").orElseThrow()));
    write(
        domain,
        ResultJson.of(
            new Metrics(
                results.path("steps").asLong(), results.path("seconds").asDouble(), Map.of())),
        tests);
  }

  void write(String domain, ObjectNode json, Map<String, Returns> tests) throws IOException {
    tests.forEach(
        (instance, measured) ->
            json.withArrayProperty("test").add(ResultJson.of(instance, measured)));
    RunFolder.write(run(domain).resolve("test.json"), json);
  }

  void write(Map<String, List<Scoreboard.Row>> results, BenchmarkResult scores) throws IOException {
    List<List<?>> returns = new ArrayList<>();
    returns.add(
        List.of(
            "domain",
            "instance",
            "floor",
            "relata_mean",
            "relata_se",
            "planner_mean",
            "planner_se",
            "verdict"));
    for (Scoreboard.Row row : Iterables.concat(results.values())) {
      Reference reference = row.reference();
      returns.add(
          List.of(
              reference.domain(),
              reference.instance(),
              rounded(row.floor()),
              rounded(row.agent().mean()),
              rounded(row.agent().standardError()),
              rounded(reference.planner().mean()),
              rounded(reference.planner().standardError()),
              row.verdict()));
    }
    TableFile.write(path.resolve("returns.tsv"), '\t', returns);
    RunFolder.write(path.resolve("scores.json"), JsonText.mapper().valueToTree(scores));
    AtomicFiles.write(path.resolve("scores.svg"), ScorePlot.svg(scores));
  }

  private static BigDecimal rounded(double number) {
    return BigDecimal.valueOf(number).setScale(2, RoundingMode.HALF_UP);
  }
}

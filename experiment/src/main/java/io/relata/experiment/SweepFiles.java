package io.relata.experiment;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.report.Pages;
import io.relata.experiment.shared.ResultJson;
import io.relata.experiment.shared.RunFolder;
import io.relata.experiment.shared.TableFile;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes a sweep's {@code results.csv}, {@code best.json} and {@code report.html}. */
final class SweepFiles {
  private static final int CURVES = 8;
  private static final int POINTS = 60;

  private SweepFiles() {}

  /** The last trials are those of the ranking. */
  static void write(Path folder, SweepResult result, List<SweepResult.Outcome> last)
      throws IOException {
    TableFile.write(folder.resolve("results.csv"), ',', table(folder, result.trials()));
    if (result.ranking().get(0).failures() == 0) {
      RunFolder.write(
          folder.resolve("best.json"),
          JsonText.mapper().valueToTree(result.ranking().get(0).settings().changes()));
    } else {
      Files.deleteIfExists(folder.resolve("best.json"));
    }
    ObjectNode data =
        JsonText.object()
            .put("name", String.valueOf(folder.toAbsolutePath().normalize().getFileName()));
    for (SweepResult.Standing standing : result.ranking()) {
      ObjectNode entry =
          data.withArrayProperty("ranking")
              .addObject()
              .put("settings", standing.variant().toString())
              .put("score", standing.score())
              .put("low", standing.low())
              .put("high", standing.high())
              .put("failures", standing.failures());
      ArrayNode curves = entry.putArray("curves");
      last.stream()
          .filter(
              trial ->
                  data.path("ranking").size() <= CURVES
                      && trial.variant().equals(standing.variant())
                      && trial.returns().isPresent())
          .forEach(
              trial ->
                  curves.add(
                      Pages.curves(new RunFolder(trial.folder()).readMetrics(), POINTS)
                          .retain("steps", Metrics.MEAN_RETURN)
                          .put("domain", trial.domain())));
    }
    for (SweepResult.Outcome trial : result.trials()) {
      data.withArrayProperty("trials")
          .addObject()
          .put("domain", trial.domain())
          .put("seed", trial.seed())
          .put("settings", trial.variant().toString())
          .put("budget", trial.budget().toString())
          .put("folder", String.valueOf(trial.folder().getFileName()))
          .put("error", trial.error())
          .putPOJO("others", others(trial))
          .set(
              "returns",
              trial.returns().map(Returns::objective).map(ResultJson::stored).orElse(null));
    }
    for (SweepResult.Difference difference : result.differences()) {
      data.withArrayProperty("differences")
          .addObject()
          .put("variant", difference.variant().toString())
          .put("overall", difference.overall().toString())
          .putPOJO("domains", Maps.transformValues(difference.domains(), Interval::toString));
    }
    Pages.write(
        folder.resolve("report.html"), "Relata: " + data.get("name").asText(), data, "sweep.js");
  }

  /** The agent's metrics, and each baseline's return and metrics, by their columns' names. */
  private static Map<String, Double> others(SweepResult.Outcome trial) {
    Map<String, Double> means = new LinkedHashMap<>();
    trial
        .returns()
        .ifPresent(
            own -> own.metrics().forEach((name, of) -> means.put("agent " + name, of.mean())));
    trial
        .baselines()
        .forEach(
            (baseline, returns) -> {
              means.put(baseline + " return", returns.objective().mean());
              returns.metrics().forEach((name, of) -> means.put(baseline + " " + name, of.mean()));
            });
    return means;
  }

  private static List<List<?>> table(Path folder, List<SweepResult.Outcome> trials) {
    List<String> keys =
        trials.stream()
            .flatMap(trial -> trial.settings().changes().keySet().stream())
            .distinct()
            .sorted()
            .toList();
    List<Object> header = new ArrayList<>(List.of("domain", "seed"));
    header.addAll(keys);
    header.addAll(
        List.of(
            "steps",
            "minutes",
            "meanReturn",
            "standardError",
            "error",
            "folder",
            "meanDiscountedReturn",
            "discountedStandardError",
            "build"));
    List<String> others =
        trials.stream().flatMap(trial -> others(trial).keySet().stream()).distinct().toList();
    header.addAll(others);
    List<List<?>> rows = new ArrayList<>(List.of(header));
    for (SweepResult.Outcome trial : trials) {
      List<Object> row = new ArrayList<>(List.of(trial.domain(), trial.seed()));
      keys.forEach(key -> row.add(trial.settings().changes().getOrDefault(key, "")));
      trial.budget().inSteps().ifPresentOrElse(row::add, () -> row.add(""));
      trial.budget().inMinutes().ifPresentOrElse(row::add, () -> row.add(""));
      row.addAll(cells(trial.returns()));
      row.addAll(List.of(trial.error(), folder.relativize(trial.folder())));
      row.addAll(cells(trial.returns().flatMap(Returns::discounted)));
      row.add(trial.variant().build());
      Map<String, Object> means = new HashMap<>(others(trial));
      others.forEach(name -> row.add(means.getOrDefault(name, "")));
      rows.add(row);
    }
    return rows;
  }

  private static List<?> cells(Optional<Returns> returns) {
    return returns
        .<List<?>>map(found -> List.of(found.mean(), found.standardError()))
        .orElse(List.of("", ""));
  }
}

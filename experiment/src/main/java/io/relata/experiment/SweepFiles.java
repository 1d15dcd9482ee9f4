package io.relata.experiment;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.report.Pages;
import io.relata.experiment.shared.ResultJson;
import io.relata.experiment.shared.RunFolder;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a sweep's {@code results.csv}, {@code best.json} and {@code report.html}. */
final class SweepFiles {
  private static final int CURVES = 8;
  private static final int POINTS = 60;

  private SweepFiles() {}

  /** The last trials are those of the ranking. */
  static void write(Path folder, SweepResult result, List<SweepResult.Outcome> last)
      throws IOException {
    AtomicFiles.write(folder.resolve("results.csv"), csv(folder, result.trials()));
    if (result.ranking().get(0).failures() == 0) {
      RunFolder.write(
          folder.resolve("best.json"),
          JsonText.MAPPER.valueToTree(result.ranking().get(0).settings().changes()));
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

  private static String csv(Path folder, List<SweepResult.Outcome> trials) {
    List<String> keys =
        trials.stream()
            .flatMap(trial -> trial.settings().changes().keySet().stream())
            .distinct()
            .sorted()
            .toList();
    StringBuilder csv =
        new StringBuilder(
            row(
                Stream.of(
                        List.of("domain", "seed"),
                        keys,
                        List.of(
                            "steps",
                            "minutes",
                            "meanReturn",
                            "standardError",
                            "error",
                            "folder",
                            "meanDiscountedReturn",
                            "discountedStandardError",
                            "build"))
                    .flatMap(List::stream)));
    for (SweepResult.Outcome trial : trials) {
      csv.append(
          row(
              Stream.of(
                      Stream.of(trial.domain(), trial.seed()),
                      keys.stream().map(key -> trial.settings().changes().getOrDefault(key, "")),
                      Stream.of(
                          trial.budget().inSteps().isPresent()
                              ? trial.budget().inSteps().getAsLong()
                              : "",
                          trial.budget().inMinutes().isPresent()
                              ? trial.budget().inMinutes().getAsDouble()
                              : "",
                          trial.returns().<Object>map(Returns::mean).orElse(""),
                          trial.returns().<Object>map(Returns::standardError).orElse(""),
                          trial.error(),
                          folder.relativize(trial.folder()),
                          trial
                              .returns()
                              .flatMap(Returns::discounted)
                              .<Object>map(Returns::mean)
                              .orElse(""),
                          trial
                              .returns()
                              .flatMap(Returns::discounted)
                              .<Object>map(Returns::standardError)
                              .orElse(""),
                          trial.variant().build()))
                  .flatMap(cells -> cells)));
    }
    return csv.toString();
  }

  private static String row(Stream<?> cells) {
    return cells.map(SweepFiles::cell).collect(Collectors.joining(",", "", "\n"));
  }

  /** Text that a spreadsheet would take for a formula starts with an apostrophe. */
  private static String cell(Object value) {
    if (value instanceof Number) {
      return value.toString();
    }
    String text = value.toString().replaceFirst("^(?=\\s*[=+@-]|[\\t\\r])", "'");
    return text.matches("[\\w./-]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}

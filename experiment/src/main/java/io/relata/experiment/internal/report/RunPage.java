package io.relata.experiment.internal.report;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.RunFolder;
import io.relata.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Gathers what the report shows of some runs. */
public final class RunPage {
  private static final int POINTS = 200;

  private RunPage() {}

  public static void write(List<Path> runs, Path file) throws IOException {
    write(runs, file, JsonText.object());
  }

  /** A page that loads itself again, for as long as new ones keep coming. */
  public static void writeLive(RunFolder run) throws IOException {
    write(
        List.of(run.path()),
        run.report(),
        JsonText.object().put("liveAt", System.currentTimeMillis()));
  }

  private static void write(List<Path> runs, Path file, ObjectNode data) throws IOException {
    List<String> names =
        runs.stream()
            .map(run -> String.valueOf(run.toAbsolutePath().normalize().getFileName()))
            .toList();
    for (int i = 0; i < runs.size(); i++) {
      RunFolder run = new RunFolder(runs.get(i));
      if (!Files.exists(run.config())) {
        throw new BadInputException(run.path() + " is no run folder: it has no config.json");
      }
      ObjectNode entry =
          data.withArrayProperty("runs")
              .addObject()
              .put(
                  "name",
                  Set.copyOf(names).size() == names.size() ? names.get(i) : run.path().toString());
      entry.putObject("config").setAll(DottedKeys.flatten(RunFolder.read(run.config())));
      entry.set("curves", Pages.curves(run.readMetrics(), POINTS));
      ImmutableMap.of(
              "baselines",
              run.baselines(),
              "results",
              run.results(),
              "episode",
              run.episode(),
              "command",
              run.command())
          .forEach(
              (key, part) -> {
                if (Files.exists(part)) {
                  entry.set(key, RunFolder.read(part));
                }
              });
    }
    Pages.write(file, "Relata: " + String.join(", ", names), data, "episode.js", "report.js");
  }
}

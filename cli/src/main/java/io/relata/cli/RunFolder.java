package io.relata.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.internal.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.internal.AtomicFiles;
import io.relata.model.internal.TextFiles;
import io.relata.policy.Agent;
import io.relata.rl.Metrics;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The files of one training run. */
final class RunFolder {
  static final int VERSION = 1;
  private static final String AGENT = "agent.relata";

  private final Path folder;

  private RunFolder(Path folder) {
    this.folder = folder;
  }

  /** A folder for a new run: the given one if it is empty, or else a new one under {@code runs}. */
  static RunFolder create(@Nullable Path wanted, String domain) throws IOException {
    Path folder = wanted;
    for (int number = 1; folder == null || (wanted == null && Files.exists(folder)); number++) {
      folder = Path.of("runs", domain + "-" + number);
    }
    if (Files.exists(folder) && !isEmptyFolder(folder)) {
      throw new BadInputException(
          folder
              + " exists and is not an empty folder; continue it with --resume, or choose another"
              + " --out");
    }
    try {
      Files.createDirectories(folder);
      // Of two runs that start at once, only one gets past this.
      Files.createFile(new RunFolder(folder).metrics());
    } catch (FileSystemException e) {
      throw new BadInputException(folder + ": a run cannot be started here: " + e, e);
    }
    return new RunFolder(folder);
  }

  static RunFolder open(Path folder) {
    RunFolder run = new RunFolder(folder);
    if (!Files.exists(run.config())) {
      throw new BadInputException(folder + " holds no run to resume: it has no config.json");
    }
    return run;
  }

  private static boolean isEmptyFolder(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      return false;
    }
    try (Stream<Path> entries = Files.list(path)) {
      return entries.findAny().isEmpty();
    }
  }

  /** Loads an agent file or a run folder's agent, if it was made for this model. */
  static Agent loadAgent(Path path, BaseModel model) {
    Agent agent = Agent.load(Files.isDirectory(path) ? path.resolve(AGENT) : path);
    Optional<String> difference = agent.model().differenceFrom(model);
    if (difference.isPresent()) {
      throw new BadInputException(
          path + " was trained on another domain; in this one, " + difference.get());
    }
    return agent;
  }

  /** Applies a config file, which may be a run's own, to some settings. */
  static RunSettings readSettings(Path file, RunSettings base) {
    return JsonText.read(
        file,
        json -> {
          if (json.has("formatVersion")) {
            JsonText.checkVersion(json, VERSION);
          }
          return base.with(json);
        });
  }

  Path agent() {
    return folder.resolve(AGENT);
  }

  Path config() {
    return folder.resolve("config.json");
  }

  private Path metrics() {
    return folder.resolve("metrics.jsonl");
  }

  void writeConfig(RunSettings settings, ObjectNode run) throws IOException {
    ObjectNode json = JsonText.versioned(VERSION).setAll(settings.toJson());
    AtomicFiles.write(config(), json.set("run", run).toPrettyString() + "\n");
  }

  void append(Metrics metrics) throws IOException {
    ObjectNode line =
        JsonText.versioned(VERSION)
            .put("steps", metrics.steps())
            .put("seconds", metrics.seconds())
            .put("stepsPerSecond", metrics.stepsPerSecond());
    metrics.values().forEach(line::put);
    Files.writeString(metrics(), line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  /** How far the run has come. A last line that was cut short is dropped from the file. */
  Metrics progress() throws IOException {
    String text = Files.exists(metrics()) ? TextFiles.read(metrics()) : "";
    String whole = text.substring(0, text.lastIndexOf('\n') + 1);
    if (!whole.equals(text)) {
      AtomicFiles.write(metrics(), whole);
    }
    if (whole.isBlank()) {
      return new Metrics(0, 0, Map.of());
    }
    JsonNode last =
        JsonText.parse(
            whole.substring(whole.stripTrailing().lastIndexOf('\n') + 1),
            metrics() + ", last line");
    return new Metrics(last.path("steps").asLong(), last.path("seconds").asDouble(), Map.of());
  }
}

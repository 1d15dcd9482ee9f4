package io.relata.experiment.shared;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.io.MoreFiles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.policy.Agent;
import io.relata.policy.shared.AgentArchive;
import io.relata.rl.Learner;
import io.relata.rl.Metrics;
import io.relata.support.shared.AtomicFiles;
import io.relata.support.shared.Lines;
import io.relata.support.shared.TextFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** The files of one training run. */
public record RunFolder(Path path) {
  public static final int VERSION = 1;
  public static final int SECOND_VERSION = 2;
  public static final int THIRD_VERSION = 3;
  private static final int RESULTS_VERSION = 5;

  private static final String RESULTS = "results.json";
  private static final Set<String> OF_THIRD_VERSION =
      Set.of("scores.json", "config.json", "sweep.json", "benchmark.json");

  /** The run that a path is, or whose agent or checkpoint it is. */
  public static Optional<RunFolder> around(Path path) {
    Path absolute = path.toAbsolutePath();
    Path folder =
        Files.isDirectory(path)
            ? absolute
            : isCheckpoint(path)
                ? absolute.resolve("../..").normalize()
                : absolute.resolveSibling(".");
    return Optional.of(new RunFolder(folder)).filter(run -> Files.exists(run.config()));
  }

  public static boolean isCheckpoint(Path file) {
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
      ZipEntry first = zip.getNextEntry();
      return first != null && first.getName().equals("checkpoint.json");
    } catch (IOException | IllegalArgumentException unreadable) {
      return false;
    }
  }

  /**
   * Loads an agent file, a run folder's agent, or a checkpoint in a run that has saved an agent.
   */
  public static Agent loadAgent(Path path) {
    if (isCheckpoint(path)) {
      return loadAgent(
          path,
          Agent.load(
                  around(path)
                      .orElseThrow(
                          () ->
                              new BadInputException(
                                  path + ": a checkpoint outside its run needs a DOMAIN"))
                      .agent())
              .model());
    }
    return Agent.load(agentFile(path));
  }

  /** The agent file of a run folder, or else the path itself. */
  public static Path agentFile(Path path) {
    return Files.isDirectory(path) ? new RunFolder(path).agent() : path;
  }

  /** The same, if it was made for this model. It grows if the model has. */
  public static Agent loadAgent(Path path, BaseModel model) {
    if (isCheckpoint(path)) {
      Agent agent = Learner.agentAt(path, model);
      around(path)
          .map(RunFolder::agent)
          .filter(Files::exists)
          .ifPresent(saved -> agent.setChoice(Agent.load(saved).choice()));
      return agent;
    }
    Agent agent = loadAgent(path);
    BaseModel known = model.asKnownTo(agent.model());
    Optional<String> difference = agent.model().missingFrom(known);
    if (difference.isPresent()) {
      throw new BadInputException(
          path + " was trained on another domain; in this one, " + difference.get());
    }
    return agent.model().differenceFrom(known).isEmpty()
        ? agent
        : JsonText.at(path.toString(), () -> agent.grownTo(known));
  }

  /** Replaces the network in the agent file. A classical planner's rules and ranking stay in it. */
  public void saveAgent(Agent network) throws IOException {
    Optional<JsonNode> planner = planner();
    if (planner.isEmpty()) {
      network.save(agent());
      return;
    }
    Path partial = AtomicFiles.partial(agent());
    try {
      network.save(partial);
      AgentArchive.read(partial).write(agent(), planner.get());
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  private Optional<JsonNode> planner() {
    try {
      return Files.exists(agent()) ? AgentArchive.read(agent()).planner() : Optional.empty();
    } catch (BadInputException damaged) {
      // A run goes on from its checkpoint, and mends the file.
      return Optional.empty();
    }
  }

  /** A model as the run's checkpoints know it. */
  public BaseModel asKnown(BaseModel model) throws IOException {
    for (Path file :
        Files.isDirectory(checkpoints()) ? MoreFiles.listFiles(checkpoints()) : List.<Path>of()) {
      try (Agent stored = Learner.agentAt(file, model)) {
        return model.asKnownTo(stored.model());
      } catch (BadInputException unfit) {
        // Resuming says what is wrong with it.
      }
    }
    return model;
  }

  /** Whether a file is a report of Relata's, and so can be made again. */
  public static boolean isReport(Path file) {
    return TextFiles.readSource(file).contains("<title>Relata: ");
  }

  /** Reads one of a run's JSON files. */
  public static JsonNode read(Path file) {
    return JsonText.read(
        file,
        json -> {
          JsonText.checkVersion(json, versionOf(file));
          return json;
        });
  }

  public static void write(Path file, ObjectNode content) throws IOException {
    AtomicFiles.write(
        file, JsonText.versioned(versionOf(file)).setAll(content).toPrettyString() + "\n");
  }

  private static int versionOf(Path file) {
    String name = String.valueOf(file.getFileName());
    if (name.equals(RESULTS)) {
      return RESULTS_VERSION;
    }
    return OF_THIRD_VERSION.contains(name)
        ? THIRD_VERSION
        : name.equals("episode.json") ? SECOND_VERSION : VERSION;
  }

  public Path agent() {
    return path.resolve("agent.relata");
  }

  public Path config() {
    return path.resolve("config.json");
  }

  public Path metrics() {
    return path.resolve("metrics.jsonl");
  }

  public Path baselines() {
    return path.resolve("baselines.json");
  }

  public Path results() {
    return path.resolve(RESULTS);
  }

  public Path episode() {
    return path.resolve("episode.json");
  }

  public Path command() {
    return path.resolve("command.json");
  }

  public Path report() {
    return path.resolve("report.html");
  }

  public Path checkpoints() {
    return path.resolve("checkpoints");
  }

  /** Of the first start, or of a later one. TensorBoard reads them in the order of their names. */
  public Path events(int restarts) {
    return path.resolve(
        String.format(
            Locale.ROOT,
            restarts == 0 ? "events.out.tfevents.%d.run" : "events.out.tfevents.%010d.run",
            restarts));
  }

  public static ObjectNode line(Metrics metrics) {
    ObjectNode line =
        JsonText.versioned(VERSION)
            .put("steps", metrics.steps())
            .put("seconds", metrics.seconds())
            .put("stepsPerSecond", metrics.stepsPerSecond());
    metrics.values().forEach((name, value) -> line.putIfAbsent(name, line.numberNode(value)));
    return line;
  }

  /**
   * The lines of metrics, without a last one that was cut short. A long run's file may have any
   * size.
   */
  public List<JsonNode> readMetrics() {
    List<JsonNode> lines = new ArrayList<>();
    if (!Files.exists(metrics())) {
      return lines;
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(metrics()))) {
      int number = 0;
      for (String line = Lines.next(in); line != null; line = Lines.next(in)) {
        String place = metrics() + ", line " + ++number;
        if (!line.isBlank() && (line.endsWith("}") || in.available() > 0)) {
          JsonNode json = JsonText.parse(line, place);
          JsonText.at(place, () -> JsonText.checkVersion(json, VERSION));
          lines.add(json);
        }
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(metrics(), e);
    }
    return lines;
  }
}

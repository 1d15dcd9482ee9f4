package io.relata.experiment.shared.classical;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.classical.ClassicalPlanner;
import io.relata.classical.Method;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.AllSettings;
import io.relata.experiment.shared.RunFolder;
import io.relata.gnn.NetworkConfig;
import io.relata.pddl.PddlDomain;
import io.relata.policy.Agent;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a {@link ClassicalRun} keeps. From the first write on, the folder can be resumed, and its
 * agent plans with all that has been announced.
 */
final class ClassicalFolder {
  static final String TEACHER = "plans";
  static final double NETWORK_SHARE = 0.1;

  private final RunFolder run;

  /**
   * How far a run has come, as {@code progress.json} has it.
   *
   * @param minutes its whole budget
   * @param seconds spent on it, over all starts
   * @param problems a hash of the training problems' text; empty where that was not stored
   * @param taught the problems that the network learns from; none until rules and ranking are done
   */
  record Progress(double minutes, double seconds, String problems, List<String> taught) {}

  ClassicalFolder(Path path) {
    run = new RunFolder(path);
  }

  boolean holdsARun() {
    return Files.exists(run.config())
        && RunFolder.read(run.config()).at("/run/notes/teacher").asText().equals(TEACHER);
  }

  private Path progressFile() {
    return run.path().resolve("progress.json");
  }

  /** Where runs of format version 2 kept rules and ranking while their network trained. */
  private Path interim() {
    return run.path().resolve("planner.relata");
  }

  Progress progress(PddlDomain domain) {
    if (Files.exists(progressFile())) {
      JsonNode json = ((ObjectNode) RunFolder.read(progressFile())).without("formatVersion");
      return JsonText.at(progressFile().toString(), () -> JsonText.bind(json, Progress.class));
    }
    JsonNode provenance = RunFolder.read(run.config()).path("run");
    double minutes = provenance.path("minutes").asDouble(1);
    if (!provenance.has("instances")) {
      return new Progress(minutes, 0, "", List.of());
    }
    // Version 2 stored the network's minutes, and could stop before it had learned anything.
    boolean hasLearned =
        planner(domain).order().stream()
            .anyMatch(method -> method == Method.RULES || method == Method.RANKING);
    return new Progress(
        minutes / NETWORK_SHARE, 0, "", hasLearned ? imitated().orElseThrow() : List.of());
  }

  void write(Progress progress) throws IOException {
    RunFolder.write(progressFile(), JsonText.MAPPER.valueToTree(progress));
  }

  /** The problems that the network has begun with. */
  Optional<List<String>> imitated() {
    return Optional.ofNullable(RunFolder.read(run.config()).path("run").get("instances"))
        .map(JsonText::texts);
  }

  void begin(AllSettings settings, String name, double minutes, long seed) throws IOException {
    ObjectNode config = settings.toJson();
    config
        .putObject("run")
        .put("domain", name)
        .put("minutes", minutes)
        .put("seed", seed)
        .putObject("notes")
        .put("teacher", TEACHER);
    RunFolder.write(run.config(), config);
  }

  long seed() {
    return RunFolder.read(run.config()).at("/run/seed").asLong();
  }

  /** The network's own run stores its share there. */
  void showMinutes(double minutes) throws IOException {
    ObjectNode config = (ObjectNode) RunFolder.read(run.config());
    config.withObjectProperty("run").put("minutes", minutes);
    RunFolder.write(run.config(), config);
  }

  ClassicalPlanner planner(PddlDomain domain) {
    return Stream.of(interim(), run.agent())
        .filter(ClassicalPlanner::isStoredIn)
        .findFirst()
        .map(file -> ClassicalPlanner.load(file, domain))
        .orElse(ClassicalPlanner.of(domain));
  }

  /** Until the network trains, an untrained one fills its place in the agent file. */
  void keep(ClassicalPlanner planner, PddlDomain domain) throws IOException {
    if (!Files.exists(run.agent())) {
      try (Agent untrained = Agent.create(domain.model(), NetworkConfig.defaults())) {
        untrained.save(run.agent());
      }
    }
    planner.addTo(run.agent());
    Files.deleteIfExists(interim());
    if (planner.rules().isPresent()) {
      AtomicFiles.write(run.path().resolve("rules.txt"), planner.rules().get().toString());
    }
  }
}

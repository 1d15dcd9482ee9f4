package io.relata.experiment.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.classical.ClassicalPlanner;
import io.relata.classical.Method;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.RunFolder;
import io.relata.pddl.PddlDomain;
import io.relata.policy.shared.AgentArchive;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link PlannerTraining} keeps in a run's folder. Its agent plans with all that has been
 * announced.
 */
public record PlannerFiles(RunFolder run, PddlDomain domain) {
  /**
   * How far a run has come, as {@code progress.json} has it.
   *
   * @param seconds spent on it, over all starts
   * @param hasLearned whether rules and ranking are done
   * @param taught the problems that the network learns from
   */
  record Progress(double seconds, boolean hasLearned, List<String> taught) {}

  /**
   * Version 2 stored a planner's run as its network's: an imitation of some of its problems, for a
   * share of its time.
   */
  private static boolean isOfVersion2(JsonNode config) {
    return config.path("formatVersion").asInt() == RunFolder.SECOND_VERSION
        && config.at("/run/notes/teacher").asText().equals("plans");
  }

  /** A run's {@code config.json}, as it would be written today. */
  public static ObjectNode upgraded(ObjectNode config) {
    if (isOfVersion2(config)) {
      ObjectNode provenance =
          config.put("learner", PlannerTraining.LEARNER).withObjectProperty("run");
      provenance
          .put("minutes", provenance.path("minutes").asDouble() / PlannerTraining.NETWORK_SHARE)
          .remove(List.of("instances", "fingerprints", "notes"));
    }
    return config;
  }

  private Path progressFile() {
    return run.path().resolve("progress.json");
  }

  /** Where version 2 kept rules and ranking while the network trained. */
  private Path interim() {
    return run.path().resolve("planner.relata");
  }

  Progress progress() {
    if (Files.exists(progressFile())) {
      JsonNode json = ((ObjectNode) RunFolder.read(progressFile())).without("formatVersion");
      return JsonText.at(progressFile().toString(), () -> JsonText.bind(json, Progress.class));
    }
    JsonNode config = Files.exists(run.config()) ? RunFolder.read(run.config()) : JsonText.object();
    // Such a run could stop before it had learned anything.
    return isOfVersion2(config)
        ? new Progress(
            0,
            !Collections.disjoint(planner(null).order(), List.of(Method.RULES, Method.RANKING)),
            JsonText.texts(config.at("/run/instances")))
        : new Progress(0, false, List.of());
  }

  void write(Progress progress) throws IOException {
    RunFolder.write(progressFile(), JsonText.mapper().valueToTree(progress));
  }

  /** The run's own, or else that of the agent which it starts from, or else plain search. */
  ClassicalPlanner planner(@Nullable Path init) {
    return Stream.of(interim(), run.agent(), init == null ? null : RunFolder.agentFile(init))
        .filter(
            file -> file != null && !RunFolder.isCheckpoint(file) && AgentArchive.hasPlanner(file))
        .findFirst()
        .map(file -> ClassicalPlanner.load(file, domain))
        .orElse(ClassicalPlanner.of(domain));
  }

  void keep(ClassicalPlanner planner) throws IOException {
    planner.addTo(run.agent());
    Files.deleteIfExists(interim());
    if (planner.rules().isPresent()) {
      AtomicFiles.write(run.path().resolve("rules.txt"), planner.rules().get().toString());
    }
  }
}

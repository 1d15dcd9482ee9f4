package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import io.relata.model.Value;
import io.relata.policy.Agent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Files of each format version, which every later release must open. They are never written again.
 */
class StoredFormatsTest {
  private static final Path STORED = Path.of("src/test/resources/format-1");
  private static final Path SECOND = STORED.resolveSibling("format-2");

  private static final Path THIRD = STORED.resolveSibling("format-3");
  private static final Path FOURTH = STORED.resolveSibling("format-4");
  private static final Path FIFTH = STORED.resolveSibling("format-5");

  // Version 2's runs on the problems of version 3's.
  private static final Path RELEASED = STORED.resolveSibling("released-runs");

  @TempDir Path folder;

  @Test
  void anAgentStillSaysWhatItSaid() {
    JsonNode said = JsonText.read(STORED.resolve("explanation.json"), json -> json);
    JsonNode says =
        Command.json("explain", STORED.resolve("ppo/agent.relata"), STORED.resolve("domain"));
    assertThat(says.get("action")).isEqualTo(said.get("action"));
    for (String number : List.of("/value", "/actions/0/probability", "/facts/0/logProbability")) {
      assertThat(says.at(number).asDouble()).isCloseTo(said.at(number).asDouble(), within(1e-3));
    }
  }

  @ParameterizedTest
  @CsvSource({"ppo,", "sac,", "dagger,random"})
  void aRunFolderIsReportedAndGoesOnFromItsCheckpoint(String name, String teacher)
      throws IOException {
    Path run = copy(STORED, name);
    Command.json("report", run);
    assertThat(run.resolve("report.html"))
        .content()
        .contains("\"meanReturn\":[", "\"candidates\":[", "\"trainedOn\"");
    String before = Files.readString(run.resolve("metrics.jsonl"));
    List<Object> line =
        new ArrayList<>(
            List.of("train", STORED.resolve("domain"), "--out", run, "--resume", "--steps", 1024));
    if (teacher != null) {
      line.addAll(List.of("--teacher", teacher));
    }
    Command resumed = Command.run(line.toArray());
    assertThat(resumed.exit()).as(resumed.err()).isZero();
    assertThat(resumed.err()).doesNotContain("damaged", "anew");
    assertThat(run.resolve("metrics.jsonl"))
        .content()
        .startsWith(before)
        .contains("\"steps\":1024");
  }

  @Test
  void aRecordingStillTeaches() {
    assertThat(
            Command.json(
                    "train",
                    STORED.resolve("domain"),
                    "--set",
                    "learner=cloning",
                    "--teacher",
                    STORED.resolve("episodes.jsonl"),
                    "--steps",
                    64,
                    "--out",
                    folder)
                .get("steps")
                .asInt())
        .isEqualTo(64);
  }

  /** Resumes a run on the first instance, and returns its messages. */
  private static String assertGoesOn(Path run, Path domain, int steps) {
    Command resumed =
        Command.run(
            "train",
            domain,
            "--test",
            1,
            "--instances",
            1,
            "--out",
            run,
            "--resume",
            "--steps",
            steps);
    assertThat(resumed.exit()).as(resumed.err()).isZero();
    assertThat(resumed.err()).doesNotContain("damaged", "anew");
    return resumed.err();
  }

  private Path copy(Path version, String name) throws IOException {
    try (Stream<Path> files = Files.walk(version.resolve(name))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(version.relativize(file)));
      }
    }
    return folder.resolve(name);
  }

  @Test
  void aRunOfVersion2IsReportedEvaluatedAndResumed() throws IOException {
    Path run = copy(SECOND, "ppo");
    Path domain = SECOND.resolve("domain.rddl");
    JsonNode stored =
        JsonText.read(run.resolve("results.json"), json -> json.at("/test/0/agentDiscounted/mean"));

    assertThat(Agent.load(run.resolve("agent.relata")).model().constantDefaults())
        .containsEntry("FINE", Value.of(2000.0));
    assertThat(
            Command.json("evaluate", run, domain).at("/results/0/meanDiscountedReturn").asDouble())
        .isCloseTo(stored.asDouble(), within(1e-3));
    Command.json("report", run);
    Command resumed = Command.run("train", domain, "--out", run, "--resume", "--steps", 21_504);
    assertThat(resumed.exit()).as(resumed.err()).isZero();
    assertThat(resumed.err()).doesNotContain("damaged", "anew");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4})
  void anAgentPlaysAsItDidAndGoesOn(int version) throws IOException {
    Path run = copy(List.of(RELEASED, THIRD, FOURTH).get(version - 2), "ppo");
    Path domain = (version < 4 ? THIRD : FOURTH).resolve("domain.rddl");
    double stored =
        JsonText.read(
            run.resolve("results.json"), json -> json.at("/test/0/agent/mean").asDouble());

    assertThat(Command.json("evaluate", run, domain).at("/results/0/meanReturn").asDouble())
        .isCloseTo(stored, within(1e-3));
    Command.json("report", run);
    assertThat(assertGoesOn(run, domain, 4608)).contains("with today's learner");
    assertThat(Files.readAllLines(run.resolve("metrics.jsonl"))).hasSize(9);
  }

  @Test
  void anAgentWithBeliefsPlaysAsItDidAndGoesOn() throws IOException {
    Path run = copy(FOURTH, "beliefs");
    Path domain = FOURTH.resolve("hidden.rddl");
    double stored =
        JsonText.read(
            run.resolve("results.json"), json -> json.at("/test/0/agent/mean").asDouble());

    assertThat(stored).as("ahead of the no-op").isPositive();
    assertThat(Command.json("evaluate", run, domain).at("/results/0/meanReturn").asDouble())
        .isCloseTo(stored, within(1e-3));
    assertGoesOn(run, domain, 16_896);
  }

  @Test
  void anAgentWithClocksPlaysAsItDidAlsoGrownAndGoesOnInGroups() throws IOException {
    Path run = copy(FIFTH, "ppo");
    Path domain = FIFTH.resolve("domain.rddl");
    JsonNode said = JsonText.read(FIFTH.resolve("explanation.json"), json -> json);

    for (JsonNode says :
        List.of(
            Command.json("explain", run, domain, "--step", 2),
            Command.json(
                "explain",
                FIFTH.resolve("grown.relata"),
                FIFTH.resolve("larger.rddl"),
                "--step",
                2))) {
      for (String number : List.of("/value", "/actions/0/probability", "/actions/1/probability")) {
        assertThat(says.at(number).asDouble()).isCloseTo(said.at(number).asDouble(), within(1e-3));
      }
    }
    assertGoesOn(run, domain, 6000);
    // Whole episodes of six steps in 16 environments pass a round's 1,024 at 1,056.
    assertThat(run.resolve("metrics.jsonl")).content().contains("\"steps\":5280,");
  }

  /** That of version 6 has a one-hot, and that of version 7 routes. */
  @ParameterizedTest
  @CsvSource({"format-6, 2", "format-7, 1"})
  void aLaterAgentPlaysAsItDidAndGoesOn(String version, int step) throws IOException {
    Path stored = STORED.resolveSibling(version);
    Path run = copy(stored, "ppo");
    Path domain = stored.resolve("domain.rddl");
    JsonNode said = JsonText.read(stored.resolve("explanation.json"), json -> json);

    JsonNode says = Command.json("explain", run, domain, "--step", step);

    for (String number : List.of("/value", "/actions/0/probability")) {
      assertThat(says.at(number).asDouble()).isCloseTo(said.at(number).asDouble(), within(1e-3));
    }
    assertGoesOn(run, domain, 2048);
  }

  @Test
  void aProblemsBaselinesAndMetricsAreStillReported() throws IOException {
    Path run = copy(FIFTH, "shops");
    Command.json("report", run);
    assertThat(run.resolve("report.html"))
        .content()
        .contains("\"name\":\"most-work\"", "\"ownMetrics\":{\"makespan\"");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlannersRunGoesOnWithItsRules(boolean isEarlier) throws IOException {
    Path run = copy(isEarlier ? RELEASED : THIRD, "planner");
    String rules = Files.readString(run.resolve("rules.txt"));
    Command resumed =
        Command.run(
            "train",
            "library",
            "--instances",
            "training/p01,training/p02",
            "--out",
            run,
            "--resume");

    assertThat(resumed.exit()).as(resumed.err()).isZero();
    assertThat(resumed.err()).doesNotContain("Learning rules", "damaged");
    assertThat(run.resolve("rules.txt")).hasContent(rules);
  }

  @Test
  void aRecordingOfVersion2IsReplayedAndOneOfVersion1HasNoSeed() {
    assertThat(
            Command.json(
                    "simulate",
                    SECOND.resolve("domain.rddl"),
                    "--actions",
                    SECOND.resolve("episodes.jsonl"))
                .get("returns"))
        .hasSize(2);
    assertThat(
            Command.refusal(
                "simulate",
                STORED.resolve("domain"),
                "--actions",
                STORED.resolve("episodes.jsonl")))
        .contains("has no seed");
  }
}

package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import io.relata.examples.scheduling.JobShops;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A user's Java problem through the command. */
class ProblemCommandTest {
  private static final String SHOPS = JobShops.class.getName();

  @TempDir static Path folder;
  private static Path run;
  private static Command trained;

  @BeforeAll
  static void train() {
    run = folder.resolve("run");
    trained =
        Command.run(
            "train",
            "--problem",
            SHOPS,
            "--instances",
            "5x4,6x5",
            "--test",
            "8x6",
            "--steps",
            30_000,
            "--out",
            run);
    assertThat(trained.exit()).as(trained.err()).isZero();
  }

  private static double earned(Object agent, int episodes) {
    return Command.json(
            "evaluate", agent, "--problem", SHOPS, "--instances", "8x6", "--episodes", episodes)
        .at("/results/0/meanReturn")
        .asDouble();
  }

  @Test
  void itsRuleAndItsMetricStandInTheTables() {
    JsonNode test = JsonText.read(run.resolve("results.json"), json -> json.at("/test/0"));
    double rule = earned("most-work", 100);

    assertThat(trained.out())
        .containsPattern("agent +most-work +no-op +random")
        .contains("  makespan");
    assertThat(test.at("/agentMetrics/makespan/mean").asDouble())
        .isEqualTo(-test.at("/agent/mean").asDouble());
    assertThat(test.at("/baselines/0/ownMetrics/makespan/mean").asDouble())
        .isCloseTo(-rule, within(1e-6));
    assertThat(test.at("/agent/mean").asDouble())
        .as("it learns from the end alone")
        .isGreaterThan(rule);
    assertThat(run.resolve("metrics.jsonl"))
        .content()
        .contains("\"makespan\"", "\"validationError/5x4\"");
  }

  @Test
  void itsRunNeedsNoProblemAgain() {
    JsonNode results = Command.json("evaluate", run, "--episodes", 2).get("results");
    assertThat(results.findValuesAsText("instance")).containsExactly("5x4", "6x5", "8x6");
    assertThat(results.at("/0/metrics/makespan/episodes").asInt()).isEqualTo(2);
  }

  @Test
  void itsPlansAreOfTheEpisodeThatEvaluatePlaysFirst() {
    Path plan = folder.resolve("plan.json");
    JsonNode found =
        Command.json(
            "plan",
            "--problem",
            SHOPS,
            "--instances",
            "8x6",
            "--agent",
            run,
            "--seconds",
            0.5,
            "--best",
            2,
            "--out",
            plan);

    assertThat(found.get("meanReturn").asDouble())
        .isGreaterThanOrEqualTo(earned(run, 1))
        .isGreaterThanOrEqualTo(found.at("/next/0/meanReturn").asDouble())
        .isEqualTo(-found.at("/metrics/makespan/mean").asDouble());
    assertThat(found.get("standardError").asDouble()).isZero();
    assertThat(folder.resolve("plan-2.json")).content().contains("start(j");
  }

  @Test
  void aFileIsPlannedForWithNoAgent() throws IOException {
    Path shop = Files.writeString(folder.resolve("1-2"), "3 2\n0 3 1 2\n1 4 0 4\n0 1 1 4\n");
    JsonNode found =
        Command.json(
            "plan", "--problem", SHOPS, "--instances", shop, "--out", folder.resolve("small.json"));
    assertThat(found.get("meanReturn").asDouble()).isEqualTo(-10);
  }

  @Test
  void itIsCheckedExplainedAndDerivedFrom() {
    assertThat(Command.json("check", "--problem", SHOPS, "--instances", "4x4").get("problems"))
        .isEmpty();
    assertThat(
            Command.json("explain", run, "--problem", SHOPS, "--instances", "6x5", "--step", 2)
                .get("action")
                .toString())
        .contains("start(j");
    assertThat(
            Command.json("derive", "--problem", SHOPS, "--instances", "4x4", "--complexity", 2)
                .get("features"))
        .isNotEmpty();
  }

  @Test
  void itsRuleTeaches() {
    Path cloned = folder.resolve("cloned");
    Command.json(
        "train",
        "--problem",
        SHOPS,
        "--instances",
        "6x5",
        "--set",
        "learner=cloning",
        "--teacher",
        "most-work",
        "--steps",
        8000,
        "--out",
        cloned);
    assertThat(earned(cloned, 30)).isCloseTo(earned("most-work", 30), withinPercentage(2));
  }

  @Test
  void fineTuningKeepsWhatWasLearned() {
    Path tuned = folder.resolve("tuned");
    Command.json(
        "train",
        "--problem",
        SHOPS,
        "--instances",
        "6x5",
        "--init",
        run,
        "--steps",
        4000,
        "--out",
        tuned);
    assertThat(earned(tuned, 100)).isGreaterThan(1.01 * earned(run, 100));
    assertThat(tuned.resolve("config.json")).content().contains("\"entropyWeight\" : 0.01,");
  }

  @Test
  void aSweepHasItsRuleAndItsMetric() throws IOException {
    Path spec =
        Files.writeString(
            folder.resolve("spec.yaml"),
            "{steps: 300, seeds: [1], domains: [{problem: " + SHOPS + ", instances: 4x3}]}");
    JsonNode trial = Command.json("sweep", spec, "--out", folder.resolve("sweep")).at("/trials/0");

    assertThat(trial.at("/baselines/most-work/metrics/makespan/mean").asDouble()).isPositive();
    assertThat(folder.resolve("sweep/results.csv"))
        .content()
        .contains("agent makespan", "most-work return");
  }

  @Test
  void whatIsWrongIsSaid() {
    assertThat(Command.refusal("check", "--problem", "no.Such", "--instances", 1))
        .contains("there is no class no.Such");
    assertThat(Command.refusal("check", "--problem", "java.lang.String", "--instances", 1))
        .contains("must be a public Problem");
    assertThat(Command.refusal("check", "--problem", SHOPS))
        .contains("--problem needs --instances");
    assertThat(Command.refusal("check", "greenhouse", "--problem", SHOPS)).contains("not both");
    assertThat(Command.refusal("evaluate", "most", "--problem", SHOPS, "--instances", "4x4"))
        .contains("the problem's baselines are most-work");
    assertThat(Command.refusal("evaluate", "random", "--problem", SHOPS, "--instances", "1-2"))
        .contains("1-2: no such file");
  }
}

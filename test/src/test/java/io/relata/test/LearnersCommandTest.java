package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ObjectArrays;
import io.relata.data.shared.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LearnersCommandTest {
  @TempDir Path folder;

  private double train(String run, int steps, Object... more) {
    return Command.json(
            Stream.concat(
                    Stream.of(
                        "train",
                        "greenhouse",
                        "--instances",
                        1,
                        "--test",
                        1,
                        "--steps",
                        steps,
                        "--out",
                        folder.resolve(run)),
                    Arrays.stream(more))
                .toArray())
        .at("/test/0/meanReturn")
        .asDouble();
  }

  private static double evaluate(Object agent, Object... more) {
    return Command.json(
            Stream.concat(
                    Stream.of("evaluate", agent, "greenhouse", "--instances", 1),
                    Arrays.stream(more))
                .toArray())
        .at("/results/0/meanReturn")
        .asDouble();
  }

  @Test
  void anAgentCanBeRecordedClonedAndStartedFrom() {
    double teacher = train("teacher", 60_000);
    Path recording = folder.resolve("episodes.jsonl");
    assertThat(evaluate(folder.resolve("teacher"), "--record", recording))
        .isEqualTo(teacher)
        .isGreaterThan(2 * evaluate("random"));
    assertThat(Command.refusal("evaluate", "random", "greenhouse", "--record", recording))
        .contains("exists already");
    assertThat(train("clone", 4000, "--set", "learner=cloning", "--teacher", recording))
        .isGreaterThan(0.9 * teacher);
    assertThat(
            train(
                "dagger", 4000, "--set", "learner=dagger", "--teacher", folder.resolve("teacher")))
        .isGreaterThan(0.9 * teacher);
    assertThat(
            train("later", 16, "--init", folder.resolve("teacher"), "--set", "ppo.learningRate=0"))
        .isGreaterThan(0.9 * teacher);
    assertThat(
            Command.refusal(
                "train",
                "greenhouse",
                "--init",
                folder.resolve("teacher"),
                "--set",
                "network.width=7"))
        .contains("network.width");
  }

  @Test
  void softActorCriticAndSearchTrainFromTheCommandLine() {
    assertThat(train("sac", 6000, "--set", "learner=sac")).isGreaterThan(1.5 * evaluate("random"));
    train("search", 32, "--set", "learner=search", "--set", "search.simulations=4");
    assertThat(folder.resolve("search/metrics.jsonl"))
        .content()
        .contains("\"steps\":32,", "policyLoss");
    assertThat(Command.refusal("train", "greenhouse", "--set", "learner=dagger"))
        .contains("needs a --teacher");
    assertThat(
            Command.json(
                    "evaluate",
                    "search",
                    "greenhouse",
                    "--instances",
                    1,
                    "--episodes",
                    1,
                    "--search-ms",
                    1)
                .get("results"))
        .hasSize(1);
  }

  @Test
  void replanIsAPolicyToEvaluateButNotToSolveFor() {
    JsonNode planned =
        Command.json(
            "evaluate",
            "replan",
            "greenhouse",
            "--instances",
            1,
            "--episodes",
            1,
            "--search-ms",
            1);
    assertThat(planned.get("results")).hasSize(1);
    assertThat(Command.refusal("solve", "greenhouse", "--instances", 1, "--agent", "replan"))
        .contains("no exact return");
  }

  @Test
  void aBenchmarkScoresByTheRulesAndDoesNotTrainAgain() throws IOException {
    Path reference =
        Files.writeString(
            folder.resolve("reference.csv"),
            """
            domain;instance;noop_mean;noop_se;random_mean;random_se;a<b_mean;a<b_se
            %1$s;2;-1000;0;-900;0;-900;0
            %1$s;3;1000000;0;0;0;1000001;0
            """
                .formatted(Path.of("../examples/rddl/greenhouse").toAbsolutePath()));
    Object[] line = briefBenchmark(reference);
    JsonNode scores = Command.json(line);
    // Each is alone above the floor on one instance, however little.
    assertThat(scores.at("/mean/agent/score").asDouble()).isEqualTo(0.5);
    assertThat(scores.at("/mean/planner/score").asDouble()).isEqualTo(0.5);
    assertThat(folder.resolve("out/scores.svg")).content().contains("a&lt;b");
    assertThat(folder.resolve("out/returns.tsv")).content().hasLineCount(3);
    assertThat(Command.run(line).err()).doesNotContain("training");
    assertThat(
            Command.refusal("benchmark", "--reference", reference, "--out", folder.resolve("out")))
        .contains("other terms");
  }

  @Test
  void aBenchmarkTakesABundledExampleByName() throws IOException {
    Path reference =
        Files.writeString(
            folder.resolve("reference.csv"),
            """
            domain,instance,noop_mean,noop_se,random_mean,random_se,planner_mean,planner_se
            lighthouses,2,-1000,0,-900,0,-900,0
            """);
    JsonNode scores = Command.json(briefBenchmark(reference));
    assertThat(scores.at("/mean/agent/score").asDouble()).isEqualTo(1);
  }

  @Test
  void theDirectTrackTrainsOnTheTestsAndEachSeedGetsVerdicts() throws IOException {
    Path records =
        Files.writeString(
            folder.resolve("records.tsv"),
"""
domain\tinstance\tnoop_mean\tnoop_se\trandom_mean\trandom_se\trecord_mean\trecord_se\tholder
greenhouse\t1\t-9000\t0\t-9000\t0\t-8000\t1\tslow
greenhouse\t2\t-9000\t0\t-9000\t0\t8000\t1\tfast
greenhouse\t3\t-9000\t0\t-9000\t0\t8000\t9000\tlucky
""");

    JsonNode scores =
        Command.json(
            "benchmark",
            "--reference",
            records,
            "--track",
            "direct",
            "--seeds",
            "3,4",
            "--minutes",
            0.005,
            "--out",
            folder.resolve("out"));

    assertThat(scores.at("/seeds/1/seed").asInt()).isEqualTo(4);
    assertThat(scores.at("/seeds/1/domains/0/tests").findValuesAsText("verdict"))
        .containsExactly("ahead", "behind", "level");
    JsonNode config =
        JsonText.read(folder.resolve("out/seed-3/greenhouse/config.json"), json -> json);
    assertThat(config.at("/run/instances")).isEqualTo(config.at("/run/test")).hasSize(3);
    assertThat(config.at("/coach/madeUpShare").asDouble()).isZero();
  }

  @Test
  void aBenchmarkScoresEachVariantAndAnInstanceThatIsAddedLater() throws IOException {
    String table =
        "domain,instance,noop_mean,noop_se,random_mean,random_se,planner_mean,planner_se\n"
            + "greenhouse,2,-1000,0,-900,0,-900,0\n";
    Path reference = Files.writeString(folder.resolve("reference.csv"), table);
    Object[] words =
        ObjectArrays.concat(
            briefBenchmark(reference),
            new Object[] {
              "--set", "ppo.clip=0.1", "--variant", "defaults", "--variant", "ppo.epochs=1"
            },
            Object.class);

    assertThat(Command.json(words).get("variants").findValuesAsText("variant"))
        .containsExactly("defaults", "ppo.epochs=1");
    JsonNode config =
        JsonText.read(folder.resolve("out/variant-2/greenhouse/config.json"), json -> json);
    assertThat(config.at("/ppo/epochs").asInt()).isEqualTo(1);
    assertThat(config.at("/ppo/clip").asDouble()).isEqualTo(0.1);

    Files.writeString(reference, table + "greenhouse,3,-1000,0,-900,0,-900,0\n");
    assertThat(Command.json(words).at("/variants/1/domains/0/tests")).hasSize(2);
  }

  @Test
  void madeUpInstancesAreAFolderThatCanBeTrainedOn() {
    Path more = folder.resolve("more");
    JsonNode made =
        Command.json("generate", "greenhouse", "--instances", "1-3", "--count", 4, "--out", more)
            .get("instances");

    assertThat(made.findValues("objects").stream().map(JsonNode::asInt)).hasSize(4).isSorted();
    assertThat(
            Command.json("train", more, "--test", 4, "--steps", 200, "--out", folder.resolve("run"))
                .get("test"))
        .hasSize(1);
    assertThat(Command.refusal("generate", "greenhouse", "--out", more))
        .contains("no empty folder");
  }

  @Test
  void aBenchmarkOfTheFirstReleaseGoesOnWithItsDefaults() throws IOException {
    Path reference =
        Files.writeString(
            folder.resolve("reference.csv"),
"""
domain,instance,noop_mean,noop_se,random_mean,random_se,planner_mean,planner_se
greenhouse,2,-1000,0,-900,0,-900,0
""");
    Files.writeString(
        Files.createDirectory(folder.resolve("out")).resolve("benchmark.json"),
        "{\"formatVersion\":1,\"instances\":\"1\",\"minutes\":0.005,\"seed\":0,\"set\":[]}");

    Command.json(briefBenchmark(reference));

    assertThat(folder.resolve("out/greenhouse/config.json"))
        .content()
        .contains("\"learner\" : \"ppo\"", "\"graph\" : \"distances\"");
  }

  private Object[] briefBenchmark(Path reference) {
    return new Object[] {
      "benchmark",
      "--reference",
      reference,
      "--instances",
      1,
      "--minutes",
      0.005,
      "--out",
      folder.resolve("out")
    };
  }
}

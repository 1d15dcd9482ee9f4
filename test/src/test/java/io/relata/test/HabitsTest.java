package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import io.relata.cli.Relata;
import io.relata.data.shared.JsonText;
import io.relata.experiment.ProcessProblem;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Step;
import io.relata.rddl.RddlDomain;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** What people type from habit, and what they are told. */
class HabitsTest {
  private static final Path GREENHOUSE = Path.of("../examples/rddl/greenhouse");

  @TempDir Path folder;

  private Command train(String run, Object... more) {
    Command trained =
        Command.run(
            Stream.concat(
                    Stream.of("train", "--steps", 1024, "--out", folder.resolve(run), "--json"),
                    Stream.of(more))
                .toArray());
    assertThat(trained.exit()).as(trained.err()).isZero();
    return trained;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"check", "simulate", "solve", "inspect", "derive", "diagnose", "evaluate noop"})
  void anInstanceFileMayFollowTheDomain(String command) {
    Path files = Path.of("../examples/rddl/lighthouses");
    Function<Object[], String> result =
        rest ->
            Command.json(Stream.concat(Stream.of(command.split(" ")), Stream.of(rest)).toArray())
                .toString()
                .replaceAll("\"stepsPerSecond.*", "");

    assertThat(
            result.apply(
                new Object[] {files.resolve("domain.rddl"), files.resolve("instance1.rddl")}))
        .isEqualTo(
            result.apply(new Object[] {files, "--instances", files.resolve("instance1.rddl")}));
  }

  @Test
  void aRunAndItsCheckpointsAreEvaluatedWithoutADomain() {
    train("run", GREENHOUSE.resolve("domain.rddl"), GREENHOUSE.resolve("instance2.rddl"));
    Path run = folder.resolve("run");
    JsonNode named =
        Command.json(
            "evaluate",
            run,
            GREENHOUSE,
            "--episodes",
            3,
            GREENHOUSE.resolve("instance2.rddl").toAbsolutePath());

    assertThat(Command.json("evaluate", run, "--episodes", 3)).isEqualTo(named);
    assertThat(
            Command.json(
                "evaluate",
                run.resolve("checkpoints/checkpoint-000000001024.zip"),
                "--episodes",
                3))
        .isEqualTo(named);
    assertThat(
            Command.json(
                    "explain",
                    run.resolve("checkpoints/checkpoint-000000000000.zip"),
                    GREENHOUSE,
                    4)
                .get("value")
                .asDouble())
        .as("untrained")
        .isZero();
    assertThat(Command.json("explain", run, GREENHOUSE, 4).has("action")).isTrue();
    assertThat(
            Command.refusal(
                "evaluate", run.resolve("checkpoints/checkpoint-000000001024.zip"), "lighthouses"))
        .contains("another domain");
  }

  @Test
  void everyGroundConstantCanBeListed() {
    JsonNode constants =
        Command.json("check", "lighthouses", 1, "--constants").at("/instances/0/constantValues");
    assertThat(constants.get("PATH(t1,t1)").asBoolean(true)).isFalse();
    assertThat(constants.size()).isEqualTo(IntMath.pow(towers(), 2) + towers());
  }

  private static int towers() {
    return Command.json("check", "lighthouses", 1).at("/instances/0/objects").asInt();
  }

  @Test
  void outNeitherMisleadsNorOverwrites() throws IOException {
    Path mine = Files.writeString(folder.resolve("mine.svg"), "mine");
    Path page = Files.writeString(folder.resolve("mine.html"), "mine");
    train("run", "lighthouses", 1);

    assertThat(Command.refusal("inspect", "lighthouses", "--out", folder.resolve("net.png")))
        .contains(".svg or as .dot");
    assertThat(
            Command.refusal(
                "inspect", "lighthouses", "--format", "svg", "--out", folder.resolve("net.dot")))
        .contains("end it in .svg");
    assertThat(Command.refusal("inspect", "lighthouses", "--out", mine)).contains("--force");
    assertThat(Command.refusal("report", folder.resolve("run"), "--out", page)).contains("--force");
    assertThat(List.of(mine, page)).allSatisfy(file -> assertThat(file).hasContent("mine"));
    Command.json("inspect", "lighthouses", "--out", mine, "--force");
    assertThat(mine).content().contains("<svg");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ppo.lr=0.1           | did you mean 'ppo.learningRate'?
          ppo.learning_rate=1  | did you mean 'ppo.learningRate'?
          sac.gamma=0.9        | did you mean 'sac.discount'?
          ppo.momentum=1       | after 'ppo.' can come environments,
          banana=1             | 'relata config' lists them all
          network.layers=two   | network.layers; expected a whole number
          ppo.clip=wide        | ppo.clip; expected a number
          ppo.schedule=steep   | ppo.schedule: unknown value 'steep'; expected one of constant, linear, cosine
          """)
  void aWrongSettingSaysWhatWouldBeRight(String setting, String hint) {
    assertThat(Command.refusal("config", "--set", setting)).contains(hint);
  }

  @Test
  void aNameNearNoneGetsNoSuggestion() {
    assertThat(Command.refusal("check", "xylophone", "--repository", "../examples/rddl"))
        .doesNotContain("did you mean");
    assertThat(Command.refusal("inspect", "lighthouses", 1, "--fluent", "xylophone"))
        .doesNotContain("did you mean");
  }

  @Test
  void whatCannotBeMeantGetsAWarning() {
    assertThat(
            train(
                    "idle",
                    "lighthouses",
                    1,
                    "--test",
                    1,
                    "--set",
                    "sac.reuse=2",
                    "--set",
                    "network.layer=multi",
                    "--set",
                    "network.aggregation=max")
                .err())
        .contains(
            "sac.reuse has no effect with learner=",
            "network.aggregation has no effect with network.layer=multi",
            "the test instance 1 is trained on too");
    assertThat(
            train(
                    "sound",
                    "lighthouses",
                    1,
                    "--test",
                    2,
                    "--set",
                    "network.layer=basic",
                    "--set",
                    "network.aggregation=max")
                .err())
        .doesNotContain("warning");
  }

  @Test
  void aCheckersMessageBlamesNoFrameOfTheCommand() {
    assertThat(Command.run("check", "--env-command", "exit 3").out())
        .contains("exit code 3")
        .doesNotContain("(at ");
  }

  @Test
  void aBundledExampleHasNoFalsePath() throws IOException {
    try (FileSystem jar =
        FileSystems.newFileSystem(folder.resolve("examples.jar"), Map.of("create", "true"))) {
      Path domain =
          Files.writeString(
              Files.createDirectories(jar.getPath("/io/relata/lamps")).resolve("domain.rddl"),
              "domain {");
      assertThatThrownBy(() -> RddlDomain.load(domain))
          .hasMessageStartingWith("(bundled) lamps/domain.rddl:1:8: ");
    }
  }

  @Test
  void theOrderOfARecordingsKeysDoesNotChangeTheClone() throws IOException {
    Path recording = folder.resolve("a.jsonl");
    Command.json("evaluate", "random", "greenhouse", 2, "--episodes", 1, "--record", recording);
    Path reversed =
        Files.writeString(
            folder.resolve("b.jsonl"), JsonText.read(recording, HabitsTest::reversed).toString());
    train("a", "greenhouse", 2, "--set", "learner=cloning", "--teacher", recording);
    train("b", "greenhouse", 2, "--set", "learner=cloning", "--teacher", reversed);

    assertThat(folder.resolve("b/agent.relata"))
        .hasSameBinaryContentAs(folder.resolve("a/agent.relata"));
  }

  private static JsonNode reversed(JsonNode json) {
    if (!json.isObject()) {
      return json.isArray()
          ? JsonText.mapper()
              .createArrayNode()
              .addAll(Lists.transform(JsonText.elements(json), HabitsTest::reversed))
          : json;
    }
    ObjectNode copy = JsonText.object();
    Lists.reverse(List.copyOf(json.properties()))
        .forEach(entry -> copy.set(entry.getKey(), reversed(entry.getValue())));
    return copy;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "terminated": 1.0                    | TERMINATED
          "terminated": 0.0, "truncated": 1    | TRUNCATED
          "terminated": null                   | RUNNING
          "stepsLeft": 0.0, "truncated": true  | TERMINATED
          """)
  void aProgramsFlagsAreReadAsItMeansThem(String flags, Step.Status status) {
    assertThat(stepOf(flags).status()).isEqualTo(status);
  }

  @Test
  void aFlagThatMeansNothingIsRefused() {
    assertThatThrownBy(() -> stepOf("\"terminated\": [true]"))
        .hasMessageContaining("terminated: expected true or false");
  }

  @Test
  void theHelpHasEveryCommandInAGroup() {
    String help = Command.run("--help").out();
    assertThat(help).contains("Learn a policy:");
    for (Class<?> command : Relata.class.getAnnotation(CommandLine.Command.class).subcommands()) {
      assertThat(help)
          .contains("\n  " + command.getAnnotation(CommandLine.Command.class).name() + " ");
    }
  }

  @Test
  void aProgramMayRewardEachObject() {
    Step step = stepOf("\"rewards\": {\"a\": 0.25}");
    assertThat(step.reward()).isEqualTo(1);
    assertThat(step.objectRewards()).isEqualTo(Map.of("a", 0.25));
    assertThatThrownBy(() -> stepOf("\"rewards\": [1]")).hasMessageContaining("rewards: expected");
    assertThatThrownBy(() -> stepOf("\"rewards\": {\"a\": \"1\"}"))
        .hasMessageContaining("rewards.a: expected a number");
  }

  private static Step stepOf(String flags) {
    String script =
        """
        read line; echo '{"formatVersion": 1, "predicates": []}'
        read line; echo '{"objects": {}, "facts": {}}'
        read line; echo '{"facts": {}, "reward": 1, %s}'
        """;
    try (ProcessProblem problem =
        new ProcessProblem(script.formatted(flags), Duration.ofSeconds(30))) {
      Environment environment = problem.newEnvironment("1");
      environment.reset(0);
      return environment.step(Action.noop());
    }
  }
}

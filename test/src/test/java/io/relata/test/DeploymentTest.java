package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import io.relata.examples.Party;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Recurrence;
import io.relata.model.Action;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.rl.Evaluation;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Agents at work for other programs, and other programs as environments. */
class DeploymentTest {
  private static final String LAMPS = "python3 ../examples/python/lamps.py";

  @TempDir Path folder;

  private static List<JsonNode> act(String lines, Object... arguments) {
    InputStream real = System.in;
    System.setIn(new ByteArrayInputStream(lines.getBytes(StandardCharsets.UTF_8)));
    try {
      Command command = Command.run(arguments);
      assertThat(command.exit()).as(command.err()).isZero();
      return command.out().lines().map(line -> JsonText.parse(line, "an answer")).toList();
    } finally {
      System.setIn(real);
    }
  }

  @Test
  void aPythonEnvironmentIsCheckedLearnedAndServed() {
    Programs.assumeInstalled("python3");
    assertThat(Command.json("check", "--env-command", LAMPS, "--instances", 4).get("problems"))
        .isEmpty();
    JsonNode trained =
        Command.json(
            "train",
            "--env-command",
            LAMPS,
            "--instances",
            "3-4",
            "--test",
            8,
            "--steps",
            4000,
            "--set",
            "ppo.environments=4",
            "--out",
            folder);
    assertThat(trained.at("/test/0/meanReturn").asDouble())
        .isGreaterThan(
            20
                + Command.json(
                        "evaluate",
                        "random",
                        "--env-command",
                        LAMPS,
                        "--instances",
                        8,
                        "--episodes",
                        4)
                    .at("/results/0/meanReturn")
                    .asDouble());
    assertThat(
            ProcessHandle.current()
                .descendants()
                .filter(child -> child.info().commandLine().orElse("").contains("lamps.py")))
        .isEmpty();

    List<JsonNode> answers =
        act(
            """
            \ufeff{"objects": {"a": "lamp", "b": "lamp"}, "facts": {"lit(a)": true}, "step": 0}\r
            not json
            {"facts": {"lit(z)": true}, "step": 1}

            {"facts": {"lit(b)": true}, "step": 1}
            {"facts": {}, "legal": ["light(b)"]}
            """,
            "act",
            folder,
            "--choose",
            "greedy");
    assertThat(answers)
        .extracting(answer -> answer.path("action").toString())
        .containsExactly(
            "{\"light(b)\":true}", "", "", "{\"light(a)\":true}", "{\"light(b)\":true}");
    assertThat(answers.get(2).get("error").asText()).contains("unknown object 'z'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          echo last words >&2; exit 3                     | exit code 3
          echo last words; sleep 600                      | gave no answer in 2.0 s
          echo last words; echo '{"typs": []}'; sleep 600 | did you mean 'types'
          """)
  void aChildThatFailsIsReportedWithItsLastOutput(String command, String cause) {
    assertThat(
            Command.refusal(
                "train",
                "--env-command",
                command,
                "--env-timeout",
                2,
                "--out",
                folder.resolve("run")))
        .contains(cause, "Its last output:\n  last words");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void actTakesTheRestFromAnInstanceAndStepZeroClearsTheMemory() {
    Command.json(
        "train",
        "greenhouse",
        "--instances",
        1,
        "--steps",
        500,
        "--set",
        "network.memory=on",
        "--out",
        folder);
    JsonNode explained = Command.json("explain", folder, "greenhouse", "--instances", 4);
    String lines =
        Stream.of(0, 1, 1, 0, 9999)
            .map(step -> "{\"facts\": " + explained.get("state") + ", \"step\": " + step + "}\n")
            .collect(Collectors.joining());
    List<JsonNode> answers =
        act(lines, "act", folder, "greenhouse", "--instances", 4, "--choose", "greedy");
    assertThat(answers.get(0).get("action")).isEqualTo(explained.get("action"));
    assertThat(answers.get(0).get("value")).isEqualTo(explained.get("value"));
    assertThat(answers.get(2)).isNotEqualTo(answers.get(1));
    assertThat(answers.get(3)).isEqualTo(answers.get(0));
    assertThat(answers.get(4).get("error").asText()).contains("step must be from 0");
  }

  @Test
  void manyThreadsShareARecurrentAgent() {
    Agent agent = Agent.create(Party.MODEL, NetworkConfig.defaults().withMemory(Recurrence.ON));
    LongFunction<List<Action>> play =
        seed -> Evaluation.record(agent.choosing(Choice.SAMPLE), new Party(12), seed).actions();
    ExecutorService threads = Executors.newFixedThreadPool(8);
    List<CompletableFuture<List<Action>>> played =
        LongStream.range(0, 200)
            .mapToObj(seed -> CompletableFuture.supplyAsync(() -> play.apply(seed), threads))
            .toList();
    threads.shutdown();
    assertThat(played.stream().map(CompletableFuture::join))
        .isEqualTo(LongStream.range(0, 200).mapToObj(play).toList());
  }

  @Test
  void aLayerFromTheClasspathIsChosenByNameAndSavedWithTheAgent() throws IOException {
    Path source = Path.of("../examples/starter/src/main");
    Path classes = Files.createDirectory(folder.resolve("my classes"));
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-proc:none",
                    "-cp",
                    System.getProperty("java.class.path"),
                    "-d",
                    classes.toString(),
                    source + "/java/org/example/MeanLayer.java",
                    source + "/java/org/example/Reinforce.java",
                    source + "/java/org/example/IdleShare.java"))
        .isZero();
    String classpath = classes + File.pathSeparator + source.resolve("resources");
    Path config =
        Files.writeString(
            folder.resolve("mine.yaml"), "network:\n  layer: mean\nmetrics: [idleShare]\n");
    Path run = folder.resolve("run");
    assertThat(Command.json("check-layer", "mean", "--classpath", classpath).get("problems"))
        .isEmpty();
    Command.json(
        "train",
        "greenhouse",
        "--instances",
        1,
        "--steps",
        1000,
        "--config",
        config,
        "--out",
        run,
        "--classpath",
        classpath);
    assertThat(run.resolve("metrics.jsonl")).content().contains("\"idleShare\":");
    assertThat(
            Command.json(
                    "--classpath",
                    classpath,
                    "evaluate",
                    run,
                    "greenhouse",
                    "--instances",
                    1,
                    "--episodes",
                    1)
                .get("results"))
        .hasSize(1);
    assertThat(Command.refusal("evaluate", run, "greenhouse")).contains("'mean'", "--classpath");
  }

  @Test
  void theSettingsPageIsWhatTheCodeSays() {
    assertThat(Path.of("../docs/settings.md"))
        .content()
        .as("paste the output of 'relata config --markdown'")
        .contains(Command.run("config", "--markdown").out());
  }

  @Test
  void whatConfigPrintsIsAConfigFile() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("all.yaml"), Command.run("config", "--set", "network.memory=off").out());
    assertThat(Command.json("config", "--config", file))
        .isEqualTo(Command.json("config", "--set", "network.memory=off"))
        .isNotEqualTo(Command.json("config"));
  }
}

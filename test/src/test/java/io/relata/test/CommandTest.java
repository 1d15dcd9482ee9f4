package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.examples.Party;
import io.relata.gnn.NetworkConfig;
import io.relata.policy.Agent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandTest {
  @TempDir Path folder;

  private JsonNode train(Path run, Object... more) {
    return Command.json(
        Stream.concat(
                Stream.of("train", "greenhouse", "--instances", "1-2", "--out", run),
                Arrays.stream(more))
            .toArray());
  }

  @Test
  void theBundledExampleLearnsAndItsRunFolderEvaluatesAlike() throws IOException {
    Path run = folder.resolve("run");
    JsonNode result = train(run, "--test", 3, "--steps", 20_000);
    assertThat(result.fieldNames())
        .toIterable()
        .containsExactly("steps", "seconds", "stepsPerSecond", "test");
    assertThat(run.toFile().list())
        .contains("agent.relata", "config.json", "metrics.jsonl", "report.html", "checkpoints");
    assertThat(Files.readAllLines(run.resolve("metrics.jsonl")))
        .last()
        .asString()
        .contains("\"steps\":20000,");

    assertThat(Command.json("evaluate", run, "greenhouse", "--instances", 3).get("results"))
        .isEqualTo(result.get("test"));
    for (String baseline : List.of("noop", "random")) {
      assertThat(result.at("/test/0/meanReturn").asDouble())
          .isGreaterThan(
              2
                  * Command.json("evaluate", baseline, "greenhouse", "--instances", 3)
                      .at("/results/0/meanReturn")
                      .asDouble());
    }
  }

  @Test
  void aRunsConfigRepeatsItToTheByte() {
    train(
        folder.resolve("a"),
        "--steps",
        1500,
        "--seed",
        3,
        "--set",
        "network.width=8",
        "--set",
        "ppo.schedule=cosine");
    train(
        folder.resolve("b"),
        "--steps",
        1500,
        "--seed",
        3,
        "--config",
        folder.resolve("a/config.json"));
    assertThat(folder.resolve("b/agent.relata"))
        .hasSameBinaryContentAs(folder.resolve("a/agent.relata"));
    assertThat(Agent.load(folder.resolve("b/agent.relata")).network().width()).isEqualTo(8);
  }

  @Test
  void aRunIsNeverOverwrittenButCanBeResumed() {
    train(folder, "--steps", 100);
    assertThat(Command.refusal("train", "greenhouse", "--out", folder)).contains("--resume");
    assertThat(
            Command.refusal(
                "train", "greenhouse", "--out", folder, "--resume", "--set", "ppo.epochs=9"))
        .contains("ppo.epochs was", "is now 9");
    assertThat(train(folder, "--steps", 300, "--resume").get("steps").asInt()).isEqualTo(300);
    assertThat(folder.resolve("metrics.jsonl")).content().hasLineCount(2);
  }

  @Test
  void anAgentOfAnotherDomainIsRefused() throws IOException {
    Agent.create(Party.MODEL, NetworkConfig.defaults()).save(folder.resolve("party.relata"));
    assertThat(Command.refusal("evaluate", folder.resolve("party.relata"), "greenhouse"))
        .contains("predicate 'Age' is missing");
  }

  @Test
  void simulateReplaysActionsAndEndsWithTheirList() throws IOException {
    Path actions = Files.writeString(folder.resolve("plan.json"), "[{}, {\"open(v1)\": true}]");
    JsonNode result =
        Command.json(
            "simulate", "greenhouse", "--instances", 1, "--actions", actions, "--episodes", 3);
    assertThat(result.get("returns")).hasSize(3);
    assertThat(result.get("initial").has("recovering(v1)")).isFalse();
    assertThat(result.get("final").get("recovering(v1)").asBoolean()).isTrue();
    assertThat(result.get("final").has("DOSE")).isFalse();
  }

  @Test
  void anIllegalActionIsRefusedUnlessConstraintsAreIgnored() throws IOException {
    Path actions =
        Files.writeString(
            folder.resolve("plan.json"), "[{\"open(v2)\": true}, {\"open(v2)\": true}]");
    assertThat(Command.refusal("simulate", "greenhouse", "--instances", 1, "--actions", actions))
        .contains("domain.rddl:", "at step 2", "open(v2)", "recovering(v2) = true");
    assertThat(
            Command.json(
                    "simulate",
                    "greenhouse",
                    "--instances",
                    1,
                    "--actions",
                    actions,
                    "--constraints",
                    "ignore")
                .get("returns"))
        .hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          check greenhose                                | did you mean 'greenhouse'?
          check greenhouse --instances 1-999999999       | instance6.rddl: no such file; the instances there are 1, 2, 3, 4, 5
          check greenhouse --instances 3-1               | did you mean 1-3?
          check greenhouse --instances gone.rddl         | gone.rddl: no such file
          simulate greenhouse --instances 1-2            | takes one instance
          evaluate randm greenhouse                      | did you mean 'random'?
          evaluate noop greenhouse --episodes 0          | episodes must be from 1
          train greenhouse --minutes 1 --steps 5         | not both
          train greenhouse --minutes NaN                 | positive number of minutes
          train greenhouse --set ppo.epoch=3             | did you mean 'ppo.epochs'?
          train greenhouse --set width=3                 | did you mean 'network.width'?
          train greenhouse --set ppo.epochs=2.5          | 2.5 is not a valid ppo.epochs
          train greenhouse --set network.layers=0        | network.layers must be from 1 to 64, but is 0
          train greenhouse --set network.aggregation=mxa | expected one of sum, mean, max
          train greenhouse --resume                      | --resume needs --out
          trian greenhouse                               | relata train
          """)
  void badInputGetsOneClearMessage(String line, String message) {
    assertThat(Command.refusal((Object[]) line.split(" "))).contains(message);
  }
}

package io.relata.test;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.base.Splitter;
import io.relata.cli.Relata;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EngineChoiceTest {
  @TempDir Path folder;

  private Command train(String run, Object... more) {
    return Command.run(
        Stream.concat(
                Stream.of(
                    "train",
                    "greenhouse",
                    "--instances",
                    "1-2",
                    "--test",
                    1,
                    "--out",
                    folder.resolve(run),
                    "--json"),
                Arrays.stream(more))
            .toArray());
  }

  @Test
  void aLayerThatTheJvmEngineCannotRunFallsBackAndSaysWhy() {
    Command fallen = train("a", "--steps", 64, "--set", "network.layer=wavy");
    assertThat(fallen.exit()).isZero();
    assertThat(fallen.err())
        .contains("Using PyTorch, because the layer 'wavy' needs what the JVM engine lacks: atan");
    assertThat(train("b", "--steps", 64, "--set", "network.layer=wavy", "--engine", "jvm").exit())
        .isEqualTo(2);
    assertThat(train("c", "--steps", 64, "--set", "network.layer=squashed").exit()).isZero();
    assertThat(folder.resolve("c/config.json")).content().contains("\"engine\" : \"jvm\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"off", "on"})
  void theNumberOfThreadsChangesNothing(String memory) {
    for (int threads : List.of(1, 2, 5)) {
      assertThat(
              train(
                      "t" + threads,
                      "--steps",
                      2500,
                      "--threads",
                      threads,
                      "--set",
                      "network.memory=" + memory)
                  .exit())
          .isZero();
      assertThat(folder.resolve("t" + threads + "/agent.relata"))
          .hasSameBinaryContentAs(folder.resolve("t1/agent.relata"));
    }
  }

  @Test
  void bothEnginesLearnAlikeAndPlayEachOthersAgents() {
    Map<String, Double> returns = new HashMap<>();
    for (String engine : List.of("jvm", "pytorch")) {
      assertThat(train(engine, "--steps", 12_000, "--engine", engine).exit()).isZero();
      double[] played =
          Stream.of("jvm", "pytorch")
              .mapToDouble(
                  player ->
                      Command.json(
                              "evaluate",
                              folder.resolve(engine),
                              "greenhouse",
                              "--instances",
                              2,
                              "--engine",
                              player)
                          .at("/results/0/meanReturn")
                          .asDouble())
              .toArray();
      assertThat(played[0]).isCloseTo(played[1], withinPercentage(1));
      returns.put(engine, played[0]);
    }
    assertThat(returns.get("jvm"))
        .isCloseTo(returns.get("pytorch"), withinPercentage(10))
        .isGreaterThan(
            2
                * Command.json("evaluate", "random", "greenhouse", "--instances", 2)
                    .at("/results/0/meanReturn")
                    .asDouble());
  }

  @Test
  void trainingsThatShareAJvmDoNotDisturbEachOther() {
    List<CompletableFuture<Command>> runs =
        Stream.of("a", "b", "c")
            .map(
                run ->
                    CompletableFuture.supplyAsync(
                        () -> train(run, "--steps", 2000), task -> new Thread(task).start()))
            .toList();
    assertThat(runs).allMatch(run -> run.join().exit() == 0);
    assertThat(folder.resolve("a/agent.relata"))
        .hasSameBinaryContentAs(folder.resolve("b/agent.relata"))
        .hasSameBinaryContentAs(folder.resolve("c/agent.relata"));
  }

  @Test
  void withoutPyTorchALoggerOrTheVectorApiItStillTrainsAndGivesOneHint() throws Exception {
    String path =
        Splitter.on(File.pathSeparatorChar)
            .splitToStream(System.getProperty("java.class.path"))
            .filter(entry -> !entry.contains("pytorch") && !entry.contains("slf4j-nop"))
            .collect(joining(File.pathSeparator));
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                path,
                Relata.class.getName(),
                "train",
                "greenhouse",
                "--instances",
                "1",
                "--steps",
                "200",
                "--out",
                folder.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output)
        .containsOnlyOnce("--add-modules=jdk.incubator.vector")
        .doesNotContain("SLF4J");
  }

  @Test
  void aDeviceThatIsNotThereIsRefused() {
    assertThat(Command.refusal("train", "greenhouse", "--device", "gpu99"))
        .contains("no device 'gpu99'");
    assertThat(Command.refusal("train", "greenhouse", "--device", "gpu", "--engine", "jvm"))
        .contains("CPU only");
  }
}

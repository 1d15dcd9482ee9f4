package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.rl.learning.LearnerProvider;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The starter's learner, compiled apart and given to the command as a user would. */
class StarterTest {
  private static final Path STARTER = Path.of("../examples/starter/src/main");
  private static final Pattern CLASS = Pattern.compile("(?s)final class Reinforce .*\\n}\\n");

  @TempDir static Path classes;
  @TempDir Path folder;

  @BeforeAll
  static void compile() throws IOException {
    register(classes, Files.readString(STARTER.resolve("java/org/example/Reinforce.java")));
  }

  private static void register(Path into, String source) throws IOException {
    Path file = Files.writeString(into.resolve("Reinforce.java"), source);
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
                    into.toString(),
                    file.toString()))
        .isZero();
    Path service = Path.of("META-INF/services", LearnerProvider.class.getName());
    Files.createDirectories(into.resolve(service).getParent());
    Files.copy(STARTER.resolve("resources").resolve(service), into.resolve(service));
  }

  private Object[] train(String run, Object... more) {
    return Stream.concat(
            Stream.of(
                "train",
                "greenhouse",
                "--instances",
                1,
                "--classpath",
                classes,
                "--out",
                folder.resolve(run)),
            Stream.of(more))
        .toArray();
  }

  @Test
  void theTutorialShowsTheStartersLearner() throws IOException {
    assertThat(Path.of("../docs/tutorial-learner.md"))
        .content()
        .contains(
            CLASS
                .matcher(Files.readString(STARTER.resolve("java/org/example/Reinforce.java")))
                .results()
                .findFirst()
                .orElseThrow()
                .group());
  }

  @Test
  void itBeatsRandomAndItsRunIsReported() {
    JsonNode result =
        Command.json(train("run", "--set", "learner=reinforce", "--steps", 30_000, "--test", 2))
            .at("/test/0");
    JsonNode random =
        Command.json("evaluate", "random", "greenhouse", "--instances", 2).at("/results/0");

    assertThat(result.get("meanReturn").asDouble())
        .isGreaterThan(
            random.get("meanReturn").asDouble() + 5 * random.get("standardError").asDouble());
    Command.json("report", folder.resolve("run"));
    assertThat(folder.resolve("run/report.html"))
        .content()
        .contains("\"reinforce.learningRate\":0.01", "\"valueLoss\":[");
  }

  @Test
  void itResumesWithTheSettingsThatItBeganWith() {
    Command.json(
        train(
            "run",
            "--set",
            "reinforce.learningRate=1e-3",
            "--set",
            "learner=reinforce",
            "--steps",
            1024));
    assertThat(Command.refusal(train("run", "--resume", "--set", "reinforce.learningRate=0.5")))
        .contains("reinforce.learningRate was 0.001, and is now 0.5");
    assertThat(
            Command.refusal(
                "train",
                "greenhouse",
                "--instances",
                1,
                "--resume",
                "--out",
                folder.resolve("run")))
        .contains("unknown learner 'reinforce'", "--classpath");
    assertThat(Command.json(train("run", "--resume", "--steps", 2048)).get("steps").asInt())
        .isEqualTo(2048);
  }

  @Test
  void aRunOfAnotherLearnerDoesNotComeToNeedIt() {
    Command.json(train("run", "--steps", 64));
    assertThat(folder.resolve("run/config.json")).content().doesNotContain("reinforce");
  }

  @Test
  void itsSettingsAreListedCheckedAndSwept() throws IOException {
    assertThat(Command.run("config", "--classpath", classes, "--set", "learner=reinforce").out())
        .contains("# Adam's step size\nreinforce.learningRate: 0.01");
    assertThat(Command.refusal(train("run", "--set", "reinforce.learningRat=1")))
        .contains("did you mean 'reinforce.learningRate'");
    assertThat(Command.refusal(train("run", "--set", "reinforce.learningRate=fast")))
        .contains("\"fast\" is not a valid reinforce.learningRate");

    Path spec =
        Files.writeString(
            folder.resolve("sweep.yaml"),
            """
            {domains: lighthouses, instances: 1, steps: 64, settings: {learner: reinforce},
             search: {trials: 2, rungs: 1, ranges: {reinforce.learningRate: {log: [0.001, 0.1]}}}}
            """);
    assertThat(
            Command.json("sweep", spec, "--classpath", classes, "--out", folder.resolve("sweep"))
                .findValues("reinforce.learningRate"))
        .hasSize(2)
        .doesNotHaveDuplicates();
  }

  @Test
  void aNameThatRelataUsesIsRefusedRatherThanHidden() throws IOException {
    register(
        folder,
        Files.readString(STARTER.resolve("java/org/example/Reinforce.java"))
            .replace("\"reinforce\"", "\"ppo\""));
    assertThat(
            Command.refusal(
                "train", "greenhouse", "--classpath", folder, "--out", folder.resolve("run")))
        .contains("org.example.Reinforce cannot name its learner 'ppo'");
  }
}

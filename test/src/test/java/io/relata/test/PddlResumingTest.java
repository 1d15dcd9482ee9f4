package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.relata.classical.Curriculum;
import io.relata.classical.Method;
import io.relata.classical.RulePolicy;
import io.relata.experiment.Problem;
import io.relata.experiment.RunResult;
import io.relata.experiment.TrainingRun;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.rl.Budget;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Training on PDDL loses nothing, wherever it is stopped. */
@Timeout(180)
class PddlResumingTest {
  private static final Path LIBRARY = Path.of("../examples/pddl/library");
  private static final List<String> FEW = List.of("training/p01", "training/p02", "training/p03");

  @TempDir Path folder;

  private Path run() {
    return folder.resolve("run");
  }

  private Object[] train(Object... more) {
    return Stream.concat(
            Stream.of("train", LIBRARY, "--instances", String.join(",", FEW), "--out", run()),
            Stream.of(more))
        .toArray();
  }

  private RunResult train(double minutes, Consumer<String> messages, BooleanSupplier stop)
      throws IOException {
    PddlDomain domain = PddlDomain.load(LIBRARY.resolve("domain.pddl"));
    Callback callback =
        new Callback() {
          @Override
          public void onUpdate(Metrics metrics) {}

          @Override
          public boolean shouldStop() {
            return stop.getAsBoolean();
          }
        };
    Map<String, PddlProblem> problems =
        Maps.toMap(
            Lists.transform(FEW, name -> name + ".pddl"),
            name -> domain.problem(LIBRARY.resolve(name)));
    try (TrainingRun run =
        TrainingRun.builder("library", Problem.ofPddl(problems))
            .instances(List.copyOf(problems.keySet()))
            .budget(Budget.minutes(minutes))
            .messages(messages)
            .resume(run())) {
      return run.train(callback);
    }
  }

  @Test
  void rulesThatWereAnnouncedSurviveAKill() throws Exception {
    Process process = Command.launcher(train("--minutes", 30)).start();
    try (BufferedReader lines = process.inputReader()) {
      assertThat(lines.lines().filter(line -> line.contains("solve 3 of 3")).findFirst())
          .isPresent();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }

    assertThat(
            Command.json(
                    "plan",
                    LIBRARY,
                    "--instances",
                    FEW.get(2),
                    "--agent",
                    run(),
                    "--methods",
                    "rules",
                    "--out",
                    folder.resolve("plan"))
                .get("solved")
                .asBoolean())
        .isTrue();
  }

  @Test
  void aRunThatWasStoppedBeforeItsFirstRulesLearnsThemInItsOwnMinutes() throws IOException {
    assertThat(train(0.07, message -> {}, () -> true).finished()).isFalse();
    Command resumed = Command.run(train("--resume"));

    assertThat(resumed.exit()).as(resumed.err()).isZero();
    assertThat(resumed.err())
        .contains("Learning rules and a ranking from 3 problem(s)")
        .doesNotContain("Resuming, but");
    assertThat(run().resolve("rules.txt")).exists();
    assertThat(run().resolve("config.json")).content().contains("\"minutes\" : 0.07");
  }

  @Test
  void aRunGoesOnAfterAWriteHasFailed() throws IOException {
    // As on a full disk, the file cannot be replaced.
    Path obstacle = run().resolve("rules.txt/obstacle");
    assertThatThrownBy(() -> train(30, message -> obstacle.toFile().mkdirs(), () -> false))
        .isInstanceOf(IOException.class);
    Files.delete(obstacle);
    Files.delete(obstacle.getParent());

    assertThat(train(0.05, message -> {}, () -> false).methods()).contains(Method.RULES);
  }

  @Test
  void rulesAboutANameWithACommaAreReadAgain() throws IOException {
    UnaryOperator<String> renamed = text -> text.replace("(shelved", "(shelved,\"ok\"");
    PddlDomain domain =
        PddlDomain.parse("domain", renamed.apply(Files.readString(LIBRARY.resolve("domain.pddl"))));
    PddlProblem problem =
        domain.parseProblem(
            "problem", renamed.apply(Files.readString(LIBRARY.resolve(FEW.get(1) + ".pddl"))));
    String rules =
        new Curriculum(List.of(problem), () -> false, note -> {})
            .learn(Duration.ofSeconds(20), 1, 0)
            .rules()
            .orElseThrow()
            .toString();

    assertThat(rules).contains("shelved%2c");
    assertThat(RulePolicy.parse("rules", rules, domain)).hasToString(rules);
  }
}

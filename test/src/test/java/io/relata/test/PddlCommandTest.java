package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PddlCommandTest {
  private static final Path LIBRARY = Path.of("../examples/pddl/library");
  private static final String SMALL = "training/p04";

  @TempDir Path folder;

  private JsonNode plan(String problem, Object... more) {
    return Command.json(
        Stream.concat(
                Stream.of(
                    "plan",
                    "library",
                    "--instances",
                    problem,
                    "--out",
                    folder.resolve("plan"),
                    "--force"),
                Arrays.stream(more))
            .toArray());
  }

  @Test
  void aPlanIsWrittenReplayedAndNeverOverwrittenUnasked() throws IOException {
    JsonNode planned = plan(SMALL);
    Path file = folder.resolve("plan");
    JsonNode replayed =
        Command.json("simulate", "library", "--instances", SMALL, "--actions", file);
    assertThat(replayed.get("goal").asBoolean()).isTrue();
    assertThat(replayed.at("/returns/0").asDouble())
        .isEqualTo(-planned.get("cost").asDouble())
        .isEqualTo(
            Command.json("solve", "library", "--instances", SMALL)
                .at("/results/0/optimalReturn")
                .asDouble())
        .isEqualTo(
            Command.json("evaluate", "optimal", "library", "--instances", SMALL)
                .at("/results/0/meanReturn")
                .asDouble());
    assertThat(Command.refusal("plan", "library", "--instances", SMALL, "--out", file))
        .contains("exists already");
    List<String> lines = Files.readAllLines(file);
    Files.write(file, lines.subList(0, 2));
    assertThat(
            Command.json("simulate", "library", "--instances", SMALL, "--actions", file)
                .get("goal")
                .asBoolean())
        .isFalse();
    Files.write(file, List.of(lines.get(0), lines.get(0)));
    assertThat(Command.refusal("simulate", "library", "--instances", SMALL, "--actions", file))
        .startsWith(file + ":2:1: step 2 (");
  }

  @Test
  void withoutAPlanNothingIsWritten() throws IOException {
    Path problem =
        Files.writeString(
            folder.resolve("no-desk.pddl"),
            Files.readString(LIBRARY.resolve(SMALL + ".pddl")).replaceFirst("\\(desk \\w+\\)", ""));
    assertThat(plan(problem.toString()).get("solved").asBoolean()).isFalse();
    assertThat(folder.resolve("plan")).doesNotExist();
  }

  @Test
  void aTrainedAgentPlansExplainsItselfAndResumes() {
    Path run = folder.resolve("run");
    String few = "training/p01,training/p02,training/p03," + SMALL;
    JsonNode trained =
        Command.json(
            "train",
            "library",
            "--instances",
            few,
            "--test",
            "training/p09",
            "--minutes",
            0.12,
            "--out",
            run);
    assertThat(trained.at("/test/0/solved").asBoolean()).isTrue();
    assertThat(run.resolve("report.html"))
        .content()
        .contains("\"method\":" + trained.at("/test/0/method"));
    for (Object agent : List.of(run, run.resolve("rules.txt"))) {
      assertThat(Command.json("explain", agent).get("terminates").asBoolean()).isTrue();
      assertThat(plan(SMALL, "--agent", agent, "--methods", "rules").get("method").asText())
          .isEqualTo("rules");
    }
    assertThat(
            Command.json("evaluate", run, "--instances", SMALL, "--episodes", 2)
                .at("/results/0/meanReturn")
                .asInt())
        .isEqualTo(-plan(SMALL).get("cost").asInt());
    String rules = Command.json("explain", run).get("rules").asText();
    Command.json(
        "train", "library", "--instances", few, "--minutes", 0.12, "--out", run, "--resume");
    assertThat(Command.json("explain", run).get("rules").asText()).isEqualTo(rules);
    assertThat(Command.refusal("train", "library", "--out", run)).contains("holds a run already");
  }

  @Test
  void onlyTheLearnerDecidesWhatIsLearned() {
    Path first = folder.resolve("first");
    JsonNode bySteps =
        Command.json(
            "train", "library", "--instances", "training/p01", "--steps", 256, "--out", first);
    assertThat(bySteps.get("steps").asInt()).isEqualTo(256);
    assertThat(bySteps.get("methods").toString()).contains("rules");
    assertThat(first.resolve("config.json")).content().contains("\"learner\" : \"planner\"");

    Path second = folder.resolve("second");
    assertThat(
            Command.json(
                    "train",
                    "library",
                    "--instances",
                    "training/p01",
                    "--init",
                    first,
                    "--minutes",
                    0.02,
                    "--out",
                    second)
                .get("methods")
                .toString())
        .contains("rules");

    assertThat(
            Command.refusal(
                "train",
                "greenhouse",
                "--set",
                "learner=planner",
                "--out",
                folder.resolve("third")))
        .contains("needs PDDL problems");
  }

  @Test
  void aStoredPlannerPlansAsItDid() {
    Path agent = Path.of("src/test/resources/format-2/library.relata");
    assertThat(
            plan("large", "--agent", agent, "--methods", "rules", "--seconds", 30)
                .get("solved")
                .asBoolean())
        .isTrue();
    for (String method : List.of("ranking", "network")) {
      assertThat(plan(SMALL, "--agent", agent, "--methods", method).get("method").asText())
          .isEqualTo(method);
    }
  }

  @Test
  void theOtherToolsWorkOnIt() throws IOException {
    Path run = folder.resolve("run");
    Command.json(
        "train",
        "library",
        "--instances",
        SMALL,
        "--set",
        "learner=auto",
        "--steps",
        512,
        "--out",
        run);
    assertThat(Command.json("explain", run, "library", "--instances", SMALL).get("actions"))
        .isNotEmpty();
    assertThat(Command.json("inspect", "library", "--instances", SMALL, "--graph").get("nodes"))
        .isNotEmpty();
    assertThat(Command.json("derive", "library", "--instances", SMALL).get("features"))
        .isNotEmpty();
    Path spec =
        Files.writeString(
            folder.resolve("sweep.json"),
            "{\"domains\": \"library\", \"instances\": \"training/p01\", \"steps\": 64}");
    assertThat(
            Command.json("sweep", spec, "--out", folder.resolve("sweep"))
                .at("/trials/0/meanReturn")
                .asDouble())
        .isNegative();
    Path recording = folder.resolve("episodes");
    double mean =
        Command.json(
                "evaluate",
                "random",
                "library",
                "--instances",
                SMALL,
                "--episodes",
                1,
                "--record",
                recording)
            .at("/results/0/meanReturn")
            .asDouble();
    assertThat(
            Command.json("simulate", "library", "--instances", SMALL, "--actions", recording)
                .at("/returns/0")
                .asDouble())
        .isEqualTo(mean);
    assertThat(Command.refusal("generate", "library", "--out", folder.resolve("more")))
        .contains("needs an RDDL domain");
  }

  @Test
  void theBenchmarkScoresItsTestsAndGoesOnWhereItStopped() throws Exception {
    Path domain = Files.createDirectories(folder.resolve("library"));
    Files.copy(LIBRARY.resolve("domain.pddl"), domain.resolve("domain.pddl"));
    for (String place : List.of("training", "testing/easy")) {
      Files.copy(
          LIBRARY.resolve(SMALL + ".pddl"),
          Files.createDirectories(domain.resolve(place)).resolve("p.pddl"));
    }
    double best = plan(SMALL).get("cost").asDouble() / 2;
    Path table =
        Files.writeString(
            folder.resolve("best.tsv"),
            "domain\tsplit\tproblem\tbest_known_cost\nlibrary\teasy\tp\t" + best);
    Object[] words = {
      "benchmark",
      "--track",
      "classical",
      "--reference",
      table,
      "--minutes",
      0.05,
      "--out",
      folder.resolve("out")
    };
    JsonNode scores = Command.json(words);
    assertThat(scores.at("/total/solved").asInt()).isEqualTo(1);
    assertThat(scores.at("/total/quality").asDouble()).isEqualTo(0.5);
    Path plan = folder.resolve("out/library/tests/easy-p.plan");
    Files.delete(plan);
    assertThat(Command.json(words)).isEqualTo(scores);
    assertThat(plan).doesNotExist();

    Path log = folder.resolve("log");
    ProcessBuilder besideRddl = Command.launcher(words).redirectOutput(log.toFile());
    besideRddl.environment().put("RELATA_RDDL", "../examples/rddl");
    assertThat(besideRddl.start().waitFor()).as(() -> contentOf(log.toFile())).isZero();
  }
}

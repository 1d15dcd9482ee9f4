package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import io.relata.rl.Returns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small problems on which a learner, a reader or a message can go wrong in silence. */
class CasesTest {
  @TempDir Path folder;

  private static Path file(String name) {
    return Path.of("src/test/resources/cases", name + ".rddl");
  }

  private Object[] train(String name, int steps, int seed) {
    return new Object[] {
      "train",
      file(name),
      "--test",
      1,
      "--steps",
      steps,
      "--seed",
      seed,
      "--out",
      folder.resolve("run")
    };
  }

  @ParameterizedTest
  @CsvSource({
    "bernoulli-rounding, 2",
    "empty-brackets, 12",
    "inner-variable-hides-outer, 7",
    "krondelta-of-enum, 1",
    "object-named-in-domain, 15",
    "observation-of-current-state, 3",
    "rddl2-enum-range, 12"
  })
  void aValidFileHasItsNoopReturn(String name, double expected) {
    assertThat(Command.json("simulate", file(name)).at("/returns/0").asDouble())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          primed-observation-message  | drop the prime
          rddl2-vector-type           | vector types are not supported
          sum-runs-on-in-constraint   | runs on past its bracket and includes the '<='; put brackets round the whole sum_
          sum-runs-on-into-second-sum | runs on past its bracket and includes the '+'; put brackets round the whole sum_
          """)
  void anInvalidFileIsRefusedByItsCause(String name, String cause) {
    assertThat(Command.refusal("check", file(name)))
        .contains(cause)
        .doesNotContain("compare it", "another name");
  }

  @Test
  void aHiddenVariableGetsAWarning() {
    assertThat(Command.run("check", file("inner-variable-hides-outer")).err())
        .contains("warning: this ?j hides");
  }

  @ParameterizedTest
  @CsvSource({
    "broken-invariant-pays, 30000, 0, 20",
    "broken-invariant-pays, 30000, 1, 20",
    "one-wild-reading, 60000, 0, 19",
    "rare-penalty, 300000, 0, 19"
  })
  void trainingMaximisesWhatEvaluationMeasures(String name, int steps, int seed, double least) {
    Command.json(train(name, steps, seed));
    assertThat(
            Command.json("evaluate", folder.resolve("run"), "--episodes", 2000)
                .at("/results/0/meanReturn")
                .asDouble())
        .isGreaterThanOrEqualTo(least);
  }

  @Test
  void aDeadEndNamesItsConstraintsItsStepAndWhatTheyRead() {
    Path file = file("dead-end-unexplained");
    for (Object[] line :
        List.of(
            new Object[] {"evaluate", "random", file},
            new Object[] {"evaluate", "search", file},
            new Object[] {"solve", file},
            train("dead-end-unexplained", 100, 0))) {
      assertThat(Command.refusal(line))
          .contains("At step 1", ".rddl:15:5: ", ".rddl:16:5: ", "full(j1) = false");
    }
  }

  @Test
  void aDeadEndLeavesOutTheConstraintsThatAreNotToBlame() throws IOException {
    Path later =
        Files.writeString(
            folder.resolve("later.rddl"),
            Files.readString(file("dead-end-unexplained"))
                .replace("shake(?j) => full(?j)", "full(?j) => shake(?j)")
                .replace("full(?j) | shake(?j)", "true"));
    assertThat(Command.refusal("evaluate", "random", later))
        .contains("At step 2", ":15:5: ", "full(j3) = true", "max-nondef-actions is 1")
        .doesNotContain(":16:5: ");
  }

  @Test
  void bothReturnsShowWhereTheDiscountIsBelowOne() {
    Path file = file("discount-two-objectives");
    JsonNode noop = Command.json("evaluate", "noop", file).at("/results/0");
    JsonNode solved = Command.json("solve", file, "--agent", "noop").at("/results/0");
    JsonNode trained = Command.json(train("discount-two-objectives", 10_000, 0)).at("/test/0");

    assertThat(Stream.of("meanReturn", "meanDiscountedReturn").map(key -> noop.get(key).asDouble()))
        .containsExactly(2.0, 0.5);
    assertThat(
            Stream.of("optimalReturn", "optimalDiscountedReturn", "agentDiscountedReturn")
                .map(key -> solved.get(key).asDouble()))
        .containsExactly(2.0, 1.0, 0.5);
    assertThat(trained.get("meanDiscountedReturn").asDouble()).isEqualTo(1);
    assertThat(
            Command.json("solve", file, "--discounted").at("/results/0/optimalReturn").asDouble())
        .isEqualTo(1);
    assertThat(
            Command.json("evaluate", "optimal-discounted", file)
                .at("/results/0/meanDiscountedReturn")
                .asDouble())
        .isEqualTo(1);
    assertThat(Command.json("simulate", file).at("/discountedReturns/0").asDouble()).isEqualTo(0.5);
    assertThat(folder.resolve("run/report.html"))
        .content()
        .contains("\"noopDiscounted\":{\"episodes\":100,\"mean\":0.5");
    assertThat(Command.json("evaluate", "noop", file("empty-brackets")).toString())
        .doesNotContain("iscounted");
  }

  @Test
  void anEpisodeThatNeverEndsIsCutAndMarked() {
    Command trained = Command.run(train("endless-test-episode", 10_000, 0));

    assertThat(trained.exit()).isZero();
    assertThat(trained.out()).contains("100000.00 +- 0.00 (16 of 16 cut at 100,000 steps)");
    assertThat(trained.err()).contains("The agent is in");
    assertThat(folder.resolve("run/results.json"))
        .content()
        .contains("agentCut", "noopCut")
        .doesNotContain("randomCut");
    assertThat(
            Command.json("evaluate", "noop", file("endless-test-episode"), "--max-steps", 50)
                .at("/results/0")
                .toString())
        .contains("\"meanReturn\":50.0", "\"cutAtSteps\":50");
  }

  @Test
  void simulatePlaysTheEpisodesOfEvaluateAndReplaysARecording() throws IOException {
    Path file = file("replay-with-the-same-seed");
    Path recording = folder.resolve("episodes.jsonl");
    double mean =
        Command.json(
                "evaluate", "random", file, "--episodes", 3, "--seed", 5, "--record", recording)
            .at("/results/0/meanReturn")
            .asDouble();
    double[] returns =
        JsonText.bind(
            Command.json("simulate", file, "--episodes", 3, "--seed", 5).get("returns"),
            double[].class);

    assertThat(Returns.of(returns).mean()).isCloseTo(mean, within(1e-12));
    assertThat(
            JsonText.bind(
                Command.json("simulate", file, "--actions", recording).get("returns"),
                double[].class))
        .isEqualTo(returns);
    JsonNode last = JsonText.parse(Files.readAllLines(recording).get(2), "the last line");
    assertThat(
            Command.json("simulate", file, "--seed", last.get("seed")).at("/returns/0").asDouble())
        .isEqualTo(returns[2]);
    assertThat(Command.refusal("simulate", file("empty-brackets"), "--actions", recording))
        .contains("episode 1 earns other rewards");
  }
}

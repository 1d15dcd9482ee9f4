package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.experiment.Problem;
import io.relata.experiment.TrainingRun;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.Environment;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.rl.Budget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Small problems on which a shortcut of the learner's would change the best policy. {@code -Dseeds}
 * says how many seeds each is learned with.
 */
class LearnedCasesTest {
  @TempDir Path folder;

  private static String file(String name) {
    return "src/test/resources/cases/" + name + (name.contains(".") ? "" : ".rddl");
  }

  private JsonNode train(String name, int steps, int seed, Object... more) {
    return Command.json(
        Stream.concat(
                Stream.of(
                    "train",
                    file(name),
                    "--steps",
                    steps,
                    "--seed",
                    seed,
                    "--out",
                    folder.resolve("run" + seed)),
                Stream.of(more))
            .toArray());
  }

  private static IntStream seeds() {
    return IntStream.rangeClosed(1, Integer.getInteger("seeds", 1));
  }

  /** The wrong return is what such a shortcut leads to, or that of the no-op. */
  @ParameterizedTest
  @CsvSource({
    "reward-floor, 30000, -400, -0.02",
    "touchy, 100000, -60, -20",
    "delayed-reward, 100000, 0, 300",
    "exact-zero, 60000, 0, 40",
    "named-object, 10000, 0, 10",
    "pomdp-start, 10000, 0, 5",
    "many-magnitudes, 30000, 13, 20",
    "five-hops, 20000, 0, 10",
    "memory-30, 20000, 0.5, 1"
  })
  void nineTenthsOfTheGapAreClosed(String name, int steps, double wrong, double best) {
    seeds()
        .forEach(
            seed ->
                assertThat(train(name, steps, seed).at("/test/0/meanReturn").asDouble())
                    .as("seed %d", seed)
                    .isBetween(best - (best - wrong) / 10, best + 1e-6));
  }

  @ParameterizedTest
  @CsvSource({"hidden-precondition, 10000, 0, 0", "sensed-precondition, 20000, 4, 5"})
  void anIllegalActionIsNoFreeNoop(String name, int steps, double least, double most) {
    seeds()
        .forEach(
            seed -> {
              JsonNode test = train(name, steps, seed).at("/test/0");
              assertThat(test.has("illegalEpisodes")).as("seed %d", seed).isFalse();
              assertThat(test.get("meanReturn").asDouble()).isBetween(least, most);
            });
  }

  @Test
  void aNumberIsFoundInsideBoundsThatAreFarTooWide() {
    // Drawn from all of its range, it earns about 30. Demand varies, and the best is 60.
    assertThat(train("wide-integer", 40_000, 1).at("/test/0/meanReturn").asDouble())
        .isGreaterThan(54);
  }

  @ParameterizedTest
  @CsvSource({"3.5, false", "100, true"})
  void aTestWithAConstantFarFromThoseOfTrainingIsMarked(double price, boolean isFar)
      throws IOException {
    Path other =
        Files.writeString(
            folder.resolve("other.rddl"),
            Files.readString(Path.of(file("unseen-constant"))).replace("3.0;", price + ";"));

    JsonNode trained =
        train("unseen-constant", 5000, 1, "--instances", file("unseen-constant"), "--test", other);

    assertThat(trained.path("warnings").toString().contains("PRICE is")).isEqualTo(isFar);
  }

  @Test
  void evaluationShowsIllegalActions() {
    assertThat(
            Command.json("evaluate", "random", file("hidden-precondition"))
                .at("/results/0/illegalEpisodes")
                .asInt())
        .isGreaterThan(80);
    assertThat(Command.run("evaluate", "random", file("hidden-precondition")).out())
        .contains("illegal in");
  }

  @Test
  void waitingToBeCutOffIsNotLearned() {
    seeds()
        .forEach(
            seed -> {
              JsonNode test = train("pddl-cut.pddl", 10_000, seed).at("/test/0");
              assertThat(test.has("cutEpisodes")).isFalse();
              assertThat(test.get("meanReturn").asDouble()).isCloseTo(-333.3, within(35.0));
            });
  }

  @Test
  void aRareRewardIsWeighedInTheTest() {
    JsonNode test =
        train("rare-penalty", 40_000, 1, "--set", "learner=ppo", "--set", "ppo.learningRate=0")
            .at("/test/0");

    // An untrained agent pushes by about a half, which earns 1.5 a step and costs 3.
    assertThat(test.get("episodes").asInt()).isGreaterThan(1000);
    assertThat(test.get("meanReturn").asDouble()).isCloseTo(-30, within(20.0));
  }

  @Test
  void anAgentBelowABaselineSaysSoFirst() {
    Path run = folder.resolve("run");
    // Until the last step, every loan looks like a gain.
    Command trained =
        Command.run(
            "train",
            file("delayed-reward"),
            "--steps",
            5000,
            "--set",
            "ppo.discount=0",
            "--out",
            run);

    assertThat(trained.out())
        .startsWith("The agent is below the no-op on the training instance 1: -");
    assertThat(run.resolve("report.html")).content().contains("\"warnings\":[\"The agent is below");
    assertThat(train("named-object", 5000, 1).has("warnings")).isFalse();
  }

  @Test
  void noOptionForOutputChangesTraining() {
    Command.run(
        "train", "lighthouses", "--instances", 1, "--steps", 3000, "--out", folder.resolve("text"));
    JsonNode json =
        Command.json(
            "train",
            "lighthouses",
            "--instances",
            1,
            "--steps",
            3000,
            "--out",
            folder.resolve("json"));

    assertThat(folder.resolve("json/agent.relata"))
        .hasSameBinaryContentAs(folder.resolve("text/agent.relata"));
    assertThat(folder.resolve("text/config.json")).content().contains("\"madeUpShare\" : 0.6");
    assertThat(json.at("/test/0/episodes").asInt()).isEqualTo(100);
  }

  @Test
  void anIllegalNoopIsNeverTaken() throws IOException {
    BaseModel model = BaseModel.builder().action("go").build();
    Observation start =
        Observation.of(model, State.empty())
            .withLegality(Legality.oneAtATime().require(Constraint.taken("go")));
    Problem strict =
        name ->
            new Environment() {
              @Override
              public Observation reset(long seed) {
                return start.withStepsLeft(1);
              }

              @Override
              public Step step(Action action) {
                assertThat(start.allows(action)).isTrue();
                return Step.of(start.withStepsLeft(0), 1);
              }
            };
    try (TrainingRun run =
        TrainingRun.builder("strict", strict)
            .instances(List.of("1"))
            .test(List.of("2"))
            .budget(Budget.steps(64))
            .create(folder)) {
      assertThat(run.train().tests().get(0).noop()).isEmpty();
    }
  }
}

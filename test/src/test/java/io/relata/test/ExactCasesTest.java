package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.JsonText;
import io.relata.experiment.RunSettings;
import io.relata.model.Action;
import io.relata.model.Grounding;
import io.relata.model.Policy;
import io.relata.model.Value;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlProblem;
import io.relata.planning.Plan;
import io.relata.planning.Planner;
import io.relata.planning.SearchBudget;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small problems whose right number is known, for what does not learn. */
class ExactCasesTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  private static double optimum(Path problem) {
    return Command.json("solve", problem).at("/results/0/optimalReturn").asDouble();
  }

  private static RddlInstance rddl(String name) {
    return RddlDomain.load(CASES.resolve(name + ".rddl")).instance();
  }

  @ParameterizedTest
  @CsvSource({"pddl-cut.pddl, -333.333333", "goal-achieved, 1", "default-reward-metric, 10"})
  void pddlIsSolvedForItsOwnMetric(String name, double best) {
    assertThat(optimum(CASES.resolve(name))).isCloseTo(best, within(1e-6));
  }

  @Test
  void waitingForTheCutPaysUnderNoMetric() throws IOException {
    String rewards =
        Files.readString(CASES.resolve("pddl-cut.pddl"))
            .replace("increase (total-cost)", "decrease (reward)")
            .replace("minimize (total-cost)", "maximize (reward)");

    assertThat(optimum(write("rewards.pddl", rewards))).isCloseTo(-333.333333, within(1e-6));
  }

  @Test
  void aCutCostsAndIsMarked() {
    PddlProblem problem =
        PddlDomain.load(CASES.resolve("pddl-cut.pddl")).problem(CASES.resolve("pddl-cut.pddl"));
    Returns waiting =
        Evaluation.measure(
            (seen, random) -> Action.of("wait"), problem::newEnvironment, 20, 0, 1000);

    assertThat(waiting.mean()).isEqualTo(-200 - 200 * 300);
    assertThat(waiting.toString()).contains("20 of 20 cut at 200 steps");
  }

  @ParameterizedTest
  @CsvSource({"optimal, 1", "replan, 1", "optimal, 0.5"})
  void aLongPlanIsNotCutShort(String player, double chance) throws IOException {
    // It counts to 255 in binary.
    StringBuilder actions = new StringBuilder();
    String lower = "";
    String cleared = "";
    for (int bit = 0; bit < 8; bit++) {
      String effect = "(and (b" + bit + ")" + cleared + ")";
      actions.append(
          "(:action set%d :precondition (and (not (b%1$d))%s) :effect %s)"
              .formatted(
                  bit,
                  lower,
                  chance < 1 ? "(probabilistic " + chance + " " + effect + ")" : effect));
      lower += " (b" + bit + ")";
      cleared += " (not (b" + bit + "))";
    }
    Path counter =
        write(
            "counter.pddl",
            "(define (domain d) (:predicates%s) %s)\n(define (problem p) (:domain d) (:init) (:goal (and%1$s)))"
                .formatted(lower, actions));
    JsonNode played = Command.json("evaluate", player, counter, "--episodes", 20).at("/results/0");

    assertThat(optimum(counter)).isCloseTo(-255 / chance, within(1e-6));
    assertThat(played.has("cutEpisodes")).isFalse();
    assertThat(played.get("meanReturn").asDouble())
        .isCloseTo(-255 / chance, within(40 * (1 - chance)));
  }

  @Test
  void aDeadEndCostsAnEpisodeOfWholeActions() throws IOException {
    Path trap =
        write(
            "trap.pddl",
            """
            (define (domain d) (:predicates (alive) (done)) (:functions (total-cost))
              (:action die :parameters () :precondition (alive)
                :effect (and (not (alive)) (increase (total-cost) 2) (forall (?x) (increase (total-cost) 3)))))
            (define (problem p) (:domain d) (:objects a b) (:init (alive)) (:goal (done)) (:metric minimize (total-cost)))
            """);

    assertThat(Command.json("evaluate", "random", trap).at("/results/0/meanReturn").asInt())
        .isEqualTo(-8 - 200 * 8);
  }

  @Test
  void twoActionsOfOneNameAreRefusedOnlyWhereAPlanCouldMeanEither() throws IOException {
    Path twice = CASES.resolve("same-action-name");
    assertThat(Command.refusal("plan", twice, "--out", folder.resolve("plan")))
        .contains("domain.pddl:5:12: a second action 'work'");
    assertThat(Command.refusal("solve", twice)).contains("domain.pddl:5:12");

    Files.copy(twice.resolve("problem.pddl"), folder.resolve("problem.pddl"));
    write(
        "domain.pddl",
        Files.readString(twice.resolve("domain.pddl"))
            .replace(":effect (sanded)", ":precondition (not (sanded)) :effect (sanded)"));
    assertThat(optimum(folder)).isEqualTo(-2);
  }

  @Test
  void aSectionOutsideItsDefineIsRefused() throws IOException {
    assertThat(Command.refusal("check", CASES.resolve("section-after-define")))
        .contains("domain.pddl:5:3: this stands outside");
    Path metric =
        write(
            "metric.pddl",
            Files.readString(CASES.resolve("pddl-cut.pddl"))
                .replace(" (:metric minimize (total-cost)))", ") (:metric minimize (total-cost))"));
    assertThat(Command.refusal("solve", metric)).contains("this stands outside");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pow[10, 19]",
        "pow[2, 64 * (x > 0)]",
        "4000000000 * (4000000000 * (x > 0))",
        "(9223372036854775807 + (x > 0))",
        "(-9223372036854775807 - 2 * (x > 0))",
        "floor[x * 10000000000000000000.0]"
      })
  void anIntegerDoesNotWrapAround(String huge) throws IOException {
    Path file =
        write(
            "huge.rddl",
            Files.readString(CASES.resolve("integer-wrap.rddl"))
                .replace("reward = pow[10, 19]", "reward = " + huge));

    assertThat(Command.refusal("simulate", file))
        .contains("huge.rddl:8:", "does not fit in 64 bits");
  }

  @Test
  void theLargestPowerOfTwoStillFits() throws IOException {
    Path file =
        write(
            "large.rddl",
            Files.readString(CASES.resolve("integer-wrap.rddl"))
                .replace("pow[10, 19]", "pow[2, 62]"));

    assertThat(Command.json("simulate", file).at("/returns/0").asDouble()).isEqualTo(0x1p62);
  }

  @Test
  void replanningTakesTheInstancesDiscount() {
    Policy replan = Planner.of(SearchBudget.simulations(5000)).replanning();

    assertThat(Evaluation.run(replan, rddl("replan-discount")::newEnvironment, 3, 1).mean())
        .isEqualTo(140);
  }

  @ParameterizedTest
  @CsvSource({"5000, 0", "500, 1"})
  void aRareRiskIsWeighedByItsTrueChance(int loss, double speed) throws IOException {
    String text =
        Files.readString(CASES.resolve("plan-rare-risk.rddl"))
            .replace("5000 * speed", loss + " * speed");
    RddlInstance instance = RddlDomain.parse("risk.rddl", text).instance();
    Plan plan = Planner.of(SearchBudget.simulations(1_000_000)).plan(instance.newEnvironment(), 1);

    assertThat(plan.actions())
        .hasSize(10)
        .allSatisfy(
            action ->
                assertThat(action.getOrDefault(Grounding.of("speed"), Value.of(0.0)).asDouble())
                    .isCloseTo(speed, within(0.01)));
  }

  @Test
  void replanningRunsNoRareRiskEither() {
    Policy replan = Planner.of(SearchBudget.simulations(150_000)).replanning();

    assertThat(Evaluation.record(replan, rddl("plan-rare-risk").newEnvironment(), 1).actions())
        .allMatch(Action::isEmpty);
  }

  @Test
  void aSweepRanksByTheDiscountedReturn() throws IOException {
    Path spec =
        write(
            "sweep.json",
            JsonText.object()
                .put(
                    "domains",
                    CASES.resolve("discount-two-objectives.rddl").toAbsolutePath().toString())
                .put("steps", 5000)
                .putPOJO("grid", Map.of("ppo.learningRate", List.of(0, 0.005)))
                .putPOJO("seeds", List.of(3, 4))
                .toString());
    JsonNode trials = Command.json("sweep", spec, "--out", folder.resolve("out")).get("trials");

    assertThat(trials.at("/3/meanDiscountedReturn").asDouble()).isEqualTo(1);
    // Undiscounted, the untrained agents earn more.
    assertThat(trials.at("/0/meanReturn").asDouble() + trials.at("/1/meanReturn").asDouble())
        .isGreaterThan(2);
    assertThat(folder.resolve("out/best.json")).content().contains("0.005");
  }

  @Test
  void yamlHasDecimalNumbersAndAliases() throws IOException {
    Path file =
        write(
            "mine.yaml",
            "network: &size {layers: &ten 010}\n"
                + "ppo: {epochs: *ten, minibatchSize: 1_024, learningRate: 1e-3}\n");

    assertThat(RunSettings.defaults().withFile(file).changes())
        .isEqualTo(
            Map.of(
                "network.layers",
                10,
                "ppo.epochs",
                10,
                "ppo.minibatchSize",
                1024,
                "ppo.learningRate",
                0.001));
    assertThat(
            Command.refusal(
                "config", "--config", write("loop.yaml", "ppo: &loop {epochs: *loop}\n")))
        .contains("loop.yaml:1:", "alias of itself");
    assertThat(Command.refusal("config", "--config", write("lost.yaml", "learner: *ppo\n")))
        .contains("lost.yaml:1:10", "undefined alias");
  }

  @Test
  void aZeroFilledAgentGetsOneShortMessage() throws IOException {
    Path agent = Files.write(folder.resolve("agent.relata"), new byte[14_000]);

    for (String domain : List.of("library", "lighthouses")) {
      assertThat(Command.refusal("evaluate", agent, domain))
          .contains("agent.relata")
          .hasSizeLessThan(300)
          .doesNotContain("\0");
    }
  }

  @Test
  void aPlanThatCannotBeWrittenIsRefusedBeforeTheSearch() throws IOException {
    Path below = write("file", "").resolve("plan.json");

    assertThat(
            Command.refusal("plan", "kilns", "--instances", 1, "--seconds", 3600, "--out", below))
        .contains("no file can be written in");
  }

  @Test
  void aDeviceThatIsNotThereIsRefused() {
    assertThat(Command.refusal("train", "lighthouses", "--device", "gpu", "--out", folder))
        .contains("there is no device 'gpu'");
  }
}

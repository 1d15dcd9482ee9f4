package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;

import io.relata.analysis.Solution;
import io.relata.experiment.TrainingRun;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Step;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.rl.Budget;
import io.relata.support.shared.Seeds;
import io.relata.wrappers.Wrapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * On small random MDPs with all that has misled learners, the default one comes near the exact
 * optimum.
 */
class SmallProblemsTest {
  private static final int PLACES = 4;
  private static final int HORIZON = 10;
  private static final double NEAR = 0.2;

  @TempDir Path folder;

  static IntStream seeds() {
    Integer count = Integer.getInteger("problems");
    // An even one has a rare reward, and takes three times as long.
    return count == null ? IntStream.of(0, 3, 5, 7) : IntStream.range(0, count);
  }

  static IntStream pricedSeeds() {
    Integer count = Integer.getInteger("problems");
    return count == null ? IntStream.of(2) : IntStream.range(0, count);
  }

  @ParameterizedTest
  @MethodSource("pricedSeeds")
  void noPriceOrDelayMisleadsIt(int seed) throws IOException {
    PricedProblem problem = PricedProblem.of(seed);
    RddlInstance instance = RddlDomain.parse("priced.rddl", problem.text()).instance();
    try (TrainingRun run =
        TrainingRun.builder("priced", name -> instance.newEnvironment())
            .instances(List.of("1"))
            .test(List.of("1"))
            .budget(Budget.steps(100_000))
            .create(folder)) {
      assertThat(problem.best() - run.train().tests().get(0).agent().mean())
          .as(problem.text())
          .isBetween(-1e-6, NEAR * (problem.best() - problem.tempting()));
    }
  }

  /**
   * Each place has a step for going and one for staying. A place is a number, and its wild value
   * behaves like the last.
   */
  private static String problem(int seed) {
    Random random = new Random(Seeds.mix(seed));
    String place = "min[place, " + (PLACES - 1) + "]";
    StringBuilder next = new StringBuilder();
    StringBuilder reward = new StringBuilder();
    // The rare reward outweighs the others, and the usual ones point away from it. It is at the
    // start, where a short run meets it often enough to know its mean.
    int rare = seed % 2 == 0 ? random.nextInt(2) : -1;
    int sign = random.nextBoolean() ? 1 : -1;
    for (int move = 0; move < 2 * PLACES; move++) {
      String test =
          "if (" + place + " == " + move / 2 + " ^ " + (move % 2 == 0 ? "go" : "~go") + ") then ";
      next.append(
          test
              + "(if (Bernoulli(0.7)) then "
              + random.nextInt(PLACES)
              + " else "
              + random.nextInt(PLACES)
              + ") else ");
      reward.append(
          test
              + (move == rare
                  ? "(" + (1 - sign) + " + " + 1000 * sign + " * Bernoulli(0.005))"
                  : random.nextInt(21) / 10.0)
              + " else ");
    }
    return """
    domain small {
      pvariables {
        place : { state-fluent, int, default = 0 };
        fallen : { state-fluent, bool, default = false };
        go : { action-fluent, bool, default = false };
      };
      cpfs {
        place' = if (Bernoulli(%s)) then 1000000 else %s 0;
        fallen' = go ^ place == %d;
      };
      reward = fallen' + (%s 0);
      %s
    }
    instance one { domain = small; horizon = %d; discount = %s; }
    """
        .formatted(
            seed % 4 < 2 ? "0.001" : "0",
            next,
            random.nextInt(PLACES),
            reward,
            List.of("state-invariants { ~fallen; };", "termination { fallen; };", "").get(seed % 3),
            HORIZON,
            List.of(1.0, 0.5, 0.9).get(random.nextInt(3)));
  }

  /** Calls the horizon a truncation, as Gymnasium does. */
  private static Environment truncating(Environment environment) {
    return new Wrapper(environment) {
      @Override
      public Step step(Action action) {
        Step step = super.step(action);
        return step.observation().isFinal()
            ? Step.truncated(step.observation(), step.reward(), "time is up")
            : step;
      }
    };
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theAgentComesNearTheOptimum(int seed) throws IOException {
    RddlInstance instance = RddlDomain.parse("small.rddl", problem(seed)).instance();
    Solution solution = Solution.of(instance).discounted();
    double aimless =
        solution.gap(observation -> Map.of(Action.noop(), 0.5, Action.of("go"), 0.5)).gap();

    try (TrainingRun run =
        TrainingRun.builder(
                "small",
                name ->
                    seed % 8 < 4
                        ? truncating(instance.newEnvironment())
                        : instance.newEnvironment())
            .instances(List.of("1"))
            .budget(Budget.steps(seed % 2 == 0 ? 300_000 : 60_000))
            .create(folder)) {
      run.train();
      assertThat(solution.gap(run.agent()).gap())
          .as(problem(seed))
          .isLessThanOrEqualTo(NEAR * aimless);
    }
  }
}

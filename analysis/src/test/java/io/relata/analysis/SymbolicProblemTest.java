package io.relata.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.rddl.RddlInstance;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SymbolicProblemTest {
  private static final String X = "x : { state-fluent, real, default = 0.0 };";
  private static final String U = "u : { action-fluent, real, default = 0.0 };";

  private static final RddlInstance LINE =
      Texts.instance(
          "pvariables {"
              + X
              + U
              + "paid : { state-fluent, bool, default = false }; };"
              + "cpfs { x' = x + u; paid' = paid | x >= 20; };"
              + "reward = if (paid) then 0 else 99 * (x >= 20) - abs[u];"
              + "action-preconditions { u >= -30; u <= 60; };",
          "horizon = 8;");
  private static final RddlInstance STOCK =
      scalar(
          "x + u - 2 - 4 * Bernoulli(0.3)",
          "-max[x', 0] - 4 * max[-x', 0]",
          "u >= 0; u <= 10;",
          10);

  /** The next state is on line 2, and the reward on line 3. */
  private static RddlInstance scalar(String next, String reward, String bounds, int horizon) {
    return Texts.instance(
        "pvariables { %s %s };%ncpfs { x' = %s; };%nreward = %s;%naction-preconditions { %s };"
            .formatted(X, U, next, reward, bounds),
        "horizon = " + horizon + ";");
  }

  private static State at(double x) {
    return State.builder().set("x", x).build();
  }

  private static double play(Policy policy, RddlInstance instance, long seed) {
    Environment environment = instance.newEnvironment();
    Observation observation = environment.reset(seed);
    double sum = 0;
    while (!observation.isFinal()) {
      Action action = policy.act(observation, new SplittableRandom(0));
      assertThat(observation.allows(action)).isTrue();
      Step step = environment.step(action);
      sum += step.reward();
      observation = step.observation();
    }
    return sum;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 8})
  void reachingALineHasItsClosedForm(int horizon) {
    ValueFunction value = SymbolicProblem.of(LINE).withHorizon(horizon).solve().value();
    DoubleStream.concat(new Random(1).doubles(1000, -200, 100), DoubleStream.of(-79, -40, 20))
        .forEach(
            x -> {
              double expected =
                  x >= 20 ? 99 : x >= 20 - 60 * (horizon - 1) ? Math.max(0, 79 + x) : 0;
              assertThat(value.at(at(x))).as("at %s", x).isCloseTo(expected, within(1e-9));
              assertThat(value.at(State.builder().set("x", x).set("paid", true).build())).isZero();
            });
  }

  @Test
  void theLineSettlesAndItsPolicyEarnsTheOptimum() {
    SymbolicSolution solution = SymbolicProblem.of(LINE).solve();
    assertThat(solution.optimalReturn()).isEqualTo(79);
    assertThat(solution.value().settledAt()).hasValue(3);
    assertThat(solution.value().cases().count()).isEqualTo(4);
    assertThat(play(solution.policy(), LINE, 0)).isCloseTo(79, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 10})
  void stockHasItsClosedFormAndSoHasItsPolicy(int horizon) {
    SymbolicProblem problem = SymbolicProblem.of(STOCK).withHorizon(horizon);
    ValueFunction best = problem.solve().value();
    ValueFunction followed = problem.evaluate("policy", "u = max[0, min[10, 6 - x]];");
    assertThat(best.atStart()).isEqualTo(-28.0 * horizon / 10);
    new Random(2)
        .doubles(1000, -8, 8)
        .forEach(
            x -> {
              double expected = -2.8 * horizon + 0.5 * Math.min(0, x + 4) - Math.max(0, x - 6);
              assertThat(best.at(at(x))).isCloseTo(expected, within(1e-9));
              assertThat(followed.at(at(x))).isCloseTo(expected, within(1e-9));
            });
  }

  @Test
  void aPolicyIsEvaluatedWithItsDrawsAndOnlyWhereItIsLegal() {
    SymbolicProblem problem = SymbolicProblem.of(STOCK);
    assertThat(problem.evaluate("policy", "u = max[0, min[10, 3.2 - x]];").atStart())
        .isEqualTo(-42);
    assertThat(problem.withHorizon(1).evaluate("policy", "u = 6 * Bernoulli(0.5);").atStart())
        .isEqualTo(-(12.8 + 2.8) / 2, within(1e-12));
    ValueFunction careless = problem.withHorizon(1).evaluate("policy", "u = 6 - x;");
    assertThat(careless.at(at(0))).isEqualTo(-2.8);
    assertThat(careless.at(at(7))).isNaN();
  }

  @Test
  void aQuadraticRewardPeaksBetweenTheBounds() {
    // The best actions are 3 and 1, which leave the errors 2 and 1.
    RddlInstance reach = scalar("x + u", "-pow[x' - 5, 2] - pow[u, 2]", "u >= -10; u <= 10;", 2);
    SymbolicSolution solution = SymbolicProblem.of(reach).solve();
    assertThat(solution.optimalReturn()).isEqualTo(-15);
    assertThat(play(solution.policy(), reach, 0)).isCloseTo(-15, within(1e-6));
  }

  /**
   * Every slope of a test is 1 and every constant is whole, so from a whole state some best action
   * is whole too, and the grid is exact.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  void generatedProblemsAgreeWithAGrid(int seed) {
    Random random = new Random(seed);
    int[] n = random.ints(8, -3, 4).toArray();
    int[] w = random.ints(4, 0, 4).toArray();
    double chance = random.nextInt(1, 10) / 10.0;
    RddlInstance instance =
        scalar(
            "max[-6, min[6, x + u + (if (Bernoulli(%s)) then %d else %d)]]"
                .formatted(chance, n[0], n[1]),
            "%d * (x >= %d) + %d * abs[x' - (%d)] - %d * max[u, %d] + %d * x"
                .formatted(w[0], n[2], n[3], n[4], w[1], n[5], n[6]),
            "u >= %d; u <= %d;".formatted(-w[2], w[3]),
            3);
    double[] grid = new double[13];
    for (int left = 1; left <= 3; left++) {
      double[] later = grid.clone();
      Arrays.fill(grid, Double.NEGATIVE_INFINITY);
      for (int x = -6; x <= 6; x++) {
        for (int u = -w[2]; u <= w[3]; u++) {
          double worth = (x >= n[2] ? w[0] : 0) - w[1] * Math.max(u, n[5]) + n[6] * x;
          for (int draw = 0; draw < 2; draw++) {
            int next = Math.max(-6, Math.min(6, x + u + n[draw]));
            worth +=
                (draw == 0 ? chance : 1 - chance)
                    * (n[3] * Math.abs(next - n[4]) + later[next + 6]);
          }
          grid[x + 6] = Math.max(grid[x + 6], worth);
        }
      }
    }
    ValueFunction value = SymbolicProblem.of(instance).solve().value();
    for (int x = -6; x <= 6; x++) {
      assertThat(value.at(at(x))).as("at %d", x).isCloseTo(grid[x + 6], within(1e-9));
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void generatedDiscreteProblemsAgreeWithTheListedStates(int seed) {
    Random random = new Random(seed);
    List<String> atoms =
        List.of(
            "p(?t)",
            "~p(?t)",
            "a(?t)",
            "n >= 2",
            "c == @b",
            "(exists_{?o : t} [p(?o) ^ ?o ~= ?t])");
    Supplier<String> atom = () -> atoms.get(random.nextInt(atoms.size()));
    RddlInstance instance =
        Texts.instance(
            """
            types { t : {@x, @y}; e : {@a, @b, @c}; };
            pvariables {
              p(t) : { state-fluent, bool, default = false };
              n : { state-fluent, int, default = 0 };
              c : { state-fluent, e, default = @a };
              a(t) : { action-fluent, bool, default = false };
              k : { action-fluent, int, default = 0 };
            };
            cpfs {
              p'(?t) = if (%s ^ %s) then Bernoulli(0.9) else Bernoulli(0.1 + 0.5 * (%s));
              n' = max[0, min[3, n + k - Bernoulli(0.4)]];
              c' = if (p'(@x)) then Discrete(e, @a : 0.2, @b : 0.5, @c : 0.3) else c;
            };
            reward = (sum_{?t : t} [%d * (%s) - 0.3 * a(?t)]) + %d * n' - 0.5 * k + (c == @c);
            action-preconditions { k >= 0; k <= 2; a(@y) => n >= 1; };
            termination { n == 3 ^ c == @b; };
            """
                .formatted(
                    atom.get(),
                    atom.get(),
                    atom.get(),
                    random.nextInt(-2, 4),
                    atom.get(),
                    random.nextInt(-1, 2)),
            "max-nondef-actions = %d; horizon = 4;".formatted(1 + seed % 3));
    Solution listed = Solution.of(instance);
    SymbolicSolution symbolic = SymbolicProblem.of(instance).solve();
    assertThat(symbolic.optimalReturn()).isCloseTo(listed.optimalReturn(), within(1e-9));
    assertThat(
            listed
                .gap(
                    observation ->
                        Map.of(symbolic.policy().act(observation, new SplittableRandom(0)), 1.0))
                .gap())
        .isCloseTo(0, within(1e-9));
  }

  static IntStream seeds() {
    return IntStream.range(0, 8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          x + Normal(0, 1) | -x            | u >= 0; u <= 1; | domain:2 | Normal
          sin[x]           | -x            | u >= 0; u <= 1; | domain:2 | sin
          x + u            | 1 / x         | u >= 0; u <= 1; | domain:3 | divi
          x + u            | u * u * u - u | u >= 0; u <= 1; | domain:3 | not linear
          x + u            | u             | u >= 0;         | domain:1 | without bound
          """)
  void whatCannotBeSolvedIsRefusedWithItsLine(
      String next, String reward, String bounds, String place, String cause) {
    assertThatThrownBy(() -> SymbolicProblem.of(scalar(next, reward, bounds, 2)).solve())
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(place, cause);
  }

  @Test
  void aDiagramThatDoublesStopsWithTheHorizonThatItReached() {
    RddlInstance tent = scalar("2 * min[x, 1 - x]", "x", "u == 0;", 40);
    assertThatThrownBy(() -> SymbolicProblem.of(tent).solve())
        .isInstanceOf(BadInputException.class)
        .hasMessageMatching(".*limit.*It reached the horizon 1?\\d");
  }
}

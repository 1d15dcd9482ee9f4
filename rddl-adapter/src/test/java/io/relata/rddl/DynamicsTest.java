package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DynamicsTest {
  private static final List<String> SMOOTH =
      List.of(
          "% + %",
          "% - %",
          "% * %",
          "% / (2 + sin[%])",
          "-%",
          "pow[%, 2]",
          "pow[%, 3]",
          "pow[2 + cos[%], sin[%]]",
          "exp[tanh[%]]",
          "ln[2 + sin[%]]",
          "log[2 + sin[%], 3 + cos[%]]",
          "sqrt[2 + cos[%]]",
          "hypot[2 + sin[%], %]",
          "tan[sin[%]]",
          "asin[sin[%] / 2]",
          "acos[cos[%] / 2]",
          "atan[%]",
          "sinh[sin[%]]",
          "cosh[cos[%]]",
          "gamma[2 + sin[%]]",
          "lngamma[2 + sin[%]]",
          "abs[% + 0.123]",
          "min[%, % + 0.123]",
          "max[%, % + 0.123]",
          "fmod[% + 0.123, 2 + sin[%]]",
          "if (% > 0.123) then % else %",
          "Normal(%, 2 + sin[%])",
          "Uniform(sin[%], 2 + cos[%])",
          "Exponential(2 + sin[%])",
          "Weibull(2 + sin[%], 2 + cos[%])",
          "Gamma(2 + sin[%], 2 + cos[%])",
          "Beta(2 + sin[%], 2 + cos[%])",
          "Kumaraswamy(2 + sin[%], 2 + cos[%])",
          "Student(9 + sin[%])",
          "ChiSquare(4 + sin[%])",
          "Gumbel(%, 2 + cos[%])",
          "Laplace(%, 2 + cos[%])",
          "atan[Cauchy(%, 2 + cos[%])]",
          "Pareto(9 + sin[%], 2 + cos[%])",
          "Gompertz(2 + sin[%], 2 + cos[%])");

  private static RddlInstance instance(String next, String reward, String sections) {
    return Problems.load(
        """
        domain d {
          types { t : object; };
          pvariables {
            W(t) : { non-fluent, real, default = 0.5 };
            x(t) : { state-fluent, real, default = 1.0 };
            u(t) : { action-fluent, real, default = 0.0 };
          };
          cpfs { x'(?t) = %s; };
          reward = sum_{?t : t} [%s];
          %s
        }
        """
            .formatted(next, reward, sections),
        "instance i { objects { t : {a, b}; }; non-fluents { W(b) = -1.5; }; horizon = 9; discount"
            + " = 1.0; }");
  }

  private static DifferentiableEnvironment environment(
      String next, String reward, String sections) {
    return (DifferentiableEnvironment) instance(next, reward, sections).newEnvironment();
  }

  private static Dynamics dynamics(String next, String reward) {
    return environment(next, reward, "").newDynamics();
  }

  private static String smooth(RandomGenerator random, int depth) {
    if (depth == 0) {
      return List.of("x(?t)", "u(?t)", "W(?t)", "(sum_{?o : t} [W(?o) * x(?o)])")
          .get(random.nextInt(4));
    }
    return "("
        + Pattern.compile("%")
            .matcher(SMOOTH.get(random.nextInt(SMOOTH.size())))
            .replaceAll(hole -> smooth(random, depth - 1))
        + ")";
  }

  static LongStream seeds() {
    return LongStream.range(0, 150);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void generatedExpressionsHaveTheGradientsOfTheirDifferences(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    String next = smooth(random, 3);
    String reward = smooth(random, 2) + " * x'(?t)";
    Dynamics dynamics = dynamics(next, reward);
    double[] state = random.doubles(2, -1, 1).toArray();
    double[] action = random.doubles(2, -1, 1).toArray();
    double[] byNext = random.doubles(2, -1, 1).toArray();
    StepGradients.of(dynamics, state, action, 0, byNext)
        .assertMatchesDifferences(dynamics, state, action, byNext, next + "\n" + reward);
    Dynamics compiled = Problems.compiled(instance(next, reward, ""));
    for (double softness : new double[] {0, 0.1}) {
      assertThat(StepGradients.of(compiled, state, action, softness, byNext))
          .usingRecursiveComparison()
          .isEqualTo(StepGradients.of(dynamics, state, action, softness, byNext));
    }
  }

  private static double byAction(Dynamics dynamics, double action, double softness) {
    return StepGradients.of(
            dynamics, new double[] {1, 1}, new double[] {action, action}, softness, new double[2])
        .byAction()[0];
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "if (u(?t) > 0) then sqrt[u(?t)] else 3 * u(?t)",
        "3 * u(?t) + (u(?t) > 0) * ln[u(?t)]",
        "if (u(?t) > 0) then Gamma(u(?t), 1) else 3 * u(?t)"
      })
  void aNanStaysInTheBranchThatWasNotTaken(String reward) {
    Dynamics dynamics = dynamics("x(?t)", reward);
    assertThat(dynamics.step(new double[2], new double[] {-1, -1}, 0, new double[2])).isEqualTo(-6);
    assertThat(byAction(dynamics, -1, 0)).isEqualTo(3);
    assertThat(byAction(dynamics, -1, 0.1)).isEqualTo(3);
    assertThat(dynamics.relaxedReward(new double[2], new double[] {-1, -1}, 0, 0.1)).isEqualTo(-6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "u(?t) > 2",
        "(u(?t) > 2) ^ (u(?t) > 3)",
        "(u(?t) > 2) | (u(?t) > 3)",
        "if (u(?t) < 2) then 1 else 5",
        "u(?t) == 2",
        "floor[u(?t)]",
        "sgn[u(?t) - 2]",
        "Bernoulli(u(?t))",
        "Poisson(u(?t))"
      })
  void onlyARelaxedDerivativeFeelsAJump(String reward) {
    Dynamics dynamics = dynamics("x(?t)", reward);
    assertThat(byAction(dynamics, 0.5, 0)).isZero();
    assertThat(byAction(dynamics, 0.5, 0.3)).isPositive();
    assertThat(dynamics.relaxedReward(new double[2], new double[] {0.6, 0.6}, 0, 0.3))
        .isGreaterThan(dynamics.relaxedReward(new double[2], new double[] {0.5, 0.5}, 0, 0.3));
  }

  @Test
  void aRelaxationDoesNotDependOnTheUnits() {
    assertThat(byAction(dynamics("x(?t)", "1000 * u(?t) > 2000"), 0.5, 0.3))
        .isCloseTo(byAction(dynamics("x(?t)", "u(?t) > 2"), 0.5, 0.3), within(1e-12));
  }

  @Test
  void aValueAtItsLimitCanLeaveIt() {
    assertThat(byAction(dynamics("x(?t)", "max[-1, min[1, u(?t)]]"), 1, 0)).isEqualTo(1);
    assertThat(byAction(dynamics("x(?t)", "max[-1, min[1, u(?t)]]"), -1, 0)).isEqualTo(1);
  }

  @Test
  void whatHasNoDerivativeIsNamedAndLeftOut() {
    Dynamics dynamics =
        dynamics("x(?t)", "2 * u(?t) + (det_{?a : t, ?b : t} [if (?a == ?b) then u(?a) else 0])");
    assertThat(dynamics.gaps())
        .singleElement()
        .asString()
        .contains("domain.rddl:9:", "det has no derivative");
    assertThat(dynamics.step(new double[2], new double[] {3, 4}, 0, new double[2]))
        .isEqualTo(14 + 24);
    assertThat(byAction(dynamics, 3, 0)).isEqualTo(2);
  }

  @Test
  void anActionIsProjectedOntoItsConstraints() {
    Dynamics dynamics =
        environment(
                "x(?t)",
                "0",
                """
                action-preconditions {
                  forall_{?t : t} [u(?t) >= 0 ^ u(?t) <= 5 ^ u(?t) <= x(?t)];
                  (sum_{?t : t} u(?t)) <= 6;
                };
                """)
            .newDynamics();
    assertThat(List.of(dynamics.least(0), dynamics.greatest(0))).containsExactly(0.0, 5.0);
    double[] action = {5, 3};
    assertThat(dynamics.makeLegal(new double[] {9, 9}, action)).isTrue();
    assertThat(action).containsExactly(new double[] {4, 2}, within(1e-6));
    assertThat(dynamics.makeLegal(new double[] {1, 9}, action)).isTrue();
    assertThat(action).containsExactly(new double[] {1, 2}, within(1e-6));
    assertThat(dynamics.makeLegal(new double[] {-1, 9}, action)).isFalse();
  }

  @Test
  void aTerminationOrABrokenInvariantEndsAnEpisode() {
    Dynamics dynamics =
        environment(
                "x(?t)",
                "0",
                "termination { exists_{?t : t} x(?t) > 5; }; state-invariants { forall_{?t : t}"
                    + " x(?t) > 0; };")
            .newDynamics();
    assertThat(Stream.of(-1, 3, 6).map(x -> dynamics.isTerminal(new double[] {1, x})))
        .containsExactly(true, false, true);
  }

  @Test
  void aStepThatIsTooLargeIsRefusedWithItsLine() {
    String variables =
        IntStream.range(0, 18).mapToObj(i -> "?v" + i + " : t").collect(Collectors.joining(", "));
    String terms =
        IntStream.range(0, 18)
            .mapToObj(i -> i + " * x(?v" + i + ")")
            .collect(Collectors.joining(" + "));
    assertThatThrownBy(
            environment("x(?t)", "sum_{" + variables + "} sin[" + terms + "]", "")::newDynamics)
        .hasMessageContainingAll("domain.rddl:9:", "100,000 operations");
  }
}

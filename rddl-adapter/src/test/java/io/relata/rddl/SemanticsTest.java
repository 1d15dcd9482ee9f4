package io.relata.rddl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.math.Stats;
import io.relata.model.Action;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SemanticsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          1 + 2 * 3 - 8 / 4 / 2                                   ; 6
          n -1                                                    ; 6
          n / 2                                                   ; 3.5
          sum_{?t : thing} [W(?t)] + 1                            ; 6.5
          2 * sum_{?t : thing} [on(?t)] + 1                       ; 8
          ~exists_{?t : thing} [on(?t) ^ false] | true            ; 0
          if (n > 0) then 1 else (2) + 10                         ; 1
          ~false * 5                                              ; 5
          false => false => false                                 ; 0
          true | false & false <=> true                           ; 1
          div[-n, 2] * 10 + mod[-n, 2]                            ; -39
          div[n, 0] + mod[n, 0]                                   ; 0
          fmod[-n - 0.5, 2]                                       ; 0.5
          round[n - 4.5] * 10 + round[n - 3.5]                    ; 24
          floor[-n / 2] + ceil[n / 2] * 10 + sgn[-n] * 100        ; -64
          pow[n, 22] - pow[n, 21] * 7 + pow[2.0, -1]              ; 0.5
          log[n + 1, 2] + hypot[3, n - 3] + gamma[n - 2]          ; 32
          ln[exp[n]] + lngamma[n - 5] + sqrt[n + 2]               ; 10
          0 * (n / 0) + (n / 0) * (n - 7)                         ; 0
          avg_{?t : thing, ?c : colour} [paint(?t) == ?c]         ; 0.3333333333333333
          prod_{?t : thing} [W(?t) + on(?t)]                      ; -6
          max_{?s : thing, ?t : thing} [LINK(?s, ?t) * (W(?t) - n)] ; 0
          min_{?s : thing, ?t : thing} [LINK(?s, ?t) * (W(?t) - n)] ; -9
          W(argmax_{?t : thing} [~on(?t)])                        ; 1.5
          W(NEXT(NEXT(argmin_{?t : thing} [W(?t) * n])))          ; 1.5
          sum_{?t : thing} switch (paint(?t)) { case @red : 10, default : 1 } ; 12
          sum_{?t : thing} [paint(?t) == green]                   ; 2
          n' - n                                                  ; 1
          det_{?r : thing, ?c : thing} [M(?r, ?c) * (n - 6)]      ; 16
          sum_{?r : thing, ?c : thing} inverse[row=?r, col=?c][M(?r, ?c) * (n - 6)]  ; 1.3125
          sum_{?r : thing, ?c : thing} pinverse[row=?r, col=?c][n - 6]               ; 1
          sum_{?r : thing, ?c : thing} LINK(?c, ?r) * cholesky[row=?r, col=?c][M(?r, ?c)] ; 1
          if (n > 0) then 3 else Bernoulli(n)                     ; 3
          """)
  void anExpressionMeansWhatItDoesInPyRddlGym(String expression, double value) {
    assertThat(
            Problems.withReward(expression).newSimulator(Constraints.ENFORCE).step(Action.noop()))
        .isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          Bernoulli(0.3)           ; 0.3      ; 0.21
          Uniform(1, 4)            ; 2.5      ; 0.75
          Normal(2, 9)             ; 2        ; 9
          Exponential(2)           ; 2        ; 4
          Weibull(2, 3)            ; 2.658681 ; 1.931417
          Gamma(0.5, 2)            ; 1        ; 2
          Gamma(9, 0.5)            ; 4.5      ; 2.25
          Beta(2, 6)               ; 0.25     ; 0.020833
          Kumaraswamy(2, 2)        ; 0.533333 ; 0.048889
          Student(10)              ; 0        ; 1.25
          ChiSquare(3)             ; 3        ; 6
          Gumbel(1, 2)             ; 2.154431 ; 6.579736
          Laplace(1, 2)            ; 1        ; 8
          atan[Cauchy(0, 1)]       ; 0        ; 0.822467
          Pareto(10, 9)            ; 1        ; 1.25
          exp[Gompertz(2, 1)]      ; 1.5      ; 0.25
          Poisson(3)               ; 3        ; 3
          Poisson(40)              ; 40       ; 40
          Binomial(100, 0.2)       ; 20       ; 16
          NegativeBinomial(3, 0.4) ; 4.5      ; 11.25
          Geometric(0.25)          ; 4        ; 12
          sum_{?t : thing} Normal(0, 1)                            ; 0    ; 3
          Discrete(colour, @red : 0.2, @green : 0.8, @blue : 0) == @red ; 0.2 ; 0.16
          W(UnnormDiscrete_{?t : thing} [~on(?t)])                 ; 2.75 ; 1.5625
          """)
  void aDistributionHasItsMeanAndVariance(String draw, double mean, double variance) {
    assertMoments(Problems.withReward(draw), mean, variance);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          Dirichlet[?t](alpha(_))                      ; 0.333333 ; 0.111111
          Multinomial[?t](9, alpha(_))                 ; 3        ; 2
          MultivariateNormal[?t](W(_), M(_, _))        ; -2       ; 5
          MultivariateStudent[?t](W(_), M(_, _), 12.0) ; -2       ; 6
          """)
  void aVectorDistributionHasItsMarginal(String draw, double mean, double variance) {
    String domain =
        Problems.DOMAIN
            .replace(
                "//DECLARATIONS",
                "v(thing) : { interm-fluent, real }; alpha(thing) : { interm-fluent, real };")
            .replace("//CPFS", "v(?t) = " + draw + "; alpha(?t) = 1 / 3;")
            .replace("REWARD", "sum_{?t : thing} on(?t) * v(?t)");
    assertMoments(Problems.load(domain, Problems.INSTANCE), mean, variance);
  }

  private static void assertMoments(RddlInstance instance, double mean, double variance) {
    RddlSimulator simulator = instance.newSimulator(Constraints.ENFORCE);
    int draws = 100_000;
    Stats stats =
        Stats.of(
            IntStream.range(0, draws)
                .mapToDouble(
                    seed -> {
                      simulator.reset(seed);
                      return simulator.step(Action.noop());
                    }));
    assertThat(stats.mean()).isCloseTo(mean, within(4.5 * Math.sqrt(variance / draws)));
    assertThat(stats.sampleVariance()).isCloseTo(variance, withinPercentage(6));
  }
}

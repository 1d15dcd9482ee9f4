package io.relata.policy.shared.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogisticTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0, -1, 1",
    "2.5, -3, 0, 175",
    "-1, 2, 1e6, 1.000001e6",
    "1, 0, 0.05, Infinity",
    "-1, -1, -Infinity, -3",
    "2, -2, -Infinity, Infinity"
  })
  void theDensityIntegratesToOneAndAgreesWithQuantilesAndEntropy(
      double peak, double spread, double low, double high) {
    Logistic distribution = Logistic.of(peak, spread, low, high, 1);
    double from = Math.max(low, distribution.location() - 40 * distribution.scale());
    double to = Math.min(high, distribution.location() + 40 * distribution.scale());
    double step = (to - from) / 200_000;
    double mass = 0;
    double belowQuantile = 0;
    double entropy = 0;
    for (int i = 0; i < 200_000; i++) {
      double value = from + (i + 0.5) * step;
      double logDensity = distribution.measure(value).logDensity().value();
      double share = step * Math.exp(logDensity);
      mass += share;
      belowQuantile += value < distribution.quantile(0.3) ? share : 0;
      entropy -= share * logDensity;
    }
    assertThat(mass).isCloseTo(1, within(1e-6));
    assertThat(belowQuantile).isCloseTo(0.3, within(1e-3));
    assertThat(distribution.measure(from).entropy().value()).isCloseTo(entropy, within(1e-5));
    assertThat(distribution.quantile(0x1p-53)).isFinite().isGreaterThanOrEqualTo(low);
    assertThat(distribution.quantile(1 - 0x1p-53)).isFinite().isLessThanOrEqualTo(high);
    assertGradientsAreThoseOfDifferences(peak, spread, low, high, distribution.quantile(0.8));
  }

  private static void assertGradientsAreThoseOfDifferences(
      double peak, double spread, double low, double high, double value) {
    for (Function<Logistic.Measures, Logistic.Differentiable> part :
        List.<Function<Logistic.Measures, Logistic.Differentiable>>of(
            Logistic.Measures::logDensity, Logistic.Measures::entropy)) {
      BiFunction<Double, Double, Logistic.Differentiable> at =
          (up, out) ->
              part.apply(Logistic.of(peak + up, spread + out, low, high, 1).measure(value));
      assertThat(at.apply(0.0, 0.0).byPeak())
          .isCloseTo(
              (at.apply(1e-4, 0.0).value() - at.apply(-1e-4, 0.0).value()) / 2e-4, within(1e-4));
      assertThat(at.apply(0.0, 0.0).bySpread())
          .isCloseTo(
              (at.apply(0.0, 1e-4).value() - at.apply(0.0, -1e-4).value()) / 2e-4, within(1e-4));
    }
  }

  @Test
  void theMassesOfIntegersSumToOne() {
    Logistic distribution = Logistic.of(3, -1, -0.5, Double.POSITIVE_INFINITY, 0);
    assertThat(
            IntStream.range(0, 2000)
                .mapToDouble(n -> Math.exp(distribution.logMass(n - 0.5, n + 0.5)))
                .sum())
        .isCloseTo(1, within(1e-9));
  }
}

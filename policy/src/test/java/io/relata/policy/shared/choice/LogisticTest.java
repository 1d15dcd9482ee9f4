package io.relata.policy.shared.choice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
      double share = step * Math.exp(distribution.logDensity(value));
      mass += share;
      belowQuantile += value < distribution.quantile(0.3) ? share : 0;
      entropy -= share * distribution.logDensity(value);
    }
    assertThat(mass).isCloseTo(1, within(1e-6));
    assertThat(belowQuantile).isCloseTo(0.3, within(1e-3));
    assertThat(distribution.entropy()).isCloseTo(entropy, within(1e-5));
    assertThat(distribution.quantile(0x1p-53)).isFinite().isGreaterThanOrEqualTo(low);
    assertThat(distribution.quantile(1 - 0x1p-53)).isFinite().isLessThanOrEqualTo(high);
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

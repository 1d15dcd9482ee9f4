package io.relata.planning.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.planning.internal.Utility;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StrataTest {
  private static double lossIn(int scenario) {
    return scenario % 1000 == 999 ? -5000 : scenario % 2;
  }

  @Test
  void aFewScenariosWeighARareLossByItsTrueChance() {
    Strata strata = new Strata();

    assertThat(strata.scan(first -> new double[] {lossIn(first)}, 40, 1000, found -> false))
        .isTrue();
    Strata.Selection few = strata.with(4);

    assertThat(few.numbers().length).isLessThan(100);
    assertThat(Arrays.stream(few.masses()).sum()).isCloseTo(1, within(1e-9));
    assertThat(
            Utility.mean(
                Arrays.stream(few.numbers()).mapToDouble(StrataTest::lossIn).toArray(),
                few.masses()))
        .isCloseTo(0.5 - 5, within(0.1));
  }

  @Test
  void ordinaryNoiseHasNoRareScenarios() {
    Random random = new Random(0);

    assertThat(
            new Strata()
                .scan(first -> new double[] {random.nextGaussian()}, 40, 1000, found -> false))
        .isFalse();
  }
}

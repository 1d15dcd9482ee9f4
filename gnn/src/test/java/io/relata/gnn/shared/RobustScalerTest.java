package io.relata.gnn.shared;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class RobustScalerTest {
  private static final RobustScaler NOTHING = new RobustScaler(0, 0, 0);

  private static double[] sample(long seed, double explodedShare) {
    Random random = new Random(seed);
    return DoubleStream.generate(
            () -> random.nextGaussian() * (random.nextDouble() < explodedShare ? 1e6 : 1))
        .limit(200)
        .toArray();
  }

  @Test
  void aThirdOfTheValuesMayExplode() {
    assertThat(NOTHING.with(sample(0, 0)).variance()).isBetween(0.8, 1.2);
    assertThat(NOTHING.with(sample(0, 0.33)).variance()).isBetween(1.0, 12.0);
  }

  @Test
  void aWildStartFades() {
    RobustScaler bulk = NOTHING.with(sample(0, 0)).with(sample(0, 1));
    for (int round = 1; round < 400; round++) {
      bulk = bulk.with(sample(round, 0));
    }
    assertThat(bulk.variance()).isBetween(0.8, 1.5);
  }

  @Test
  void aValueThatNeverChangesHasNoVariance() {
    double[] same = {0.1, 0.1, 0.1, Double.POSITIVE_INFINITY};
    assertThat(NOTHING.with(same).with(same)).isEqualTo(new RobustScaler(6, 0.1, 0));
  }
}

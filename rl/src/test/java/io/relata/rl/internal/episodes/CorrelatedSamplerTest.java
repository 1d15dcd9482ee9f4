package io.relata.rl.internal.episodes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.common.math.PairedStatsAccumulator;
import io.relata.policy.shared.choice.Sampler;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CorrelatedSamplerTest {
  @Test
  void eachDrawIsUniformAndResemblesItsOwnLastOnly() {
    Sampler fresh = Sampler.sampling(new SplittableRandom(0));
    PairedStatsAccumulator inTime = new PairedStatsAccumulator();
    PairedStatsAccumulator across = new PairedStatsAccumulator();
    double last = 0.5;
    for (int step = 0; step < 40_000; step++) {
      Sampler picker = new CorrelatedSampler(fresh, 0.8, 7, step);
      double first = picker.quantile();
      inTime.add(first, last);
      across.add(first, picker.quantile());
      last = first;
    }
    assertThat(across.xStats().mean()).isCloseTo(0.5, within(0.01));
    assertThat(across.xStats().populationVariance()).isCloseTo(1 / 12.0, within(0.003));
    assertThat(across.pearsonsCorrelationCoefficient()).isCloseTo(0, within(0.02));
    assertThat(inTime.pearsonsCorrelationCoefficient()).isGreaterThan(0.1);
  }
}

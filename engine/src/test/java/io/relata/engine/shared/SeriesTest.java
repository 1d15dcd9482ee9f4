package io.relata.engine.shared;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.relata.engine.shared.kernels.Series;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class SeriesTest {
  private static void check(
      UnaryOperations.Values series,
      DoubleUnaryOperator exact,
      DoubleUnaryOperator argument,
      double error) {
    float[] in = new float[2001];
    for (int i = 0; i < in.length; i++) {
      in[i] = (float) argument.applyAsDouble(i / 2000.0);
    }
    float[] out = new float[in.length];
    series.compute(in, out, in.length);
    for (int i = 0; i < in.length; i++) {
      assertThat((double) out[i])
          .as("at %s", in[i])
          .isCloseTo(exact.applyAsDouble(in[i]), within(error));
    }
  }

  @Test
  void theLogarithmHoldsFromOneToAMillion() {
    check(Series::logOfCount, Math::log, share -> Math.pow(1e6, share), 1e-5);
  }

  @Test
  void theSigmoidIsAScaledTanh() {
    check(
        (in, out, size) -> Series.tanh(in, 0.5f, 0.5f, out, size),
        x -> 1 / (1 + Math.exp(-x)),
        share -> 60 * share - 30,
        1e-6);
  }
}

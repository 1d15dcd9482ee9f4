package io.relata.engine.shared.kernels;

/**
 * The functions that layers use most, to about six digits, in loops that are short enough for
 * HotSpot to vectorise.
 */
public final class Series {
  private Series() {}

  /**
   * {@code factor * tanh(factor * x) + shift}: Lambert's continued fraction at half the argument,
   * and the doubling formula. It errs by under 1e-6.
   */
  public static void tanh(float[] in, float factor, float shift, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = 0.5f * Math.max(-9f, Math.min(9f, factor * in[i]));
    }
    for (int i = 0; i < size; i++) {
      float square = out[i] * out[i];
      out[i] *=
          (135135 + square * (17325 + square * (378 + square)))
              / (135135 + square * (62370 + square * (3150 + square * 28)));
    }
    for (int i = 0; i < size; i++) {
      out[i] = 2 * factor * out[i] / (1 + out[i] * out[i]) + shift;
    }
  }

  /**
   * A series at a 256th of the argument, squared eight times. The first five work on its excess
   * over 1, which keeps the digits.
   */
  public static void exp(float[] in, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      out[i] = Math.max(-110f, Math.min(110f, in[i])) * (1f / 256);
    }
    for (int i = 0; i < size; i++) {
      float x = out[i];
      out[i] =
          x * (1 + x * (1f / 2 + x * (1f / 6 + x * (1f / 24 + x * (1f / 120 + x * (1f / 720))))));
    }
    for (int i = 0; i < size; i++) {
      float x = out[i] * (out[i] + 2);
      x *= x + 2;
      x *= x + 2;
      x *= x + 2;
      x = x * (x + 2) + 1;
      x *= x;
      x *= x;
      out[i] = x * x;
    }
  }

  /** For values from 1 to a million: the series of artanh at their 16th root. */
  public static void logOfCount(float[] in, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      float root = (float) Math.sqrt((float) Math.sqrt(in[i]));
      root = (float) Math.sqrt((float) Math.sqrt(root));
      out[i] = (root - 1) / (root + 1);
    }
    for (int i = 0; i < size; i++) {
      float x = out[i] * out[i];
      out[i] *=
          32
              + x
                  * (32f / 3
                      + x * (32f / 5 + x * (32f / 7 + x * (32f / 9 + x * (32f / 11 + x * 2.8f)))));
    }
  }

  /** Formula 7.1.28 of Abramowitz and Stegun. */
  public static void erf(float[] in, float[] out, int size) {
    for (int i = 0; i < size; i++) {
      float x = Math.abs(in[i]);
      out[i] =
          1
              + x
                  * (0.07052308f
                      + x
                          * (0.04228201f
                              + x
                                  * (0.009270527f
                                      + x
                                          * (1.520143e-4f
                                              + x * (2.765672e-4f + x * 4.30638e-5f)))));
    }
    for (int i = 0; i < size; i++) {
      float power = 1 / (out[i] * out[i]);
      power *= power;
      power *= power;
      out[i] = 1 - power * power;
    }

    for (int i = 0; i < size; i++) {
      // The sign: wherever the rest is not 0, the factor is at least 1.
      out[i] *= Math.max(-1f, Math.min(1f, 1e30f * in[i]));
    }
  }
}

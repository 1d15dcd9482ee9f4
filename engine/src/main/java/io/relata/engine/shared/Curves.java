package io.relata.engine.shared;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/**
 * Functions of one value. Those that layers use most are approximated to about six digits, in loops
 * that are short enough for HotSpot to vectorise.
 */
final class Curves {
  private Curves() {}

  /** Any function, given its derivative in terms of its input and its output. */
  static JvmArray map(
      JvmArray array, DoubleUnaryOperator function, DoubleBinaryOperator derivative) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, source.tracked);
    for (int i = 0; i < source.size; i++) {
      result.values[i] = (float) function.applyAsDouble(source.values[i]);
    }
    array.arena.onBackward(
        result,
        slopes -> {
          float[] sums = source.slopes();
          for (int i = 0; i < source.size; i++) {
            sums[i] +=
                slopes[i] * (float) derivative.applyAsDouble(source.values[i], result.values[i]);
          }
          return false;
        });
    return array.like(result);
  }

  /**
   * Lambert's continued fraction at half the argument, and the doubling formula. It errs by under
   * 1e-6.
   */
  static JvmArray tanh(JvmArray array) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, source.tracked);
    float[] in = source.values;
    float[] out = result.values;
    for (int i = 0; i < source.size; i++) {
      out[i] = 0.5f * Math.max(-9f, Math.min(9f, in[i]));
    }
    for (int i = 0; i < source.size; i++) {
      float square = out[i] * out[i];
      out[i] *=
          (135135 + square * (17325 + square * (378 + square)))
              / (135135 + square * (62370 + square * (3150 + square * 28)));
    }
    for (int i = 0; i < source.size; i++) {
      out[i] = 2 * out[i] / (1 + out[i] * out[i]);
    }
    array.arena.onBackward(
        result,
        slopes -> {
          float[] sums = source.slopes();
          for (int i = 0; i < source.size; i++) {
            sums[i] += slopes[i] * (1 - out[i] * out[i]);
          }
          return false;
        });
    return array.like(result);
  }

  /** {@code exp(x) + shift}. */
  static JvmArray exp(JvmArray array, float shift) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, source.tracked);
    float[] out = result.values;
    exp(source.values, out, source.size);
    for (int i = 0; shift != 0 && i < source.size; i++) {
      out[i] += shift;
    }
    array.arena.onBackward(
        result,
        slopes -> {
          float[] sums = source.slopes();
          for (int i = 0; i < source.size; i++) {
            sums[i] += slopes[i] * (out[i] - shift);
          }
          return false;
        });
    return array.like(result);
  }

  /**
   * A series at a 256th of the argument, squared eight times. The first five work on its excess
   * over 1, which keeps the digits.
   */
  static void exp(float[] in, float[] out, int size) {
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

  static JvmArray leakyRelu(JvmArray array, float leak) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, source.tracked);
    float[] in = source.values;
    float[] out = result.values;
    for (int i = 0; i < source.size; i++) {
      out[i] = (1 + leak) / 2 * in[i] + (1 - leak) / 2 * Math.abs(in[i]);
    }
    array.arena.onBackward(
        result,
        slopes -> {
          float[] sums = source.slopes();
          float[] above = array.arena.buffers.take(source.size);
          array.arena.kernels.keepWhereAbove(
              in, Buffers.zeros(source.size), slopes, above, source.size);
          for (int i = 0; i < source.size; i++) {
            sums[i] += leak * slopes[i] + (1 - leak) * above[i];
          }
          array.arena.buffers.give(above);
          return false;
        });
    return array.like(result);
  }

  /** Formula 7.1.28 of Abramowitz and Stegun. */
  static JvmArray erf(JvmArray array) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, source.tracked);
    float[] in = source.values;
    float[] out = result.values;
    for (int i = 0; i < source.size; i++) {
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
    for (int i = 0; i < source.size; i++) {
      float power = 1 / (out[i] * out[i]);
      power *= power;
      power *= power;
      out[i] = 1 - power * power;
    }
    for (int i = 0; i < source.size; i++) {
      out[i] = Math.copySign(out[i], in[i]);
    }
    if (source.tracked) {
      JvmArray held = Elementwise.held(array);
      float[] bell = exp((JvmArray) held.square().neg(), 0).storage().values;
      float height = (float) (2 / Math.sqrt(Math.PI));
      array.arena.onBackward(
          result,
          slopes -> {
            float[] sums = source.slopes();
            for (int i = 0; i < source.size; i++) {
              sums[i] += slopes[i] * height * bell[i];
            }
            return false;
          });
    }
    return array.like(result);
  }
}

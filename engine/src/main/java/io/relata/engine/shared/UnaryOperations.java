package io.relata.engine.shared;

import io.relata.engine.shared.kernels.Buffers;
import io.relata.engine.shared.kernels.Series;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** Functions of one value. Their gradients are worked out in place, and handed on. */
final class UnaryOperations {
  private UnaryOperations() {}

  /** Computes a curve for so many values. */
  interface Values {
    void compute(float[] in, float[] out, int size);
  }

  /** Turns the gradients by a curve's outputs into those by its inputs. */
  interface Chain {
    void apply(float[] in, float[] out, float[] gradients, int size);
  }

  static JvmArray of(JvmArray array, Values values, Chain chain) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, source.tracked);
    values.compute(source.values, result.values, source.size);
    array.arena.onBackward(
        result,
        gradients -> {
          chain.apply(source.values, result.values, gradients, source.size);
          return source.takeGradients(gradients);
        });
    return array.like(result);
  }

  /** Any function, given its derivative in terms of its input and its output. */
  static JvmArray map(
      JvmArray array, DoubleUnaryOperator function, DoubleBinaryOperator derivative) {
    return of(
        array,
        (in, out, size) -> {
          for (int i = 0; i < size; i++) {
            out[i] = (float) function.applyAsDouble(in[i]);
          }
        },
        (in, out, gradients, size) -> {
          for (int i = 0; i < size; i++) {
            gradients[i] *= (float) derivative.applyAsDouble(in[i], out[i]);
          }
        });
  }

  static JvmArray sqrt(JvmArray array) {
    return of(
        array,
        (in, out, size) -> {
          for (int i = 0; i < size; i++) {
            out[i] = (float) Math.sqrt(in[i]);
          }
        },
        (in, out, gradients, size) -> {
          for (int i = 0; i < size; i++) {
            gradients[i] *= 0.5f / out[i];
          }
        });
  }

  static JvmArray tanh(JvmArray array) {
    return of(
        array,
        (in, out, size) -> Series.tanh(in, 1, 0, out, size),
        (in, out, gradients, size) -> {
          for (int i = 0; i < size; i++) {
            gradients[i] *= 1 - out[i] * out[i];
          }
        });
  }

  static JvmArray sigmoid(JvmArray array) {
    return of(
        array,
        (in, out, size) -> Series.tanh(in, 0.5f, 0.5f, out, size),
        (in, out, gradients, size) -> {
          for (int i = 0; i < size; i++) {
            gradients[i] *= out[i] * (1 - out[i]);
          }
        });
  }

  /** {@code exp(x) + shift}. */
  static JvmArray exp(JvmArray array, float shift) {
    return of(
        array,
        (in, out, size) -> {
          Series.exp(in, out, size);
          for (int i = 0; shift != 0 && i < size; i++) {
            out[i] += shift;
          }
        },
        (in, out, gradients, size) -> {
          for (int i = 0; i < size; i++) {
            gradients[i] *= out[i] - shift;
          }
        });
  }

  static JvmArray leakyRelu(JvmArray array, float leak) {
    Arena arena = array.arena;
    return of(
        array,
        (in, out, size) -> {
          for (int i = 0; i < size; i++) {
            out[i] = (1 + leak) / 2 * in[i] + (1 - leak) / 2 * Math.abs(in[i]);
          }
        },
        (in, out, gradients, size) ->
            arena.kernels.leakWhereNotPositive(in, leak, gradients, size));
  }

  static JvmArray erf(JvmArray array) {
    Buffers buffers = array.arena.buffers;
    float height = (float) (2 / Math.sqrt(Math.PI));
    return of(
        array,
        Series::erf,
        (in, out, gradients, size) -> {
          float[] bell = buffers.take(size);
          for (int i = 0; i < size; i++) {
            bell[i] = -in[i] * in[i];
          }
          Series.exp(bell, bell, size);
          for (int i = 0; i < size; i++) {
            gradients[i] *= height * bell[i];
          }
          buffers.give(bell);
        });
  }
}

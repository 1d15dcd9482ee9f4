package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** Operations on single values, in loops that are simple enough for HotSpot to vectorise. */
final class Elementwise {
  enum Binary {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE
  }

  private Elementwise() {}

  /** Either operand may be a single row, column or value, which is repeated. */
  static JvmArray combine(JvmArray first, JvmArray second, Binary operator) {
    int rows = first.rows == 1 ? second.rows : first.rows;
    int width = first.width == 1 ? second.width : first.width;
    Storage left = repeated(first, rows, width);
    Storage right = repeated(second, rows, width);
    Storage result = new Storage(first.arena, left.size, left.tracked || right.tracked);
    apply(operator, left.values, right.values, result.values, result.size);
    first.arena.onBackward(
        result,
        slopes -> {
          if (operator == Binary.DIVIDE) {
            apply(Binary.DIVIDE, slopes, right.values, slopes, result.size);
          }
          if (operator == Binary.MULTIPLY) {
            addProducts(left, slopes, right.values, 1);
          } else {
            addScaled(left, slopes, 1);
          }
          switch (operator) {
            case ADD, SUBTRACT -> addScaled(right, slopes, operator == Binary.ADD ? 1 : -1);
            case MULTIPLY -> addProducts(right, slopes, left.values, 1);
            case DIVIDE -> addProducts(right, slopes, result.values, -1);
          }
          return false;
        });
    int axes = Math.max(first.axes, second.axes);
    return axes == 2
        ? JvmArray.matrix(result, rows, width)
        : axes == 1 ? JvmArray.shaped(result, width) : JvmArray.shaped(result);
  }

  private static void apply(Binary operator, float[] left, float[] right, float[] out, int size) {
    if (operator == Binary.MULTIPLY) {
      for (int i = 0; i < size; i++) {
        out[i] = left[i] * right[i];
      }
    } else if (operator == Binary.DIVIDE) {
      for (int i = 0; i < size; i++) {
        out[i] = left[i] / right[i];
      }
    } else {
      float sign = operator == Binary.ADD ? 1 : -1;
      for (int i = 0; i < size; i++) {
        out[i] = left[i] + sign * right[i];
      }
    }
  }

  private static void addProducts(Storage operand, float[] slopes, float[] factors, float sign) {
    if (operand.tracked) {
      float[] sums = operand.slopes();
      for (int i = 0; i < operand.size; i++) {
        sums[i] += sign * slopes[i] * factors[i];
      }
    }
  }

  private static void addScaled(Storage operand, float[] slopes, float factor) {
    if (operand.tracked) {
      float[] sums = operand.slopes();
      for (int i = 0; i < operand.size; i++) {
        sums[i] += factor * slopes[i];
      }
    }
  }

  private static Storage repeated(JvmArray array, int rows, int width) {
    Storage source = array.storage();
    if (array.rows == rows && array.width == width) {
      return source;
    }
    if ((array.rows != rows && array.rows != 1) || (array.width != width && array.width != 1)) {
      throw new IllegalArgumentException(
          "the shape " + array.getShape() + " does not fit (" + rows + ", " + width + ")");
    }
    int rowStride = array.rows == 1 ? 0 : array.width;
    int columnStride = array.width == 1 ? 0 : 1;
    Storage result = new Storage(array.arena, rows * width, source.tracked);
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < width; column++) {
        result.values[row * width + column] =
            source.values[row * rowStride + column * columnStride];
      }
    }
    array.arena.onBackward(
        result,
        slopes -> {
          float[] sums = source.slopes();
          for (int row = 0; row < rows; row++) {
            for (int column = 0; column < width; column++) {
              sums[row * rowStride + column * columnStride] += slopes[row * width + column];
            }
          }
          return false;
        });
    return result;
  }

  static JvmArray affine(JvmArray array, float factor, float shift) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, source.tracked);
    float[] in = source.values;
    float[] out = result.values;
    for (int i = 0; i < source.size; i++) {
      out[i] = factor * in[i] + shift;
    }
    array.arena.onBackward(
        result,
        slopes -> {
          addScaled(source, slopes, factor);
          return false;
        });
    return array.like(result);
  }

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

  static JvmArray sideBySide(JvmArray first, JvmArray second, int axis) {
    if (first.axes != 2 || second.axes != 2 || Math.abs(axis) != 1) {
      throw Arena.lacks("concat along any axis but the last of a matrix");
    }
    checkArgument(
        first.rows == second.rows, "%s rows cannot stand beside %s", first.rows, second.rows);
    int width = first.width + second.width;
    Storage left = first.storage();
    Storage right = second.storage();
    Storage result = new Storage(first.arena, first.rows * width, left.tracked || right.tracked);
    for (int row = 0; row < first.rows; row++) {
      System.arraycopy(left.values, row * first.width, result.values, row * width, first.width);
      System.arraycopy(
          right.values, row * second.width, result.values, row * width + first.width, second.width);
    }
    first.arena.onBackward(
        result,
        slopes -> {
          addColumns(slopes, width, 0, first);
          addColumns(slopes, width, first.width, second);
          return false;
        });
    return JvmArray.matrix(result, first.rows, width);
  }

  private static void addColumns(float[] slopes, int width, int firstColumn, JvmArray part) {
    float[] sums = part.storage().slopes();
    for (int row = 0; row < part.rows; row++) {
      for (int column = 0; column < part.width; column++) {
        sums[row * part.width + column] += slopes[row * width + firstColumn + column];
      }
    }
  }
}

package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkArgument;

import io.relata.engine.shared.kernels.Segments;

/** Operations over rows and segments, each with its gradient in one piece. */
final class Reductions {
  private Reductions() {}

  static JvmArray gatherMax(JvmArray array, Segments links) {
    Arena arena = array.arena;
    Storage source = array.storage();
    Storage result = new Storage(arena, links.targetCount * array.width, source.tracked);
    arena.kernels.gatherMax(links, source.values, result.values, array.width);
    arena.onBackward(
        result,
        gradients -> {
          arena.kernels.scatterToMax(
              links, source.values, result.values, gradients, source.gradients(), array.width);
          return false;
        });
    return JvmArray.matrix(result, links.targetCount, array.width);
  }

  static Storage total(JvmArray array) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, 1, source.tracked);
    result.values[0] = sum(source.values, 0, source.size);
    array.arena.onBackward(
        result,
        gradients -> {
          float[] sums = source.gradients();
          float gradient = gradients[0];
          for (int at = 0; at < source.size; at++) {
            sums[at] += gradient;
          }
          return false;
        });
    return result;
  }

  /** The axis stays, with length 1. In a tie, the first gets the gradient. */
  static JvmArray max(JvmArray array, int axis) {
    int[] lengths = array.lengths();
    int length = lengths[axis];
    checkArgument(length > 0, "axis %s of the shape %s has no maximum", axis, array.getShape());
    int stride = View.strides(lengths)[axis];
    lengths[axis] = 1;
    Storage source = array.storage();
    Storage result = new Storage(array.arena, View.size(lengths), source.tracked);
    int[] tops = new int[result.size];
    for (int i = 0; i < tops.length; i++) {
      int first = i / stride * length * stride + i % stride;
      tops[i] = first;
      for (int at = first + stride; at < first + length * stride; at += stride) {
        float value = source.values[at];
        tops[i] = value > source.values[tops[i]] || Float.isNaN(value) ? at : tops[i];
      }
      result.values[i] = source.values[tops[i]];
    }
    array.arena.onBackward(
        result,
        gradients -> {
          float[] sums = source.gradients();
          for (int i = 0; i < tops.length; i++) {
            sums[tops[i]] += gradients[i];
          }
          return false;
        });
    return JvmArray.shaped(result, lengths);
  }

  /** Gives each row mean 0 and variance 1. */
  static JvmArray normalise(JvmArray array, float epsilon) {
    Storage source = array.storage();
    Storage result = new Storage(array.arena, source.size, source.tracked);
    int width = array.width;
    float[] out = result.values;
    float[] factors = new float[array.rows];
    for (int row = 0, first = 0; row < array.rows; row++, first += width) {
      float mean = sum(source.values, first, width) / width;
      for (int at = first; at < first + width; at++) {
        out[at] = source.values[at] - mean;
      }
      factors[row] = 1 / (float) Math.sqrt(dot(out, out, first, width) / width + epsilon);
      for (int at = first; at < first + width; at++) {
        out[at] *= factors[row];
      }
    }
    array.arena.onBackward(
        result,
        gradients -> {
          float[] sums = source.gradients();
          for (int row = 0, first = 0; row < array.rows; row++, first += width) {
            float mean = sum(gradients, first, width) / width;
            float along = dot(gradients, out, first, width) / width;
            for (int at = first; at < first + width; at++) {
              sums[at] += factors[row] * (gradients[at] - mean - along * out[at]);
            }
          }
          return false;
        });
    return array.like(result);
  }

  private static float sum(float[] values, int first, int count) {
    float sum = 0;
    for (int at = first; at < first + count; at++) {
      sum += values[at];
    }
    return sum;
  }

  private static float dot(float[] one, float[] other, int first, int count) {
    float sum = 0;
    for (int at = first; at < first + count; at++) {
      sum += one[at] * other[at];
    }
    return sum;
  }
}

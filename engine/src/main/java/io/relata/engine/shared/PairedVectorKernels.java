package io.relata.engine.shared;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels for short vectors, as on AVX2 and NEON. They take two vectors of a row at once, so
 * that each link and each scalar is read half as often, and their panels fit into 16 registers.
 */
final class PairedVectorKernels extends VectorKernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int PAIR = 2 * LANES;
  private static final int PANEL = 4;

  @Override
  void multiplyAdd(float[] a, float[] b, float[] out, int rows, int inner, int width, boolean add) {
    if (width % PAIR != 0 || inner % PANEL != 0 || inner == 0) {
      super.multiplyAdd(a, b, out, rows, inner, width, add);
      return;
    }
    if (!add) {
      Arrays.fill(out, 0, rows * width, 0);
    }
    for (int column = 0; column < width; column += PAIR) {
      for (int k = 0; k < inner; k += PANEL) {
        multiplyPanel(a, b, out, rows, inner, width, k, column);
      }
    }
  }

  private static void multiplyPanel(
      float[] a, float[] b, float[] out, int rows, int inner, int width, int k, int column) {
    int from = k * width + column;
    FloatVector left0 = fromArray(SPECIES, b, from);
    FloatVector right0 = fromArray(SPECIES, b, from + LANES);
    FloatVector left1 = fromArray(SPECIES, b, from + width);
    FloatVector right1 = fromArray(SPECIES, b, from + width + LANES);
    FloatVector left2 = fromArray(SPECIES, b, from + 2 * width);
    FloatVector right2 = fromArray(SPECIES, b, from + 2 * width + LANES);
    FloatVector left3 = fromArray(SPECIES, b, from + 3 * width);
    FloatVector right3 = fromArray(SPECIES, b, from + 3 * width + LANES);

    for (int row = 0, at = k, to = column; row < rows; row++, at += inner, to += width) {
      // The last first, so that one bounds check serves the others.
      FloatVector last = broadcast(SPECIES, a[at + 3]);
      FloatVector factor = broadcast(SPECIES, a[at]);
      FloatVector left = factor.fma(left0, fromArray(SPECIES, out, to));
      FloatVector right = factor.fma(right0, fromArray(SPECIES, out, to + LANES));
      factor = broadcast(SPECIES, a[at + 1]);
      left = factor.fma(left1, left);
      right = factor.fma(right1, right);
      factor = broadcast(SPECIES, a[at + 2]);
      left = factor.fma(left2, left);
      right = factor.fma(right2, right);
      last.fma(left3, left).intoArray(out, to);
      last.fma(right3, right).intoArray(out, to + LANES);
    }
  }

  @Override
  void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width) {
    if (width % PAIR != 0 || height % PANEL != 0) {
      super.addOuterProducts(a, b, out, rows, height, width);
      return;
    }
    for (int column = 0; column < width; column += PAIR) {
      for (int k = 0; k < height; k += PANEL) {
        addOuterPanel(a, b, out, rows, height, width, k, column);
      }
    }
  }

  private static void addOuterPanel(
      float[] a, float[] b, float[] out, int rows, int height, int width, int k, int column) {
    int to = k * width + column;
    FloatVector left0 = fromArray(SPECIES, out, to);
    FloatVector right0 = fromArray(SPECIES, out, to + LANES);
    FloatVector left1 = fromArray(SPECIES, out, to + width);
    FloatVector right1 = fromArray(SPECIES, out, to + width + LANES);
    FloatVector left2 = fromArray(SPECIES, out, to + 2 * width);
    FloatVector right2 = fromArray(SPECIES, out, to + 2 * width + LANES);
    FloatVector left3 = fromArray(SPECIES, out, to + 3 * width);
    FloatVector right3 = fromArray(SPECIES, out, to + 3 * width + LANES);

    for (int row = 0, at = k, from = column; row < rows; row++, at += height, from += width) {
      FloatVector right = fromArray(SPECIES, b, from + LANES);
      FloatVector left = fromArray(SPECIES, b, from);
      FloatVector factor = broadcast(SPECIES, a[at + 3]);
      left3 = factor.fma(left, left3);
      right3 = factor.fma(right, right3);
      factor = broadcast(SPECIES, a[at]);
      left0 = factor.fma(left, left0);
      right0 = factor.fma(right, right0);
      factor = broadcast(SPECIES, a[at + 1]);
      left1 = factor.fma(left, left1);
      right1 = factor.fma(right, right1);
      factor = broadcast(SPECIES, a[at + 2]);
      left2 = factor.fma(left, left2);
      right2 = factor.fma(right, right2);
    }
    left0.intoArray(out, to);
    right0.intoArray(out, to + LANES);
    left1.intoArray(out, to + width);
    right1.intoArray(out, to + width + LANES);
    left2.intoArray(out, to + 2 * width);
    right2.intoArray(out, to + 2 * width + LANES);
    left3.intoArray(out, to + 3 * width);
    right3.intoArray(out, to + 3 * width + LANES);
  }

  @Override
  void gatherSum(Segments links, float[] source, float[] out, int width, boolean add) {
    if (width % PAIR != 0) {
      super.gatherSum(links, source, out, width, add);
      return;
    }
    float[] weights = links.weights;
    for (int column = 0; column < width; column += PAIR) {
      if (weights == null) {
        gatherPlain(links, source, out, width, column, add);
      } else {
        gatherWeighted(links, weights, source, out, width, column, add);
      }
    }
  }

  private static void gatherPlain(
      Segments links, float[] source, float[] out, int width, int column, boolean add) {
    int[] starts = links.starts;
    int[] sources = links.sources;
    for (int target = 0, link = 0, to = column; target < links.targetCount; target++, to += width) {
      FloatVector left = add ? fromArray(SPECIES, out, to) : zero(SPECIES);
      FloatVector right = add ? fromArray(SPECIES, out, to + LANES) : zero(SPECIES);
      for (int end = starts[target + 1]; link != end; link++) {
        int from = sources[link] * width + column;
        left = left.add(fromArray(SPECIES, source, from));
        right = right.add(fromArray(SPECIES, source, from + LANES));
      }
      left.intoArray(out, to);
      right.intoArray(out, to + LANES);
    }
  }

  private static void gatherWeighted(
      Segments links,
      float[] weights,
      float[] source,
      float[] out,
      int width,
      int column,
      boolean add) {
    int[] starts = links.starts;
    int[] sources = links.sources;
    for (int target = 0, link = 0, to = column; target < links.targetCount; target++, to += width) {
      FloatVector left = add ? fromArray(SPECIES, out, to) : zero(SPECIES);
      FloatVector right = add ? fromArray(SPECIES, out, to + LANES) : zero(SPECIES);
      for (int end = starts[target + 1]; link != end; link++) {
        int from = sources[link] * width + column;
        FloatVector weight = broadcast(SPECIES, weights[link]);
        left = weight.fma(fromArray(SPECIES, source, from), left);
        right = weight.fma(fromArray(SPECIES, source, from + LANES), right);
      }
      left.intoArray(out, to);
      right.intoArray(out, to + LANES);
    }
  }

  @Override
  void gatherMax(Segments links, float[] source, float[] out, int width) {
    if (width % PAIR != 0) {
      super.gatherMax(links, source, out, width);
      return;
    }
    for (int column = 0; column < width; column += PAIR) {
      for (int target = 0, link = 0, to = column;
          target < links.targetCount;
          target++, to += width) {
        int end = links.starts[target + 1];
        if (link == end) {
          zero(SPECIES).intoArray(out, to);
          zero(SPECIES).intoArray(out, to + LANES);
          continue;
        }
        int from = links.sources[link++] * width + column;
        FloatVector left = fromArray(SPECIES, source, from);
        FloatVector right = fromArray(SPECIES, source, from + LANES);
        for (; link != end; link++) {
          from = links.sources[link] * width + column;
          FloatVector nextLeft = fromArray(SPECIES, source, from);
          FloatVector nextRight = fromArray(SPECIES, source, from + LANES);
          left = left.blend(nextLeft, left.lt(nextLeft));
          right = right.blend(nextRight, right.lt(nextRight));
        }
        left.intoArray(out, to);
        right.intoArray(out, to + LANES);
      }
    }
  }

  @Override
  void scatterToMax(
      Segments links, float[] source, float[] maxima, float[] slopes, float[] out, int width) {
    if (width % PAIR != 0) {
      super.scatterToMax(links, source, maxima, slopes, out, width);
      return;
    }
    for (int column = 0; column < width; column += PAIR) {
      for (int target = 0, link = 0, from = column;
          target < links.targetCount;
          target++, from += width) {
        FloatVector bestLeft = fromArray(SPECIES, maxima, from);
        FloatVector bestRight = fromArray(SPECIES, maxima, from + LANES);
        FloatVector left = fromArray(SPECIES, slopes, from);
        FloatVector right = fromArray(SPECIES, slopes, from + LANES);
        for (int end = links.starts[target + 1]; link != end; link++) {
          int at = links.sources[link] * width + column;
          FloatVector taken =
              zero(SPECIES).blend(left, fromArray(SPECIES, source, at).eq(bestLeft));
          fromArray(SPECIES, out, at).add(taken).intoArray(out, at);
          left = left.sub(taken);
          taken = zero(SPECIES).blend(right, fromArray(SPECIES, source, at + LANES).eq(bestRight));
          fromArray(SPECIES, out, at + LANES).add(taken).intoArray(out, at + LANES);
          right = right.sub(taken);
        }
      }
    }
  }
}

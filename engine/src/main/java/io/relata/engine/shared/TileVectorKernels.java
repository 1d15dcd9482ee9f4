package io.relata.engine.shared;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/**
 * A {@linkplain Templates template}. Its constants say whether a tile is four rows of two vectors
 * or eight rows of one, and give the operands' widths, or 0 for any. Known widths spare nearly all
 * bounds checks. Only named variables stay in registers.
 */
final class TileVectorKernels implements Tiles {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final boolean PAIRED = Templates.constant(MethodHandles.lookup(), 0) == 2;
  private static final int INNER = Templates.constant(MethodHandles.lookup(), 1);
  private static final int WIDTH = Templates.constant(MethodHandles.lookup(), 2);
  private static final int HEIGHT = PAIRED ? 4 : 8;
  private static final int COLUMNS = PAIRED ? 2 * LANES : LANES;

  @Override
  public int height() {
    return HEIGHT;
  }

  @Override
  public void multiply(
      float[] a, float[] b, int rows, int inner, Sum sum, float @Nullable [] floor) {
    for (int column = 0; column < sum.width(); column += COLUMNS) {
      multiplyColumns(a, b, rows, inner, sum, floor, column);
    }
  }

  private static void multiplyColumns(
      float[] a,
      float[] b,
      int rows,
      int anyInner,
      Sum sum,
      float @Nullable [] floor,
      int anyColumn) {
    int inner = INNER > 0 ? INNER : anyInner;
    int width = WIDTH > 0 ? WIDTH : sum.width();
    int column = WIDTH == COLUMNS ? 0 : anyColumn;
    float[] start = sum.start();
    float[] out = sum.out();
    int stride = sum.stride();
    int side = PAIRED ? LANES : 4 * width; // From a left vector to its right one.
    int startSide = PAIRED ? LANES : 4 * stride;
    for (int row = 0; row < rows; row += HEIGHT) {
      int from = row * stride + column;
      FloatVector left0 = fromArray(SPECIES, start, from);
      FloatVector right0 = fromArray(SPECIES, start, from + startSide);
      FloatVector left1 = fromArray(SPECIES, start, from + stride);
      FloatVector right1 = fromArray(SPECIES, start, from + stride + startSide);
      FloatVector left2 = fromArray(SPECIES, start, from + 2 * stride);
      FloatVector right2 = fromArray(SPECIES, start, from + 2 * stride + startSide);
      FloatVector left3 = fromArray(SPECIES, start, from + 3 * stride);
      FloatVector right3 = fromArray(SPECIES, start, from + 3 * stride + startSide);
      for (int k = 0; k < inner; k++) {
        int at = row * inner + k;
        FloatVector left = fromArray(SPECIES, b, k * width + column);
        FloatVector right = PAIRED ? fromArray(SPECIES, b, k * width + column + LANES) : left;
        FloatVector factor = broadcast(SPECIES, a[at]);
        left0 = factor.fma(left, left0);
        right0 = (PAIRED ? factor : broadcast(SPECIES, a[at + 4 * inner])).fma(right, right0);
        factor = broadcast(SPECIES, a[at + inner]);
        left1 = factor.fma(left, left1);
        right1 = (PAIRED ? factor : broadcast(SPECIES, a[at + 5 * inner])).fma(right, right1);
        factor = broadcast(SPECIES, a[at + 2 * inner]);
        left2 = factor.fma(left, left2);
        right2 = (PAIRED ? factor : broadcast(SPECIES, a[at + 6 * inner])).fma(right, right2);
        factor = broadcast(SPECIES, a[at + 3 * inner]);
        left3 = factor.fma(left, left3);
        right3 = (PAIRED ? factor : broadcast(SPECIES, a[at + 7 * inner])).fma(right, right3);
      }
      int to = row * width + column;
      if (floor == null) {
        left0.intoArray(out, to);
        right0.intoArray(out, to + side);
        left1.intoArray(out, to + width);
        right1.intoArray(out, to + width + side);
        left2.intoArray(out, to + 2 * width);
        right2.intoArray(out, to + 2 * width + side);
        left3.intoArray(out, to + 3 * width);
        right3.intoArray(out, to + 3 * width + side);
      } else {
        FloatVector zero = zero(SPECIES);
        left0.blend(zero, left0.lt(zero)).add(fromArray(SPECIES, floor, to)).intoArray(out, to);
        right0
            .blend(zero, right0.lt(zero))
            .add(fromArray(SPECIES, floor, to + side))
            .intoArray(out, to + side);
        left1
            .blend(zero, left1.lt(zero))
            .add(fromArray(SPECIES, floor, to + width))
            .intoArray(out, to + width);
        right1
            .blend(zero, right1.lt(zero))
            .add(fromArray(SPECIES, floor, to + width + side))
            .intoArray(out, to + width + side);
        left2
            .blend(zero, left2.lt(zero))
            .add(fromArray(SPECIES, floor, to + 2 * width))
            .intoArray(out, to + 2 * width);
        right2
            .blend(zero, right2.lt(zero))
            .add(fromArray(SPECIES, floor, to + 2 * width + side))
            .intoArray(out, to + 2 * width + side);
        left3
            .blend(zero, left3.lt(zero))
            .add(fromArray(SPECIES, floor, to + 3 * width))
            .intoArray(out, to + 3 * width);
        right3
            .blend(zero, right3.lt(zero))
            .add(fromArray(SPECIES, floor, to + 3 * width + side))
            .intoArray(out, to + 3 * width + side);
      }
    }
  }

  @Override
  public void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width) {
    for (int column = 0; column < width; column += COLUMNS) {
      for (int k = 0; k + HEIGHT <= height; k += HEIGHT) {
        addOuterTile(a, b, out, rows, height, width, k, column);
      }
    }
  }

  private static void addOuterTile(
      float[] a, float[] b, float[] out, int rows, int anyHeight, int anyWidth, int k, int column) {
    int height = INNER > 0 ? INNER : anyHeight;
    int width = WIDTH > 0 ? WIDTH : anyWidth;
    int side = PAIRED ? LANES : 4 * width;
    int to = k * width + column;
    FloatVector left0 = fromArray(SPECIES, out, to);
    FloatVector right0 = fromArray(SPECIES, out, to + side);
    FloatVector left1 = fromArray(SPECIES, out, to + width);
    FloatVector right1 = fromArray(SPECIES, out, to + width + side);
    FloatVector left2 = fromArray(SPECIES, out, to + 2 * width);
    FloatVector right2 = fromArray(SPECIES, out, to + 2 * width + side);
    FloatVector left3 = fromArray(SPECIES, out, to + 3 * width);
    FloatVector right3 = fromArray(SPECIES, out, to + 3 * width + side);
    for (int row = 0; row < rows; row++) {
      int at = row * height + k;
      FloatVector left = fromArray(SPECIES, b, row * width + column);
      FloatVector right = PAIRED ? fromArray(SPECIES, b, row * width + column + LANES) : left;
      FloatVector factor = broadcast(SPECIES, a[at]);
      left0 = factor.fma(left, left0);
      right0 = (PAIRED ? factor : broadcast(SPECIES, a[at + 4])).fma(right, right0);
      factor = broadcast(SPECIES, a[at + 1]);
      left1 = factor.fma(left, left1);
      right1 = (PAIRED ? factor : broadcast(SPECIES, a[at + 5])).fma(right, right1);
      factor = broadcast(SPECIES, a[at + 2]);
      left2 = factor.fma(left, left2);
      right2 = (PAIRED ? factor : broadcast(SPECIES, a[at + 6])).fma(right, right2);
      factor = broadcast(SPECIES, a[at + 3]);
      left3 = factor.fma(left, left3);
      right3 = (PAIRED ? factor : broadcast(SPECIES, a[at + 7])).fma(right, right3);
    }
    left0.intoArray(out, to);
    right0.intoArray(out, to + side);
    left1.intoArray(out, to + width);
    right1.intoArray(out, to + width + side);
    left2.intoArray(out, to + 2 * width);
    right2.intoArray(out, to + 2 * width + side);
    left3.intoArray(out, to + 3 * width);
    right3.intoArray(out, to + 3 * width + side);
  }
}

package io.relata.engine.shared.kernels;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** A {@linkplain Templates template}, whose constants are those of an {@link OuterTiles.Shape}. */
final class OuterVectorKernels implements OuterTiles {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final boolean PAIRED = Templates.constant(MethodHandles.lookup(), 0) == 2;
  private static final int WIDTH = Templates.constant(MethodHandles.lookup(), 1);
  private static final int FULL_HEIGHT = Templates.constant(MethodHandles.lookup(), 2);
  private static final int HEIGHT = PAIRED ? 4 : 8;
  private static final int COLUMNS = PAIRED ? 2 * LANES : LANES;
  // Each tile reads the same rows, and so many stay in the cache.
  private static final int BLOCK = 256;

  @Override
  public void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width) {
    for (int first = 0; first < rows; first += BLOCK) {
      for (int column = 0; column < width; column += COLUMNS) {
        for (int k = 0; k + HEIGHT <= height; k += HEIGHT) {
          addOuterTile(a, b, out, first, Math.min(rows, first + BLOCK), height, width, k, column);
        }
      }
    }
  }

  private static void addOuterTile(
      float[] a,
      float[] b,
      float[] out,
      int first,
      int end,
      int anyHeight,
      int anyWidth,
      int k,
      int column) {

    int height = WIDTH > 0 ? FULL_HEIGHT : anyHeight;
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
    for (int row = first; row < end; row++) {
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

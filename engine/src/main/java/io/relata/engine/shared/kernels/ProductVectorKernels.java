package io.relata.engine.shared.kernels;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A {@linkplain Templates template}, whose constants are those of a {@link ProductTiles.Shape}.
 * Each one that is known spares bounds checks and branches. Only named variables stay in registers.
 *
 * <p>A tile does nothing but multiply: past some 70 calls of the Vector API in one method, HotSpot
 * sometimes gives up and boxes the last results.
 */
final class ProductVectorKernels implements ProductTiles {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final boolean PAIRED = Templates.constant(MethodHandles.lookup(), 0) == 2;
  private static final int WIDTH = Templates.constant(MethodHandles.lookup(), 1);
  private static final int INNER = Templates.constant(MethodHandles.lookup(), 2);
  private static final int STRIDE = Templates.constant(MethodHandles.lookup(), 3);
  private static final boolean GENERAL = WIDTH == 0;
  private static final int HEIGHT = PAIRED ? 4 : 8;
  private static final int COLUMNS = PAIRED ? 2 * LANES : LANES;

  @Override
  public void multiply(
      float[] a, float[] panel, int anyInner, Sum sum, int first, int end, int anyColumn) {
    int width = GENERAL ? sum.width() : WIDTH;
    int inner = GENERAL ? anyInner : INNER;
    int stride = GENERAL ? sum.stride() : STRIDE;
    int column = WIDTH == COLUMNS ? 0 : anyColumn;
    float[] start = sum.start();
    float[] out = sum.out();
    // From a left vector to its right one.
    int side = PAIRED ? LANES : 4 * width;
    int startSide = PAIRED ? LANES : 4 * stride;
    for (int row = first; row < end; row += HEIGHT) {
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
        FloatVector left = fromArray(SPECIES, panel, k * COLUMNS);
        FloatVector right = PAIRED ? fromArray(SPECIES, panel, k * COLUMNS + LANES) : left;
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
}

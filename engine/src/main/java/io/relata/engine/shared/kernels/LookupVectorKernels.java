package io.relata.engine.shared.kernels;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/**
 * A {@linkplain Templates template}, whose constants are the width of a row, the number of lookups,
 * and whether all sums start from the same row. It reads each row of a sum once, and has no branch
 * that depends on the links.
 */
final class LookupVectorKernels extends Kernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int WIDTH = Templates.constant(MethodHandles.lookup(), 0);
  private static final int COUNT = Templates.constant(MethodHandles.lookup(), 1);
  private static final boolean ONE_START = Templates.constant(MethodHandles.lookup(), 2) != 0;

  // As in the kernels that follow links.
  private static final boolean PAIRED = WIDTH % (2 * LANES) == 0;
  private static final int SIDE = PAIRED ? LANES : 0;
  private static final int COLUMNS = LANES + SIDE;

  @Override
  public void finish(Sum sum, Lookup[] lookups, float @Nullable [] floor, int first, int end) {
    for (int column = 0; column < WIDTH; column += COLUMNS) {
      finishColumns(sum, lookups, floor, first, end, column);
    }
  }

  private static void finishColumns(
      Sum sum, Lookup[] lookups, float @Nullable [] floor, int first, int end, int anyColumn) {
    int column = WIDTH == COLUMNS ? 0 : anyColumn;
    float[] start = sum.start();
    float[] out = sum.out();

    // Those past the count are earlier ones again, and are never read.
    Lookup one = lookups[0];
    Lookup two = lookups[1 % COUNT];
    Lookup three = lookups[2 % COUNT];
    Lookup four = lookups[3 % COUNT];
    for (int row = first; row < end; row++) {
      int at = one.rows()[row] * WIDTH + column;
      int from = ONE_START ? column : row * WIDTH + column;
      FloatVector left = fromArray(SPECIES, one.table(), at).add(fromArray(SPECIES, start, from));
      FloatVector right =
          fromArray(SPECIES, one.table(), at + SIDE).add(fromArray(SPECIES, start, from + SIDE));
      if (COUNT > 1) {
        at = two.rows()[row] * WIDTH + column;
        left = fromArray(SPECIES, two.table(), at).add(left);
        right = fromArray(SPECIES, two.table(), at + SIDE).add(right);
      }
      if (COUNT > 2) {
        at = three.rows()[row] * WIDTH + column;
        left = fromArray(SPECIES, three.table(), at).add(left);
        right = fromArray(SPECIES, three.table(), at + SIDE).add(right);
      }
      if (COUNT > 3) {
        at = four.rows()[row] * WIDTH + column;
        left = fromArray(SPECIES, four.table(), at).add(left);
        right = fromArray(SPECIES, four.table(), at + SIDE).add(right);
      }
      int to = row * WIDTH + column;
      if (floor == null) {
        left.intoArray(out, to);
        if (PAIRED) {
          right.intoArray(out, to + SIDE);
        }
      } else {
        // (|x| + x) / 2 is exact. A maximum or a mask would take twice the instructions.
        FloatVector half = broadcast(SPECIES, 0.5f);
        half.fma(left.abs().add(left), fromArray(SPECIES, floor, to)).intoArray(out, to);
        if (PAIRED) {
          half.fma(right.abs().add(right), fromArray(SPECIES, floor, to + SIDE))
              .intoArray(out, to + SIDE);
        }
      }
    }
  }
}

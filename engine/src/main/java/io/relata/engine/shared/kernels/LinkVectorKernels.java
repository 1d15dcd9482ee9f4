package io.relata.engine.shared.kernels;

import static java.util.Objects.requireNonNullElse;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A {@linkplain Templates template} of the kernels that follow links. Its constants are the width
 * of a row, whether the links have weights, and whether a sum starts from the same row for every
 * target. A link takes a few cycles, so each of these would show.
 *
 * <p>The loops over a target's links test with "!=": HotSpot would unroll a loop with "&lt;", which
 * costs more than it saves on so few.
 */
final class LinkVectorKernels extends Kernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Integer> BITS = SPECIES.withLanes(int.class);
  private static final int LANES = SPECIES.length();
  private static final int WIDTH = Templates.constant(MethodHandles.lookup(), 0);
  private static final boolean WEIGHTED = Templates.constant(MethodHandles.lookup(), 1) != 0;
  private static final boolean ONE_START = Templates.constant(MethodHandles.lookup(), 2) != 0;
  // Two vectors of a row at once halve the reading of links. Otherwise the right vector is the left
  // one again, and is never stored.
  private static final boolean PAIRED = WIDTH % (2 * LANES) == 0;
  private static final int SIDE = PAIRED ? LANES : 0;
  private static final int COLUMNS = LANES + SIDE;
  // Gathers begin here, so that what spills into the next row is overwritten.
  private static final int LAST = (WIDTH - 1) / COLUMNS * COLUMNS;
  private static final float[] NO_WEIGHTS = {};

  @Override
  public void gatherSum(Segments links, float[] source, Sum sum) {
    for (int column = LAST; column >= 0; column -= COLUMNS) {
      gather(links, source, sum.start(), sum.out(), column);
    }
  }

  private static void gather(
      Segments links, float[] source, float[] start, float[] out, int anyColumn) {
    int column = LAST == 0 ? 0 : anyColumn;
    int[] starts = links.starts;
    int[] sources = links.sources;
    float[] weights = requireNonNullElse(links.weights, NO_WEIGHTS);
    FloatVector firstLeft = fromArray(SPECIES, start, column);
    FloatVector firstRight = fromArray(SPECIES, start, column + SIDE);
    for (int target = 0, link = 0; target != links.targetCount; target++) {
      int to = target * WIDTH + column;
      FloatVector left = ONE_START ? firstLeft : fromArray(SPECIES, start, to);
      FloatVector right = ONE_START ? firstRight : fromArray(SPECIES, start, to + SIDE);
      for (int end = starts[target + 1]; link != end; link++) {
        int from = sources[link] * WIDTH + column;
        if (WEIGHTED) {
          FloatVector weight = broadcast(SPECIES, weights[link]);
          left = weight.fma(fromArray(SPECIES, source, from), left);
          right = weight.fma(fromArray(SPECIES, source, from + SIDE), right);
        } else {
          left = fromArray(SPECIES, source, from).add(left);
          right = fromArray(SPECIES, source, from + SIDE).add(right);
        }
      }
      left.intoArray(out, to);
      if (PAIRED) {
        right.intoArray(out, to + SIDE);
      }
    }
  }

  @Override
  public void scatterSum(Segments links, float[] gradients, float[] out, int width) {
    for (int column = 0; column < WIDTH; column += COLUMNS) {
      if (links.isOneEach()) {
        scatterRuns(links, gradients, out, column);
      } else {
        scatter(links, gradients, out, column);
      }
    }
  }

  private static void scatter(Segments links, float[] gradients, float[] out, int anyColumn) {
    int column = LAST == 0 ? 0 : anyColumn;
    int[] starts = links.starts;
    int[] sources = links.sources;
    float[] weights = requireNonNullElse(links.weights, NO_WEIGHTS);
    for (int target = 0, link = 0; target != links.targetCount; target++) {
      FloatVector left = fromArray(SPECIES, gradients, target * WIDTH + column);
      FloatVector right = fromArray(SPECIES, gradients, target * WIDTH + column + SIDE);
      for (int end = starts[target + 1]; link != end; link++) {
        int to = sources[link] * WIDTH + column;
        FloatVector weight = broadcast(SPECIES, WEIGHTED ? weights[link] : 1);
        weight.fma(left, fromArray(SPECIES, out, to)).intoArray(out, to);
        if (PAIRED) {
          weight.fma(right, fromArray(SPECIES, out, to + SIDE)).intoArray(out, to + SIDE);
        }
      }
    }
  }

  /** Neighbours often have the same source, and its sum would wait for each store. */
  private static void scatterRuns(Segments links, float[] gradients, float[] out, int anyColumn) {
    int column = LAST == 0 ? 0 : anyColumn;
    int[] sources = links.sources;
    for (int target = 0, count = links.targetCount; target != count; ) {
      int source = sources[target];
      int to = source * WIDTH + column;
      FloatVector left = fromArray(SPECIES, out, to);
      FloatVector right = fromArray(SPECIES, out, to + SIDE);
      do {
        left = fromArray(SPECIES, gradients, target * WIDTH + column).add(left);
        right = fromArray(SPECIES, gradients, target * WIDTH + column + SIDE).add(right);
      } while (++target != count && sources[target] == source);
      left.intoArray(out, to);
      if (PAIRED) {
        right.intoArray(out, to + SIDE);
      }
    }
  }

  @Override
  public void gatherMax(Segments links, float[] source, float[] out, int width) {
    for (int column = LAST; column >= 0; column -= COLUMNS) {
      gatherMaxColumns(links, source, out, column);
    }
  }

  private static void gatherMaxColumns(Segments links, float[] source, float[] out, int anyColumn) {
    int column = LAST == 0 ? 0 : anyColumn;
    int[] starts = links.starts;
    int[] sources = links.sources;
    for (int target = 0, link = 0; target != links.targetCount; target++) {
      int to = target * WIDTH + column;
      int end = starts[target + 1];
      if (link == end) {
        zero(SPECIES).intoArray(out, to);
        zero(SPECIES).intoArray(out, to + SIDE);
        continue;
      }
      IntVector left = IntVector.broadcast(BITS, Integer.MIN_VALUE);
      IntVector right = left;
      for (; link != end; link++) {
        int from = sources[link] * WIDTH + column;
        left = ordered(fromArray(SPECIES, source, from).reinterpretAsInts()).max(left);
        right = ordered(fromArray(SPECIES, source, from + SIDE).reinterpretAsInts()).max(right);
      }
      ordered(left).reinterpretAsFloats().intoArray(out, to);
      if (PAIRED) {
        ordered(right).reinterpretAsFloats().intoArray(out, to + SIDE);
      }
    }
  }

  /**
   * Between a float's bits and an integer that sorts as the float does, either way. The maximum of
   * integers is one instruction, and that of floats a chain of them.
   */
  private static IntVector ordered(IntVector bits) {
    return IntVector.zero(BITS).or(bits).lanewise(ASHR, 31).lanewise(LSHR, 1).lanewise(XOR, bits);
  }

  @Override
  public void keepWhereAbove(
      float[] values,
      float[] base,
      float[] gradients,
      float[] out,
      float[] sums,
      int rows,
      int width) {
    for (int column = 0; column < WIDTH; column += COLUMNS) {
      keepColumns(values, base, gradients, out, sums, rows, column);
    }
  }

  private static void keepColumns(
      float[] values,
      float[] base,
      float[] gradients,
      float[] out,
      float[] sums,
      int rows,
      int anyColumn) {
    int column = LAST == 0 ? 0 : anyColumn;
    FloatVector left = fromArray(SPECIES, sums, column);
    FloatVector right = fromArray(SPECIES, sums, column + SIDE);
    for (int at = column; at < rows * WIDTH; at += WIDTH) {
      FloatVector kept =
          kept(
              fromArray(SPECIES, base, at).sub(fromArray(SPECIES, values, at)),
              fromArray(SPECIES, gradients, at));
      kept.intoArray(out, at);
      left = kept.add(left);
      if (PAIRED) {
        int next = at + SIDE;
        kept =
            kept(
                fromArray(SPECIES, base, next).sub(fromArray(SPECIES, values, next)),
                fromArray(SPECIES, gradients, next));
        kept.intoArray(out, next);
        right = kept.add(right);
      }
    }
    left.intoArray(sums, column);
    if (PAIRED) {
      right.intoArray(sums, column + SIDE);
    }
  }

  /** The gradients where a difference is negative. */
  private static FloatVector kept(FloatVector difference, FloatVector gradients) {
    return difference
        .reinterpretAsInts()
        .lanewise(ASHR, 31)
        .and(gradients.reinterpretAsInts())
        .reinterpretAsFloats();
  }

  @Override
  public void scatterToMax(
      Segments links, float[] source, float[] maxima, float[] gradients, float[] out, int width) {
    for (int column = 0; column < WIDTH; column += COLUMNS) {
      scatterToMaxColumns(links, source, maxima, gradients, out, column);
    }
  }

  private static void scatterToMaxColumns(
      Segments links,
      float[] source,
      float[] maxima,
      float[] gradients,
      float[] out,
      int anyColumn) {
    int column = LAST == 0 ? 0 : anyColumn;
    int[] starts = links.starts;
    int[] sources = links.sources;
    for (int target = 0, link = 0; target != links.targetCount; target++) {
      int from = target * WIDTH + column;
      FloatVector bestLeft = fromArray(SPECIES, maxima, from);
      FloatVector bestRight = fromArray(SPECIES, maxima, from + SIDE);
      FloatVector left = fromArray(SPECIES, gradients, from);
      FloatVector right = fromArray(SPECIES, gradients, from + SIDE);
      for (int end = starts[target + 1]; link != end; link++) {
        int at = sources[link] * WIDTH + column;
        FloatVector taken = zero(SPECIES).blend(left, fromArray(SPECIES, source, at).eq(bestLeft));
        fromArray(SPECIES, out, at).add(taken).intoArray(out, at);
        left = left.sub(taken);
        if (PAIRED) {
          taken = zero(SPECIES).blend(right, fromArray(SPECIES, source, at + SIDE).eq(bestRight));
          fromArray(SPECIES, out, at + SIDE).add(taken).intoArray(out, at + SIDE);
          right = right.sub(taken);
        }
      }
    }
  }
}

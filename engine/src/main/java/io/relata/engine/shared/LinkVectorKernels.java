package io.relata.engine.shared;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * A {@linkplain Templates template} of the kernels that follow links. Its constant says whether
 * they take one vector of a row at once, or two, which halves the reading of links.
 *
 * <p>The loops over a target's links test with "!=": HotSpot would unroll a loop with "&lt;", which
 * costs more than it saves on so few.
 */
final class LinkVectorKernels extends Kernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final boolean PAIRED = Templates.constant(MethodHandles.lookup(), 0) == 2;
  // Unless they are paired, the right vector is the left one again, and is never stored.
  private static final int SIDE = PAIRED ? LANES : 0;
  private static final int COLUMNS = LANES + SIDE;

  @Override
  void gatherSum(Segments links, float[] source, Sum sum) {
    for (int column = 0; column < sum.width(); column += COLUMNS) {
      if (links.weights == null) {
        gatherPlain(links, source, sum, column);
      } else {
        gatherWeighted(links, links.weights, source, sum, column);
      }
    }
  }

  private static void gatherPlain(Segments links, float[] source, Sum sum, int column) {
    int[] starts = links.starts;
    int[] sources = links.sources;
    float[] start = sum.start();
    float[] out = sum.out();
    int width = sum.width();
    int stride = sum.stride();
    for (int target = 0, link = 0; target != links.targetCount; target++) {
      FloatVector left = fromArray(SPECIES, start, target * stride + column);
      FloatVector right = fromArray(SPECIES, start, target * stride + column + SIDE);
      for (int end = starts[target + 1]; link != end; link++) {
        int from = sources[link] * width + column;
        left = left.add(fromArray(SPECIES, source, from));
        right = right.add(fromArray(SPECIES, source, from + SIDE));
      }
      left.intoArray(out, target * width + column);
      if (PAIRED) {
        right.intoArray(out, target * width + column + SIDE);
      }
    }
  }

  private static void gatherWeighted(
      Segments links, float[] weights, float[] source, Sum sum, int column) {
    int[] starts = links.starts;
    int[] sources = links.sources;
    float[] start = sum.start();
    float[] out = sum.out();
    int width = sum.width();
    int stride = sum.stride();
    for (int target = 0, link = 0; target != links.targetCount; target++) {
      FloatVector left = fromArray(SPECIES, start, target * stride + column);
      FloatVector right = fromArray(SPECIES, start, target * stride + column + SIDE);
      for (int end = starts[target + 1]; link != end; link++) {
        int from = sources[link] * width + column;
        FloatVector weight = broadcast(SPECIES, weights[link]);
        left = weight.fma(fromArray(SPECIES, source, from), left);
        right = weight.fma(fromArray(SPECIES, source, from + SIDE), right);
      }
      left.intoArray(out, target * width + column);
      if (PAIRED) {
        right.intoArray(out, target * width + column + SIDE);
      }
    }
  }

  @Override
  void scatterSum(Segments links, float[] slopes, float[] out, int width) {
    for (int column = 0; column < width; column += COLUMNS) {
      scatter(links, slopes, out, width, column);
    }
  }

  private static void scatter(Segments links, float[] slopes, float[] out, int width, int column) {
    int[] starts = links.starts;
    int[] sources = links.sources;
    float[] weights = links.weights;
    for (int target = 0, link = 0; target != links.targetCount; target++) {
      FloatVector left = fromArray(SPECIES, slopes, target * width + column);
      FloatVector right = fromArray(SPECIES, slopes, target * width + column + SIDE);
      for (int end = starts[target + 1]; link != end; link++) {
        int to = sources[link] * width + column;
        FloatVector weight = broadcast(SPECIES, weights == null ? 1 : weights[link]);
        weight.fma(left, fromArray(SPECIES, out, to)).intoArray(out, to);
        if (PAIRED) {
          weight.fma(right, fromArray(SPECIES, out, to + SIDE)).intoArray(out, to + SIDE);
        }
      }
    }
  }

  @Override
  void gatherMax(Segments links, float[] source, float[] out, int width) {
    for (int column = 0; column < width; column += COLUMNS) {
      for (int target = 0, link = 0, to = column;
          target != links.targetCount;
          target++, to += width) {
        int end = links.starts[target + 1];
        if (link == end) {
          zero(SPECIES).intoArray(out, to);
          zero(SPECIES).intoArray(out, to + SIDE);
          continue;
        }
        int from = links.sources[link++] * width + column;
        FloatVector left = fromArray(SPECIES, source, from);
        FloatVector right = fromArray(SPECIES, source, from + SIDE);
        for (; link != end; link++) {
          from = links.sources[link] * width + column;
          FloatVector nextLeft = fromArray(SPECIES, source, from);
          FloatVector nextRight = fromArray(SPECIES, source, from + SIDE);
          left = left.blend(nextLeft, left.lt(nextLeft));
          right = right.blend(nextRight, right.lt(nextRight));
        }
        left.intoArray(out, to);
        if (PAIRED) {
          right.intoArray(out, to + SIDE);
        }
      }
    }
  }

  @Override
  void scatterToMax(
      Segments links, float[] source, float[] maxima, float[] slopes, float[] out, int width) {
    for (int column = 0; column < width; column += COLUMNS) {
      for (int target = 0, link = 0, from = column;
          target != links.targetCount;
          target++, from += width) {
        FloatVector bestLeft = fromArray(SPECIES, maxima, from);
        FloatVector bestRight = fromArray(SPECIES, maxima, from + SIDE);
        FloatVector left = fromArray(SPECIES, slopes, from);
        FloatVector right = fromArray(SPECIES, slopes, from + SIDE);
        for (int end = links.starts[target + 1]; link != end; link++) {
          int at = links.sources[link] * width + column;
          FloatVector taken =
              zero(SPECIES).blend(left, fromArray(SPECIES, source, at).eq(bestLeft));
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
}

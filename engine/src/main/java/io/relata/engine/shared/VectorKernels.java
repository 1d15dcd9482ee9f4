package io.relata.engine.shared;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API, for widths that are a multiple of the vector length. Products work
 * on 16 rows of a matrix that stay in registers, which only named variables do.
 */
class VectorKernels extends Kernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int PANEL = 16;

  @Override
  int lanes() {
    return LANES;
  }

  @Override
  void multiplyAdd(float[] a, float[] b, float[] out, int rows, int inner, int width, boolean add) {
    if (width % LANES != 0 || inner == 0) {
      super.multiplyAdd(a, b, out, rows, inner, width, add);
      return;
    }
    for (int column = 0; column < width; column += LANES) {
      int k = 0;
      for (; k + PANEL <= inner; k += PANEL) {
        multiplyPanel(a, b, out, rows, inner, width, k, column, add || k > 0);
      }
      for (; k < inner; k++) {
        FloatVector factor = fromArray(SPECIES, b, k * width + column);
        for (int row = 0; row < rows; row++) {
          step(a, row * inner + k, factor, start(out, row * width + column, add || k > 0))
              .intoArray(out, row * width + column);
        }
      }
    }
  }

  private static void multiplyPanel(
      float[] a,
      float[] b,
      float[] out,
      int rows,
      int inner,
      int width,
      int k,
      int column,
      boolean add) {
    FloatVector b0 = fromArray(SPECIES, b, (k) * width + column);
    FloatVector b1 = fromArray(SPECIES, b, (k + 1) * width + column);
    FloatVector b2 = fromArray(SPECIES, b, (k + 2) * width + column);
    FloatVector b3 = fromArray(SPECIES, b, (k + 3) * width + column);
    FloatVector b4 = fromArray(SPECIES, b, (k + 4) * width + column);
    FloatVector b5 = fromArray(SPECIES, b, (k + 5) * width + column);
    FloatVector b6 = fromArray(SPECIES, b, (k + 6) * width + column);
    FloatVector b7 = fromArray(SPECIES, b, (k + 7) * width + column);
    FloatVector b8 = fromArray(SPECIES, b, (k + 8) * width + column);
    FloatVector b9 = fromArray(SPECIES, b, (k + 9) * width + column);
    FloatVector b10 = fromArray(SPECIES, b, (k + 10) * width + column);
    FloatVector b11 = fromArray(SPECIES, b, (k + 11) * width + column);
    FloatVector b12 = fromArray(SPECIES, b, (k + 12) * width + column);
    FloatVector b13 = fromArray(SPECIES, b, (k + 13) * width + column);
    FloatVector b14 = fromArray(SPECIES, b, (k + 14) * width + column);
    FloatVector b15 = fromArray(SPECIES, b, (k + 15) * width + column);
    for (int row = 0, at = k, to = column; row < rows; row++, at += inner, to += width) {
      // Two chains, so that each waits for the other's latency.
      FloatVector even = add ? fromArray(SPECIES, out, to) : zero(SPECIES);
      FloatVector odd = b15.mul(a[at + 15]);
      even = broadcast(SPECIES, a[at]).fma(b0, even);
      odd = broadcast(SPECIES, a[at + 1]).fma(b1, odd);
      even = broadcast(SPECIES, a[at + 2]).fma(b2, even);
      odd = broadcast(SPECIES, a[at + 3]).fma(b3, odd);
      even = broadcast(SPECIES, a[at + 4]).fma(b4, even);
      odd = broadcast(SPECIES, a[at + 5]).fma(b5, odd);
      even = broadcast(SPECIES, a[at + 6]).fma(b6, even);
      odd = broadcast(SPECIES, a[at + 7]).fma(b7, odd);
      even = broadcast(SPECIES, a[at + 8]).fma(b8, even);
      odd = broadcast(SPECIES, a[at + 9]).fma(b9, odd);
      even = broadcast(SPECIES, a[at + 10]).fma(b10, even);
      odd = broadcast(SPECIES, a[at + 11]).fma(b11, odd);
      even = broadcast(SPECIES, a[at + 12]).fma(b12, even);
      odd = broadcast(SPECIES, a[at + 13]).fma(b13, odd);
      even = broadcast(SPECIES, a[at + 14]).fma(b14, even);
      even.add(odd).intoArray(out, to);
    }
  }

  @Override
  void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width) {
    if (width % LANES != 0) {
      super.addOuterProducts(a, b, out, rows, height, width);
      return;
    }
    for (int column = 0; column < width; column += LANES) {
      int k = 0;
      for (; k + PANEL <= height; k += PANEL) {
        addOuterPanel(a, b, out, rows, height, width, k, column);
      }
      for (; k < height; k++) {
        FloatVector sum = fromArray(SPECIES, out, k * width + column);
        for (int row = 0; row < rows; row++) {
          sum = step(a, row * height + k, fromArray(SPECIES, b, row * width + column), sum);
        }
        sum.intoArray(out, k * width + column);
      }
    }
  }

  private static void addOuterPanel(
      float[] a, float[] b, float[] out, int rows, int height, int width, int k, int column) {
    FloatVector s0 = fromArray(SPECIES, out, (k) * width + column);
    FloatVector s1 = fromArray(SPECIES, out, (k + 1) * width + column);
    FloatVector s2 = fromArray(SPECIES, out, (k + 2) * width + column);
    FloatVector s3 = fromArray(SPECIES, out, (k + 3) * width + column);
    FloatVector s4 = fromArray(SPECIES, out, (k + 4) * width + column);
    FloatVector s5 = fromArray(SPECIES, out, (k + 5) * width + column);
    FloatVector s6 = fromArray(SPECIES, out, (k + 6) * width + column);
    FloatVector s7 = fromArray(SPECIES, out, (k + 7) * width + column);
    FloatVector s8 = fromArray(SPECIES, out, (k + 8) * width + column);
    FloatVector s9 = fromArray(SPECIES, out, (k + 9) * width + column);
    FloatVector s10 = fromArray(SPECIES, out, (k + 10) * width + column);
    FloatVector s11 = fromArray(SPECIES, out, (k + 11) * width + column);
    FloatVector s12 = fromArray(SPECIES, out, (k + 12) * width + column);
    FloatVector s13 = fromArray(SPECIES, out, (k + 13) * width + column);
    FloatVector s14 = fromArray(SPECIES, out, (k + 14) * width + column);
    FloatVector s15 = fromArray(SPECIES, out, (k + 15) * width + column);
    for (int row = 0, at = k, from = column; row < rows; row++, at += height, from += width) {
      FloatVector factor = fromArray(SPECIES, b, from);
      s15 = broadcast(SPECIES, a[at + 15]).fma(factor, s15);
      s0 = broadcast(SPECIES, a[at]).fma(factor, s0);
      s1 = broadcast(SPECIES, a[at + 1]).fma(factor, s1);
      s2 = broadcast(SPECIES, a[at + 2]).fma(factor, s2);
      s3 = broadcast(SPECIES, a[at + 3]).fma(factor, s3);
      s4 = broadcast(SPECIES, a[at + 4]).fma(factor, s4);
      s5 = broadcast(SPECIES, a[at + 5]).fma(factor, s5);
      s6 = broadcast(SPECIES, a[at + 6]).fma(factor, s6);
      s7 = broadcast(SPECIES, a[at + 7]).fma(factor, s7);
      s8 = broadcast(SPECIES, a[at + 8]).fma(factor, s8);
      s9 = broadcast(SPECIES, a[at + 9]).fma(factor, s9);
      s10 = broadcast(SPECIES, a[at + 10]).fma(factor, s10);
      s11 = broadcast(SPECIES, a[at + 11]).fma(factor, s11);
      s12 = broadcast(SPECIES, a[at + 12]).fma(factor, s12);
      s13 = broadcast(SPECIES, a[at + 13]).fma(factor, s13);
      s14 = broadcast(SPECIES, a[at + 14]).fma(factor, s14);
    }
    s0.intoArray(out, (k) * width + column);
    s1.intoArray(out, (k + 1) * width + column);
    s2.intoArray(out, (k + 2) * width + column);
    s3.intoArray(out, (k + 3) * width + column);
    s4.intoArray(out, (k + 4) * width + column);
    s5.intoArray(out, (k + 5) * width + column);
    s6.intoArray(out, (k + 6) * width + column);
    s7.intoArray(out, (k + 7) * width + column);
    s8.intoArray(out, (k + 8) * width + column);
    s9.intoArray(out, (k + 9) * width + column);
    s10.intoArray(out, (k + 10) * width + column);
    s11.intoArray(out, (k + 11) * width + column);
    s12.intoArray(out, (k + 12) * width + column);
    s13.intoArray(out, (k + 13) * width + column);
    s14.intoArray(out, (k + 14) * width + column);
    s15.intoArray(out, (k + 15) * width + column);
  }

  @Override
  void gatherSum(Segments links, float[] source, float[] out, int width, boolean add) {
    if (width % LANES != 0) {
      super.gatherSum(links, source, out, width, add);
      return;
    }

    int[] starts = links.starts;
    int[] sources = links.sources;
    float[] weights = links.weights;
    for (int column = 0; column < width; column += LANES) {
      if (weights != null) {
        gatherWeighted(links, weights, source, out, width, column, add);
        continue;
      }
      for (int target = 0, link = 0; target < links.targetCount; target++) {
        FloatVector sum = add ? fromArray(SPECIES, out, target * width + column) : zero(SPECIES);
        // Not "<": HotSpot would unroll this loop, which costs more than it saves on so few links.
        for (int end = starts[target + 1]; link != end; link++) {
          sum = sum.add(fromArray(SPECIES, source, sources[link] * width + column));
        }
        sum.intoArray(out, target * width + column);
      }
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
    for (int target = 0, link = 0; target < links.targetCount; target++) {
      FloatVector sum = add ? fromArray(SPECIES, out, target * width + column) : zero(SPECIES);
      for (int end = links.starts[target + 1]; link != end; link++) {
        sum =
            broadcast(SPECIES, weights[link])
                .fma(fromArray(SPECIES, source, links.sources[link] * width + column), sum);
      }
      sum.intoArray(out, target * width + column);
    }
  }

  @Override
  void gatherMax(Segments links, float[] source, float[] out, int width) {
    if (width % LANES != 0) {
      super.gatherMax(links, source, out, width);
      return;
    }
    for (int column = 0; column < width; column += LANES) {
      for (int target = 0; target < links.targetCount; target++) {
        int link = links.starts[target];
        int end = links.starts[target + 1];
        FloatVector best =
            link == end
                ? zero(SPECIES)
                : fromArray(SPECIES, source, links.sources[link++] * width + column);
        for (; link != end; link++) {
          FloatVector next = fromArray(SPECIES, source, links.sources[link] * width + column);
          best = best.blend(next, best.lt(next));
        }
        best.intoArray(out, target * width + column);
      }
    }
  }

  @Override
  void scatterToMax(
      Segments links, float[] source, float[] maxima, float[] slopes, float[] out, int width) {
    if (width % LANES != 0) {
      super.scatterToMax(links, source, maxima, slopes, out, width);
      return;
    }
    for (int column = 0; column < width; column += LANES) {
      for (int target = 0, link = 0; target < links.targetCount; target++) {
        FloatVector best = fromArray(SPECIES, maxima, target * width + column);
        FloatVector left = fromArray(SPECIES, slopes, target * width + column);
        for (int end = links.starts[target + 1]; link != end; link++) {
          int at = links.sources[link] * width + column;
          FloatVector taken = zero(SPECIES).blend(left, fromArray(SPECIES, source, at).eq(best));
          fromArray(SPECIES, out, at).add(taken).intoArray(out, at);
          left = left.sub(taken);
        }
      }
    }
  }

  @Override
  void repeatRow(float[] row, float[] out, int rows, int width, boolean add) {
    if (width % LANES != 0) {
      super.repeatRow(row, out, rows, width, add);
      return;
    }
    for (int column = 0; column < width; column += LANES) {
      FloatVector values = fromArray(SPECIES, row, column);
      for (int at = column; at < rows * width; at += width) {
        (add ? values.add(fromArray(SPECIES, out, at)) : values).intoArray(out, at);
      }
    }
  }

  @Override
  void addRows(float[] source, float[] out, int rows, int width) {
    if (width % LANES != 0) {
      super.addRows(source, out, rows, width);
      return;
    }
    for (int column = 0; column < width; column += LANES) {
      FloatVector sum = fromArray(SPECIES, out, column);
      for (int at = column; at < rows * width; at += width) {
        sum = sum.add(fromArray(SPECIES, source, at));
      }
      sum.intoArray(out, column);
    }
  }

  @Override
  void addAt(float[] source, float[] out, int offset, int size) {
    if (size % LANES != 0) {
      super.addAt(source, out, offset, size);
      return;
    }
    for (int at = 0; at < size; at += LANES) {
      fromArray(SPECIES, out, offset + at)
          .add(fromArray(SPECIES, source, at))
          .intoArray(out, offset + at);
    }
  }

  // The rest run past the end, into the slack that every buffer has.

  @Override
  void add(float[] source, float[] out, int size) {
    for (int at = 0; at < size; at += LANES) {
      fromArray(SPECIES, out, at).add(fromArray(SPECIES, source, at)).intoArray(out, at);
    }
  }

  @Override
  void rectifyOnto(float[] base, float[] out, int size) {
    for (int at = 0; at < size; at += LANES) {
      FloatVector value = fromArray(SPECIES, out, at);
      value
          .blend(zero(SPECIES), value.lt(zero(SPECIES)))
          .add(fromArray(SPECIES, base, at))
          .intoArray(out, at);
    }
  }

  @Override
  void keepWhereAbove(float[] values, float[] base, float[] slopes, float[] out, int size) {
    for (int at = 0; at < size; at += LANES) {
      zero(SPECIES)
          .blend(
              fromArray(SPECIES, slopes, at),
              fromArray(SPECIES, base, at).lt(fromArray(SPECIES, values, at)))
          .intoArray(out, at);
    }
  }

  private static FloatVector start(float[] out, int at, boolean add) {
    return add ? fromArray(SPECIES, out, at) : zero(SPECIES);
  }

  private static FloatVector step(float[] a, int at, FloatVector factor, FloatVector sum) {
    return broadcast(SPECIES, a[at]).fma(factor, sum);
  }
}

package io.relata.engine.shared.kernels;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;

import jdk.incubator.vector.FloatVector;
import org.jspecify.annotations.Nullable;

/** The kernels on the Vector API, for widths that are a multiple of the vector length. */
final class VectorKernels extends MatrixVectorKernels {
  private static final int WIDEST = 4096;
  private static final int WEIGHTED = Lookup.MOST_AT_ONCE + 1;
  private static final int KINDS = WEIGHTED + 1;

  // By width. Two threads may each make one, and either will do.
  private final Kernels[][] copies = new Kernels[WIDEST + 1][];

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void finish(Sum sum, Lookup[] lookups, float @Nullable [] floor, int first, int end) {
    if (lookups.length == 0 || sum.width() % LANES != 0) {
      super.finish(sum, lookups, floor, first, end);
    } else {
      copyFor(sum.width(), lookups.length, sum.stride() == 0)
          .finish(sum, lookups, floor, first, end);
    }
  }

  /** A kernel that reads no row of its result may spill into the next, and so suits any width. */
  private Kernels forLinks(int width, boolean weighted, boolean oneStart) {
    return oneStart || width % LANES == 0
        ? copyFor(width, weighted ? WEIGHTED : 0, oneStart)
        : PLAIN;
  }

  /** The kind is a number of lookups, or else one of links. */
  private Kernels copyFor(int width, int kind, boolean oneStart) {
    if (width == 0 || width > WIDEST) {
      return PLAIN;
    }
    Kernels[] known = copies[width];
    if (known == null) {
      known = new Kernels[2 * KINDS];
      copies[width] = known;
    }
    int start = oneStart ? 1 : 0;
    Kernels copy = known[2 * kind + start];
    if (copy == null) {
      String template = kind == 0 || kind == WEIGHTED ? "LinkVectorKernels" : "LookupVectorKernels";
      copy = Templates.copy(template, Kernels.class, width, kind, start);
      known[2 * kind + start] = copy;
    }
    return copy;
  }

  @Override
  public void gatherSum(Segments links, float[] source, Sum sum) {
    forLinks(sum.width(), links.isWeighted(), sum.stride() == 0).gatherSum(links, source, sum);
  }

  @Override
  public void scatterSum(Segments links, float[] gradients, float[] out, int width) {
    forLinks(width, links.isWeighted(), false).scatterSum(links, gradients, out, width);
  }

  @Override
  public void gatherMax(Segments links, float[] source, float[] out, int width) {
    forLinks(width, false, true).gatherMax(links, source, out, width);
  }

  @Override
  public void scatterToMax(
      Segments links, float[] source, float[] maxima, float[] gradients, float[] out, int width) {
    forLinks(width, false, false).scatterToMax(links, source, maxima, gradients, out, width);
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
    forLinks(width, false, false).keepWhereAbove(values, base, gradients, out, sums, rows, width);
  }

  @Override
  public void move(Patch from, Patch to, int rows, int width, boolean adds) {
    if (width < LANES && from.columnStride() == 0 && to.rowStride() == width && !adds) {
      // Each vector spills into the rows that are written next.
      for (int row = 0, i = from.first(); row != rows; row++, i += from.rowStride()) {
        broadcast(SPECIES, from.values()[i]).intoArray(to.values(), to.first() + row * width);
      }
    } else if (width % LANES != 0 || from.columnStride() > 1 || to.columnStride() > 1) {
      super.move(from, to, rows, width, adds);
    } else if (to.columnStride() == 0) {
      addRowSums(from, to, rows, width);
    } else {
      moveRows(from, to, rows, width, adds);
    }
  }

  private static void moveRows(Patch from, Patch to, int rows, int width, boolean adds) {
    float[] in = from.values();
    float[] out = to.values();
    boolean repeats = from.columnStride() == 0;
    for (int row = 0, i = from.first(), o = to.first();
        row != rows;
        row++, i += from.rowStride(), o += to.rowStride()) {
      for (int column = 0; column != width; column += LANES) {
        // A vector that may come from either of two branches would be boxed.
        if (repeats && adds) {
          fromArray(SPECIES, out, o + column)
              .add(broadcast(SPECIES, in[i]))
              .intoArray(out, o + column);
        } else if (repeats) {
          broadcast(SPECIES, in[i]).intoArray(out, o + column);
        } else if (adds) {
          fromArray(SPECIES, out, o + column)
              .add(fromArray(SPECIES, in, i + column))
              .intoArray(out, o + column);
        } else {
          fromArray(SPECIES, in, i + column).intoArray(out, o + column);
        }
      }
    }
  }

  /** The lanes are added by hand, since the order of the API's own sum may change in a run. */
  private static void addRowSums(Patch from, Patch to, int rows, int width) {
    float[] lanes = new float[LANES];
    for (int row = 0, i = from.first(); row != rows; row++, i += from.rowStride()) {
      FloatVector sums = zero(SPECIES);
      for (int column = 0; column != width; column += LANES) {
        sums = sums.add(fromArray(SPECIES, from.values(), i + column));
      }
      sums.intoArray(lanes, 0);
      float sum = 0;
      for (float lane : lanes) {
        sum += lane;
      }
      to.values()[to.first() + row * to.rowStride()] += sum;
    }
  }

  @Override
  public void combine(
      Arithmetic operator, float[] left, Patch right, float[] out, int first, int rows, int width) {
    if (width % LANES != 0 || right.columnStride() > 1) {
      super.combine(operator, left, right, out, first, rows, width);
      return;
    }
    float[] values = right.values();
    boolean repeats = right.columnStride() == 0;
    float sign = operator == Arithmetic.ADD ? 1 : -1;
    for (int row = 0, i = right.first(), at = first; row != rows; row++, i += right.rowStride()) {
      for (int column = 0; column != width; column += LANES, at += LANES) {
        FloatVector own = fromArray(SPECIES, left, at);
        if (operator == Arithmetic.MULTIPLY && repeats) {
          own.mul(broadcast(SPECIES, values[i])).intoArray(out, at);
        } else if (operator == Arithmetic.MULTIPLY) {
          own.mul(fromArray(SPECIES, values, i + column)).intoArray(out, at);
        } else if (operator == Arithmetic.DIVIDE && repeats) {
          own.div(broadcast(SPECIES, values[i])).intoArray(out, at);
        } else if (operator == Arithmetic.DIVIDE) {
          own.div(fromArray(SPECIES, values, i + column)).intoArray(out, at);
        } else if (repeats) {
          own.add(broadcast(SPECIES, sign * values[i])).intoArray(out, at);
        } else {
          broadcast(SPECIES, sign)
              .fma(fromArray(SPECIES, values, i + column), own)
              .intoArray(out, at);
        }
      }
    }
  }

  @Override
  public void addRow(float[] row, int rows, Sum sum) {
    int width = sum.width();
    if (width % LANES != 0) {
      super.addRow(row, rows, sum);
      return;
    }
    for (int column = 0; column < width; column += LANES) {
      FloatVector values = fromArray(SPECIES, row, column);
      for (int i = 0; i < rows; i++) {
        values
            .add(fromArray(SPECIES, sum.start(), i * sum.stride() + column))
            .intoArray(sum.out(), i * width + column);
      }
    }
  }

  @Override
  public void addRows(float[] source, float[] out, int rows, int width) {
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
  public void addAt(float[] source, float[] out, int offset, int size) {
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
  public void add(float[] one, float[] other, float[] out, int size) {
    for (int at = 0; at < size; at += LANES) {
      fromArray(SPECIES, one, at).add(fromArray(SPECIES, other, at)).intoArray(out, at);
    }
  }

  @Override
  void rectifyOnto(float[] base, float[] out, int first, int end) {
    for (int at = first; at < end; at += LANES) {
      FloatVector value = fromArray(SPECIES, out, at);
      value
          .blend(zero(SPECIES), value.lt(zero(SPECIES)))
          .add(fromArray(SPECIES, base, at))
          .intoArray(out, at);
    }
  }

  @Override
  public void leakWhereNotPositive(float[] values, float leak, float[] gradients, int size) {
    for (int at = 0; at < size; at += LANES) {
      broadcast(SPECIES, leak)
          .blend(broadcast(SPECIES, 1), zero(SPECIES).lt(fromArray(SPECIES, values, at)))
          .mul(fromArray(SPECIES, gradients, at))
          .intoArray(gradients, at);
    }
  }

  @Override
  public void keepWhereAbove(
      float[] values, float[] base, float[] gradients, float[] out, int size) {
    for (int at = 0; at < size; at += LANES) {
      zero(SPECIES)
          .blend(
              fromArray(SPECIES, gradients, at),
              fromArray(SPECIES, base, at).lt(fromArray(SPECIES, values, at)))
          .intoArray(out, at);
    }
  }
}

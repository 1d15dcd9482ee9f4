package io.relata.engine.shared.kernels;

import org.jspecify.annotations.Nullable;

/**
 * The inner loops in plain Java, on matrices that are stored row by row. No row's result depends on
 * the other rows.
 */
public class Kernels {
  public static final Kernels PLAIN = new Kernels();
  public static final Kernels FASTEST = fastest();

  private static Kernels fastest() {
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return PLAIN;
    }
    try {
      // By name, since only a JVM with the Vector API can link it.
      Kernels vector =
          Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance();
      return vector.lanes() < 4 || vector.lanes() > Buffers.LONGEST_VECTOR ? PLAIN : vector;
    } catch (ReflectiveOperationException | LinkageError incompatibleJdk) {
      return PLAIN;
    }
  }

  /** Widths that are a multiple of this are fast. */
  public int lanes() {
    return 1;
  }

  /**
   * [rows, inner] times [inner, width]. It may overwrite what follows the last row in the left
   * matrix and in the result.
   */
  public final void multiply(float[] a, float[] b, int rows, int inner, Sum sum) {
    multiply(a, b, rows, inner, sum, Lookup.NONE, null);
  }

  /** The same, and {@linkplain #finish finishes} the sum. */
  public void multiply(
      float[] a,
      float[] b,
      int rows,
      int inner,
      Sum sum,
      Lookup[] lookups,
      float @Nullable [] floor) {
    int width = sum.width();
    float[] out = begun(sum, 0, rows);
    for (int row = 0; row < rows; row++) {
      int column = 0;
      for (; column + 4 <= width; column += 4) {
        multiplyFour(a, row * inner, b, column, inner, 1, width, out, row * width + column);
      }
      for (; column < width; column++) {
        float total = out[row * width + column];
        for (int k = 0; k < inner; k++) {
          total += a[row * inner + k] * b[k * width + column];
        }
        out[row * width + column] = total;
      }
    }
    finish(Sum.onto(out, width), lookups, floor, 0, rows);
  }

  /**
   * Adds a {@linkplain Lookup#MOST_AT_ONCE few} lookups to some rows. With a floor, they then
   * become {@code floor + relu(sum)}.
   */
  public void finish(Sum sum, Lookup[] lookups, float @Nullable [] floor, int first, int end) {
    int width = sum.width();
    float[] out = begun(sum, first, end);

    for (Lookup lookup : lookups) {
      for (int row = first; row < end; row++) {
        for (int column = 0, from = lookup.rows()[row] * width; column < width; column++) {
          out[row * width + column] += lookup.table()[from + column];
        }
      }
    }
    if (floor != null) {
      rectifyOnto(floor, out, first * width, end * width);
    }
  }

  /** A sum's output, in which some rows hold its start. */
  private static float[] begun(Sum sum, int first, int end) {
    for (int row = first; sum.start() != sum.out() && row < end; row++) {
      System.arraycopy(sum.start(), row * sum.stride(), sum.out(), row * sum.width(), sum.width());
    }
    return sum.out();
  }

  /** Adds the transpose of [rows, height] times [rows, width]. */
  public void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width) {
    for (int k = 0; k < height; k++) {
      int column = 0;
      for (; column + 4 <= width; column += 4) {
        multiplyFour(a, k, b, column, rows, height, width, out, k * width + column);
      }
      for (; column < width; column++) {
        for (int row = 0; row < rows; row++) {
          out[k * width + column] += a[row * height + k] * b[row * width + column];
        }
      }
    }
  }

  /** Four dot products at once, whose sums stay in registers. */
  private static void multiplyFour(
      float[] a,
      int aStart,
      float[] b,
      int bStart,
      int count,
      int aStride,
      int bStride,
      float[] out,
      int to) {
    float first = out[to];
    float second = out[to + 1];
    float third = out[to + 2];
    float fourth = out[to + 3];
    for (int k = 0, i = aStart, j = bStart; k < count; k++, i += aStride, j += bStride) {
      first += a[i] * b[j];
      second += a[i] * b[j + 1];
      third += a[i] * b[j + 2];
      fourth += a[i] * b[j + 3];
    }
    out[to] = first;
    out[to + 1] = second;
    out[to + 2] = third;
    out[to + 3] = fourth;
  }

  public void gatherSum(Segments links, float[] source, Sum sum) {
    int width = sum.width();
    float[] out = begun(sum, 0, links.targetCount);
    for (int target = 0; target < links.targetCount; target++) {
      for (int link = links.starts[target]; link < links.starts[target + 1]; link++) {
        float weight = links.weight(link);
        for (int column = 0, from = links.sources[link] * width; column < width; column++) {
          out[target * width + column] += weight * source[from + column];
        }
      }
    }
  }

  /** Adds each target's gradients to those of its sources. */
  public void scatterSum(Segments links, float[] gradients, float[] out, int width) {
    for (int target = 0; target < links.targetCount; target++) {
      for (int link = links.starts[target]; link < links.starts[target + 1]; link++) {
        float weight = links.weight(link);
        for (int column = 0, to = links.sources[link] * width; column < width; column++) {
          out[to + column] += weight * gradients[target * width + column];
        }
      }
    }
  }

  /** A target without links gets zeros. */
  public void gatherMax(Segments links, float[] source, float[] out, int width) {
    for (int target = 0; target < links.targetCount; target++) {
      for (int column = 0; column < width; column++) {
        float best = 0;
        for (int link = links.starts[target]; link < links.starts[target + 1]; link++) {
          float value = source[links.sources[link] * width + column];
          best = (link == links.starts[target] || best < value) ? value : best;
        }
        out[target * width + column] = best;
      }
    }
  }

  /** Adds each maximum's gradient to the first source that reached it, as PyTorch does. */
  public void scatterToMax(
      Segments links, float[] source, float[] maxima, float[] gradients, float[] out, int width) {
    for (int target = 0; target < links.targetCount; target++) {
      for (int column = 0; column < width; column++) {
        for (int link = links.starts[target]; link < links.starts[target + 1]; link++) {
          int at = links.sources[link] * width + column;
          if (source[at] == maxima[target * width + column]) {
            out[at] += gradients[target * width + column];
            break;
          }
        }
      }
    }
  }

  /** Copies one patch to another, or adds it. Only a sum's target may repeat. */
  public void move(Patch from, Patch to, int rows, int width, boolean adds) {
    if (width % 4 == 0 && from.columnStride() == 1 && to.columnStride() == 0) {
      sumInFours(from, to, rows, width);
    } else if (width % 4 == 0 && from.columnStride() == 0 && to.columnStride() == 1 && !adds) {
      repeatInFours(from, to, rows, width);
    } else {
      moveEach(from, to, rows, width, adds);
    }
  }

  // An attention head is narrower than a vector, and a loop over its columns is mostly overhead.
  private static void sumInFours(Patch from, Patch to, int rows, int width) {
    float[] in = from.values();
    float[] out = to.values();
    int inStep = from.rowStride();
    int outStep = to.rowStride();
    for (int column = 0; column < width; column += 4) {
      for (int row = 0, i = from.first() + column, o = to.first();
          row < rows;
          row++, i += inStep, o += outStep) {
        out[o] += in[i] + in[i + 1] + in[i + 2] + in[i + 3];
      }
    }
  }

  private static void repeatInFours(Patch from, Patch to, int rows, int width) {
    float[] in = from.values();
    float[] out = to.values();
    int inStep = from.rowStride();
    int outStep = to.rowStride();
    for (int column = 0; column < width; column += 4) {
      for (int row = 0, i = from.first(), o = to.first() + column;
          row < rows;
          row++, i += inStep, o += outStep) {
        float value = in[i];
        out[o] = value;
        out[o + 1] = value;
        out[o + 2] = value;
        out[o + 3] = value;
      }
    }
  }

  private static void moveEach(Patch from, Patch to, int rows, int width, boolean adds) {
    float[] in = from.values();
    float[] out = to.values();
    int inStep = from.columnStride();
    int outStep = to.columnStride();
    for (int row = 0, i = from.first(), o = to.first();
        row < rows;
        row++, i += from.rowStride(), o += to.rowStride()) {
      // With "!=", HotSpot does not unroll these short loops.
      if (adds && outStep == 0) {
        float sum = 0;
        for (int column = 0; column != width; column++) {
          sum += in[i + column * inStep];
        }
        out[o] += sum;
      } else if (adds) {
        for (int column = 0; column != width; column++) {
          out[o + column * outStep] += in[i + column * inStep];
        }
      } else {
        for (int column = 0; column != width; column++) {
          out[o + column * outStep] = in[i + column * inStep];
        }
      }
    }
  }

  /** Combines dense rows, from an index on, with a patch. */
  public void combine(
      Arithmetic operator, float[] left, Patch right, float[] out, int first, int rows, int width) {
    for (int row = 0, at = first; row < rows; row++) {
      for (int column = 0; column < width; column++, at++) {
        float other =
            right.values()[right.first() + row * right.rowStride() + column * right.columnStride()];
        out[at] =
            switch (operator) {
              case ADD -> left[at] + other;
              case SUBTRACT -> left[at] - other;
              case MULTIPLY -> left[at] * other;
              case DIVIDE -> left[at] / other;
            };
      }
    }
  }

  /** The same row for every row. */
  public void addRow(float[] row, int rows, Sum sum) {
    for (int i = 0; i < rows; i++) {
      for (int column = 0; column < sum.width(); column++) {
        sum.out()[i * sum.width() + column] = sum.start()[i * sum.stride() + column] + row[column];
      }
    }
  }

  /** Adds every row of the source to one row. */
  public void addRows(float[] source, float[] out, int rows, int width) {
    for (int start = 0; start < rows * width; start += width) {
      for (int column = 0; column < width; column++) {
        out[column] += source[start + column];
      }
    }
  }

  public void add(float[] one, float[] other, float[] out, int size) {
    for (int at = 0; at < size; at++) {
      out[at] = one[at] + other[at];
    }
  }

  /** Adds to part of an array that has no slack. */
  public void addAt(float[] source, float[] out, int offset, int size) {
    for (int at = 0; at < size; at++) {
      out[offset + at] += source[at];
    }
  }

  /** {@code out = base + relu(out)}, from one index to just before another. */
  void rectifyOnto(float[] base, float[] out, int first, int end) {
    for (int at = first; at < end; at++) {
      out[at] = base[at] + Math.max(out[at], 0);
    }
  }

  /** Multiplies the gradients of the values that are not above 0. */
  public void leakWhereNotPositive(float[] values, float leak, float[] gradients, int size) {
    for (int at = 0; at < size; at++) {
      gradients[at] *= 0 < values[at] ? 1 : leak;
    }
  }

  /** The gradients where a value is above the base, and else 0. */
  public void keepWhereAbove(
      float[] values, float[] base, float[] gradients, float[] out, int size) {
    for (int at = 0; at < size; at++) {
      out[at] = base[at] < values[at] ? gradients[at] : 0;
    }
  }

  /** The same, and adds every row of the result to one row. */
  public void keepWhereAbove(
      float[] values,
      float[] base,
      float[] gradients,
      float[] out,
      float[] sums,
      int rows,
      int width) {
    keepWhereAbove(values, base, gradients, out, rows * width);
    addRows(out, sums, rows, width);
  }
}

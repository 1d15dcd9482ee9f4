package io.relata.engine.shared;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/** The kernels on the Vector API, for widths that are a multiple of the vector length. */
final class VectorKernels extends Kernels {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int WIDEST_SPECIALISED = 128;

  private final Map<List<Integer>, Kernels> forLinks = new ConcurrentHashMap<>();

  private final List<Tiles> general = List.of(Specialist.copy(1, 0, 0), Specialist.copy(2, 0, 0));
  private final @Nullable Specialist[][] specialists =
      new Specialist[WIDEST_SPECIALISED / LANES + 1][WIDEST_SPECIALISED + 1];

  @Override
  int lanes() {
    return LANES;
  }

  private static int vectors(int width) {
    return width % LANES != 0 ? 0 : width % (2 * LANES) != 0 ? 1 : 2;
  }

  private Tiles tiles(int rows, int inner, int width) {
    Tiles any = general.get(vectors(width) - 1);
    if (Math.max(inner, width) > WIDEST_SPECIALISED) {
      return any;
    }
    Specialist specialist = specialists[width / LANES][inner];
    if (specialist == null) {
      specialist = new Specialist(any, vectors(width), inner, width);
      specialists[width / LANES][inner] = specialist;
    }
    return specialist.forRows(rows);
  }

  @Override
  void multiply(float[] a, float[] b, int rows, int inner, Sum sum, float @Nullable [] floor) {
    if (vectors(sum.width()) == 0) {
      super.multiply(a, b, rows, inner, sum, floor);
      return;
    }
    Tiles tiles = tiles(rows, inner, sum.width());
    int tiled = rows - rows % tiles.height();
    tiles.multiply(a, b, tiled, inner, sum, floor);
    for (int row = tiled; row < rows; row++) {
      multiplyRow(a, b, row, inner, sum, floor);
    }
  }

  /** In the order of a tile's arithmetic, so that it does not matter where a row lies. */
  private static void multiplyRow(
      float[] a, float[] b, int row, int inner, Sum sum, float @Nullable [] floor) {
    int width = sum.width();
    for (int column = 0; column != width; column += LANES) {
      FloatVector total = fromArray(SPECIES, sum.start(), row * sum.stride() + column);
      for (int k = 0; k != inner; k++) {
        total =
            broadcast(SPECIES, a[row * inner + k])
                .fma(fromArray(SPECIES, b, k * width + column), total);
      }
      int to = row * width + column;
      if (floor == null) {
        total.intoArray(sum.out(), to);
      } else {
        total
            .blend(zero(SPECIES), total.lt(zero(SPECIES)))
            .add(fromArray(SPECIES, floor, to))
            .intoArray(sum.out(), to);
      }
    }
  }

  @Override
  void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width) {
    if (vectors(width) == 0) {
      super.addOuterProducts(a, b, out, rows, height, width);
      return;
    }
    Tiles tiles = tiles(rows, height, width);
    tiles.addOuterProducts(a, b, out, rows, height, width);
    for (int k = height - height % tiles.height(); k < height; k++) {
      addOuterRow(a, b, out, rows, height, width, k);
    }
  }

  private static void addOuterRow(
      float[] a, float[] b, float[] out, int rows, int height, int width, int k) {
    for (int column = 0; column != width; column += LANES) {
      FloatVector total = fromArray(SPECIES, out, k * width + column);
      for (int row = 0; row != rows; row++) {
        total =
            broadcast(SPECIES, a[row * height + k])
                .fma(fromArray(SPECIES, b, row * width + column), total);
      }
      total.intoArray(out, k * width + column);
    }
  }

  private Kernels forLinks(int width, boolean weighted, boolean oneStart) {
    return width == 0 || vectors(width) == 0
        ? PLAIN
        : forLinks.computeIfAbsent(
            List.of(width, weighted ? 1 : 0, oneStart ? 1 : 0),
            key ->
                Templates.copy(
                    "LinkVectorKernels", Kernels.class, key.get(0), key.get(1), key.get(2)));
  }

  @Override
  void gatherSum(Segments links, float[] source, Sum sum) {
    forLinks(sum.width(), links.isWeighted(), sum.stride() == 0).gatherSum(links, source, sum);
  }

  @Override
  void scatterSum(Segments links, float[] slopes, float[] out, int width) {
    forLinks(width, links.isWeighted(), false).scatterSum(links, slopes, out, width);
  }

  @Override
  void gatherMax(Segments links, float[] source, float[] out, int width) {
    forLinks(width, false, false).gatherMax(links, source, out, width);
  }

  @Override
  void scatterToMax(
      Segments links, float[] source, float[] maxima, float[] slopes, float[] out, int width) {
    forLinks(width, false, false).scatterToMax(links, source, maxima, slopes, out, width);
  }

  @Override
  void move(Patch from, Patch to, int rows, int width, boolean adds) {
    if (width % LANES != 0 || from.columnStride() > 1 || to.columnStride() > 1) {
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
  void addRow(float[] row, int rows, Sum sum) {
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
  void add(float[] one, float[] other, float[] out, int size) {
    for (int at = 0; at < size; at += LANES) {
      fromArray(SPECIES, one, at).add(fromArray(SPECIES, other, at)).intoArray(out, at);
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
}

package io.relata.engine.shared.kernels;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.jspecify.annotations.Nullable;

/** Cuts the matrix products of {@link VectorKernels} into tiles, and does what is left over. */
abstract class MatrixVectorKernels extends Kernels {
  static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();
  private static final int VECTORS_IN_A_TILE = 8;
  private static final int LARGEST_SPECIALISED = 20_000;
  // So many rows stay in the first cache between two kernels.
  private static final int BLOCK = 128;

  // By the vectors in a row of a tile.
  private final List<ProductTiles> anyProduct =
      List.of(ProductTiles.general(1), ProductTiles.general(2));
  private final List<OuterTiles> anyOuter = List.of(OuterTiles.general(1), OuterTiles.general(2));
  private final Map<SpecialisedKernel.Task<ProductTiles>, SpecialisedKernel<ProductTiles>>
      products = new ConcurrentHashMap<>();
  private final Map<SpecialisedKernel.Task<OuterTiles>, SpecialisedKernel<OuterTiles>> outers =
      new ConcurrentHashMap<>();

  private static int vectors(int width) {
    return width % LANES != 0 ? 0 : width % (2 * LANES) != 0 ? 1 : 2;
  }

  private static <K> K best(
      Map<SpecialisedKernel.Task<K>, SpecialisedKernel<K>> known,
      K general,
      SpecialisedKernel.Task<K> task,
      int rows) {
    if (task.workPerRow() > LARGEST_SPECIALISED) {
      return general;
    }
    SpecialisedKernel<K> specialist = known.get(task);
    if (specialist == null) {
      specialist = known.computeIfAbsent(task, key -> new SpecialisedKernel<>(general, key));
    }
    return specialist.forRows(rows);
  }

  @Override
  public void multiply(
      float[] a,
      float[] b,
      int rows,
      int inner,
      Sum sum,
      Lookup[] lookups,
      float @Nullable [] floor) {
    int width = sum.width();
    int vectors = vectors(width);
    if (vectors == 0) {
      super.multiply(a, b, rows, inner, sum, lookups, floor);
      return;
    }
    int tiled = tiledRows(a, rows, inner, sum, VECTORS_IN_A_TILE / vectors);
    for (int row = tiled; row < rows; row++) {
      multiplyRow(a, b, row, inner, sum);
    }
    ProductTiles tiles =
        best(
            products,
            anyProduct.get(vectors - 1),
            new ProductTiles.Shape(vectors, width, inner, sum.stride()),
            rows);
    int columns = vectors * LANES;
    float[][] panels = width == columns ? null : panels(b, inner, width, columns);

    Sum onto = Sum.onto(sum.out(), width);
    for (int first = 0; first < rows; first += BLOCK) {
      for (int panel = 0; panel * columns != width; panel++) {
        tiles.multiply(
            a,
            panels == null ? b : panels[panel],
            inner,
            sum,
            first,
            Math.min(tiled, first + BLOCK),
            panel * columns);
      }
      finish(onto, lookups, floor, first, Math.min(rows, first + BLOCK));
    }
    for (int panel = 0; panels != null && panel < panels.length; panel++) {
      Buffers.local().give(panels[panel]);
    }
  }

  /** Where the arrays have room, rows of zeros fill the last tile up. */
  private static int tiledRows(float[] a, int rows, int inner, Sum sum, int height) {
    int filled = (rows + height - 1) & -height;
    if (filled * inner > a.length
        || filled * sum.width() > sum.out().length
        || filled * sum.stride() > sum.start().length) {
      return rows & -height;
    }
    Arrays.fill(a, rows * inner, filled * inner, 0);
    return filled;
  }

  /** A tile runs half as fast again if it knows where its columns lie. */
  private static float[][] panels(float[] b, int inner, int width, int columns) {
    float[][] panels = new float[width / columns][];
    for (int i = 0; i < panels.length; i++) {
      float[] panel = Buffers.local().take(inner * columns);
      for (int k = 0; k != inner; k++) {
        for (int column = 0; column != columns; column += LANES) {
          fromArray(SPECIES, b, k * width + i * columns + column)
              .intoArray(panel, k * columns + column);
        }
      }
      panels[i] = panel;
    }
    return panels;
  }

  /** In the order of a tile's arithmetic, so that it does not matter where a row lies. */
  private static void multiplyRow(float[] a, float[] b, int row, int inner, Sum sum) {
    int width = sum.width();
    for (int column = 0; column != width; column += LANES) {
      FloatVector total = fromArray(SPECIES, sum.start(), row * sum.stride() + column);
      for (int k = 0; k != inner; k++) {
        total =
            broadcast(SPECIES, a[row * inner + k])
                .fma(fromArray(SPECIES, b, k * width + column), total);
      }
      total.intoArray(sum.out(), row * width + column);
    }
  }

  @Override
  public void addOuterProducts(float[] a, float[] b, float[] out, int rows, int height, int width) {
    int vectors = vectors(width);
    if (vectors == 0) {
      super.addOuterProducts(a, b, out, rows, height, width);
      return;
    }
    best(outers, anyOuter.get(vectors - 1), new OuterTiles.Shape(vectors, width, height), rows)
        .addOuterProducts(a, b, out, rows, height, width);
    for (int k = height - height % (VECTORS_IN_A_TILE / vectors); k < height; k++) {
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
}

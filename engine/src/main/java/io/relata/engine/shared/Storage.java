package io.relata.engine.shared;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A computed tensor's values, and their slopes once the backward pass has reached them. */
final class Storage {
  final Arena arena;
  final int size;
  final float[] values;

  /** Whether a gradient is wanted for it, or for something that it was computed from. */
  boolean tracked;

  /** Whether it was given rather than computed. */
  boolean given;

  /** Whether it outlives a pass, as weights do. */
  boolean lasting;

  float @Nullable [] slopes;
  private float @Nullable [] transposed;
  private int transposedRows;

  Storage(Arena arena, int size, boolean tracked) {
    this.arena = arena;
    this.size = size;
    this.tracked = tracked;
    values = arena.keep(this);
  }

  /** The slopes, to add to. */
  float[] slopes() {
    if (slopes == null) {
      slopes = arena.buffers.take(size);
      Arrays.fill(slopes, 0, size + Buffers.LONGEST_VECTOR, 0);
    }
    return slopes;
  }

  /** Where a kernel is to add more slopes. */
  Sum slopeSum(int width) {
    if (slopes != null) {
      return Sum.onto(slopes, width);
    }
    slopes = arena.buffers.take(size);
    return Sum.into(slopes, width);
  }

  boolean hasSlopes() {
    return slopes != null;
  }

  void addSlopes(float[] more) {
    if (hasSlopes()) {
      arena.kernels.add(more, slopes(), slopes(), size);
    } else {
      System.arraycopy(more, 0, slopeSum(0).out(), 0, size);
    }
  }

  /** Adds them, or keeps their buffer if they are the first. Returns true if it kept that. */
  boolean takeSlopes(float[] more) {
    if (hasSlopes()) {
      addSlopes(more);
      return false;
    }
    slopes = more;
    return true;
  }

  /** The transpose of these values as [rows, columns], with each of its rows padded with zeros. */
  float[] transposed(int rows, int columns, int paddedRows) {
    if (transposed == null || transposedRows != rows) {
      Storage copy = new Storage(arena, columns * paddedRows, false);
      copy.lasting = lasting;
      transposed = copy.values;
      transposedRows = rows;
      if (paddedRows > rows) {
        Arrays.fill(transposed, 0, columns * paddedRows, 0);
      }
      Matrices.transpose(values, transposed, rows, columns, paddedRows);
    }
    return transposed;
  }
}

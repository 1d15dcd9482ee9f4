package io.relata.engine.shared;

import io.relata.engine.shared.kernels.Buffers;
import io.relata.engine.shared.kernels.Matrices;
import io.relata.engine.shared.kernels.Sum;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A computed tensor's values, and their gradients once the backward pass has reached them. */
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

  float @Nullable [] gradients;
  private float @Nullable [] transposed;
  private int transposedRows;

  Storage(Arena arena, int size, boolean tracked) {
    this.arena = arena;
    this.size = size;
    this.tracked = tracked;
    values = arena.keep(this);
  }

  /** The gradients, to add to. */
  float[] gradients() {
    if (gradients == null) {
      gradients = arena.buffers.take(size);
      Arrays.fill(gradients, 0, size + Buffers.LONGEST_VECTOR, 0);
    }
    return gradients;
  }

  /** Where a kernel is to add more gradients. */
  Sum gradientSum(int width) {
    if (gradients != null) {
      return Sum.onto(gradients, width);
    }
    gradients = arena.buffers.take(size);
    return Sum.into(gradients, width);
  }

  boolean hasGradients() {
    return gradients != null;
  }

  void addGradients(float[] more) {
    if (hasGradients()) {
      arena.kernels.add(more, gradients(), gradients(), size);
    } else {
      System.arraycopy(more, 0, gradientSum(0).out(), 0, size);
    }
  }

  /** Adds them, or keeps their buffer if they are the first. Returns true if it kept that. */
  boolean takeGradients(float[] more) {
    if (hasGradients()) {
      addGradients(more);
      return false;
    }
    gradients = more;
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

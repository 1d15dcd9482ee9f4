package io.relata.engine.shared;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Tensors that are joined along their last axis, but not yet copied together. Most joins only feed
 * a linear map, which can take them piece by piece.
 */
record Join(List<Piece> pieces, Supplier<Storage> whole) {
  /** A matrix, and where each of its columns lies in the join. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Piece(Storage values, int[] columns) {
    /** So many of its rows as one, in a join that was this wide, and moved along. */
    Piece placed(int rows, int width, int shift) {
      int[] moved = new int[rows * columns.length];
      for (int row = 0; row < rows; row++) {
        for (int i = 0; i < columns.length; i++) {
          moved[row * columns.length + i] = shift + row * width + columns[i];
        }
      }
      return new Piece(values, moved);
    }
  }

  /** A tensor alone. */
  static Join of(Storage values, int width) {
    return new Join(List.of(new Piece(values, new int[] {0}).placed(width, 1, 0)), () -> values);
  }

  /** The views say where each part's values go. */
  static Join of(List<Join> parts, List<View> views, int size) {
    List<Piece> pieces = new ArrayList<>();
    int shift = 0;
    for (Join part : parts) {
      for (Piece piece : part.pieces) {
        pieces.add(piece.placed(1, 0, shift));
      }
      shift += part.width();
    }
    return new Join(
        pieces,
        Suppliers.memoize(
            () -> View.joined(views, parts.stream().map(part -> part.whole.get()).toList(), size)));
  }

  private int width() {
    int width = 0;
    for (Piece piece : pieces) {
      width += piece.columns().length;
    }
    return width;
  }

  /** With so many rows as one. */
  Join folded(int rows) {
    int width = width();
    return new Join(pieces.stream().map(piece -> piece.placed(rows, width, 0)).toList(), whole);
  }

  /** Its rows times the transpose of [outputs, width]. */
  Fusion times(Storage weight, int outputs) {
    int width = width();
    Summand[] products = new Summand[pieces.size()];
    for (int i = 0; i < products.length; i++) {
      Piece piece = pieces.get(i);
      products[i] =
          new Summand.Product(
              piece.values(),
              picked(weight, outputs, width, piece.columns()),
              piece.columns().length);
    }
    return Fusion.of(products);
  }

  private static Storage picked(Storage matrix, int rows, int width, int[] columns) {
    Storage result = new Storage(matrix.arena, rows * columns.length, matrix.tracked);
    for (int row = 0; row < rows; row++) {
      for (int i = 0; i < columns.length; i++) {
        result.values[row * columns.length + i] = matrix.values[row * width + columns[i]];
      }
    }
    matrix.arena.onBackward(
        result,
        gradients -> {
          float[] sums = matrix.gradients();
          for (int row = 0; row < rows; row++) {
            for (int i = 0; i < columns.length; i++) {
              sums[row * width + columns[i]] += gradients[row * columns.length + i];
            }
          }
          return false;
        });
    return result;
  }
}

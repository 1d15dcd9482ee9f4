package io.relata.engine.shared;

import java.util.Arrays;
import java.util.List;

/**
 * Where each value of a tensor lies in the storage of another. Slices, transposes and repetitions
 * read through a view, and sums and joins write through one.
 */
final class View {
  private final int offset;
  // Without the axes of length 1, and with neighbours merged where they can be.
  private final int[] lengths;
  private final int[] strides;
  private final int axes;

  /** A stride of 0 repeats. */
  View(int offset, int[] allLengths, int[] allStrides) {
    this.offset = offset;
    lengths = new int[allLengths.length + 2];
    strides = new int[lengths.length];
    // The innermost two are walked by loops, so there are always two.
    Arrays.fill(lengths, 1);
    int count = 1;
    for (int axis = 0; axis < allLengths.length; axis++) {
      if (allLengths[axis] != 1) {
        boolean merges = count > 1 && strides[count - 1] == allLengths[axis] * allStrides[axis];
        count += merges ? 0 : 1;
        lengths[count - 1] *= allLengths[axis];
        strides[count - 1] = allStrides[axis];
      }
    }
    axes = Math.max(2, count);
  }

  /** Of values that are stored with the last axis running fastest. */
  static int[] strides(int[] lengths) {
    int[] strides = new int[lengths.length];
    for (int axis = lengths.length - 1, stride = 1; axis >= 0; stride *= lengths[axis--]) {
      strides[axis] = stride;
    }
    return strides;
  }

  static int size(int[] lengths) {
    int size = 1;
    for (int length : lengths) {
      size = Math.multiplyExact(size, length);
    }
    return size;
  }

  /** The values that it shows, in order. */
  Storage read(Storage source) {
    Storage result = new Storage(source.arena, size(lengths), source.tracked);
    walk(source.values, result.values, Move.COPY_OUT);
    source.arena.onBackward(
        result,
        slopes -> {
          walk(source.slopes(), slopes, Move.ADD_IN);
          return false;
        });
    return result;
  }

  /** Adds each storage's values, in order, to the places that its view shows among some zeros. */
  static Storage written(List<View> views, List<Storage> parts, int size) {
    Storage result =
        new Storage(parts.get(0).arena, size, parts.stream().anyMatch(part -> part.tracked));
    Arrays.fill(result.values, 0, size, 0);
    for (int i = 0; i < views.size(); i++) {
      views.get(i).walk(result.values, parts.get(i).values, Move.ADD_IN);
    }
    result.arena.onBackward(
        result,
        slopes -> {
          for (int i = 0; i < views.size(); i++) {
            if (parts.get(i).tracked) {
              views.get(i).walk(slopes, parts.get(i).slopes(), Move.ADD_OUT);
            }
          }
          return false;
        });
    return result;
  }

  private enum Move {
    COPY_OUT,
    ADD_OUT,
    ADD_IN
  }

  private void walk(float[] viewed, float[] dense, Move move) {
    int rows = lengths[axes - 2];
    int run = lengths[axes - 1];
    for (int first = 0, size = size(lengths); first < size; first += rows * run) {
      int start = offset;
      for (int axis = axes - 3, rest = first / (rows * run); axis >= 0; rest /= lengths[axis--]) {
        start += rest % lengths[axis] * strides[axis];
      }
      for (int row = 0; row < rows; row++) {
        int at = start + row * strides[axes - 2];
        switch (move) {
          case COPY_OUT -> copyOut(viewed, at, dense, first + row * run);
          case ADD_OUT -> addOut(viewed, at, dense, first + row * run);
          case ADD_IN -> addIn(viewed, at, dense, first + row * run);
        }
      }
    }
  }

  private void copyOut(float[] viewed, int at, float[] dense, int first) {
    int run = lengths[axes - 1];
    int stride = strides[axes - 1];
    if (stride == 1) {
      System.arraycopy(viewed, at, dense, first, run);
    } else {
      for (int i = 0; i < run; i++) {
        dense[first + i] = viewed[at + i * stride];
      }
    }
  }

  private void addOut(float[] viewed, int at, float[] dense, int first) {
    for (int i = 0, run = lengths[axes - 1], stride = strides[axes - 1]; i < run; i++) {
      dense[first + i] += viewed[at + i * stride];
    }
  }

  private void addIn(float[] viewed, int at, float[] dense, int first) {
    int run = lengths[axes - 1];
    int stride = strides[axes - 1];
    if (stride == 0) {
      float sum = 0;
      for (int i = 0; i < run; i++) {
        sum += dense[first + i];
      }
      viewed[at] += sum;
    } else {
      for (int i = 0; i < run; i++) {
        viewed[at + i * stride] += dense[first + i];
      }
    }
  }
}

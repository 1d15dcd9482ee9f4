package io.relata.engine.shared;

import io.relata.engine.shared.kernels.Arithmetic;
import io.relata.engine.shared.kernels.Kernels;
import io.relata.engine.shared.kernels.Patch;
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

  /** From one value to just before another. */
  static View range(int from, int to) {
    return new View(from, new int[] {to - from}, new int[] {1});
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
    walk(source.arena.kernels, source.values, result.values, Move.COPY_OUT);
    source.arena.onBackward(
        result,
        gradients -> {
          addBack(gradients, source);
          return false;
        });
    return result;
  }

  /** Adds the gradients of the values that it shows to those of their places. */
  void addBack(float[] gradients, Storage source) {
    walk(source.arena.kernels, source.gradients(), gradients, Move.ADD_IN);
  }

  /** Whether {@link #combine} is faster than reading first. */
  boolean fillsVectors(Kernels kernels) {
    return kernels.lanes() > 1
        && lengths[axes - 1] % kernels.lanes() == 0
        && strides[axes - 1] <= 1;
  }

  /** Combines dense values with those that it shows. */
  void combine(Kernels kernels, Arithmetic operator, float[] dense, float[] viewed, float[] out) {
    int rows = lengths[axes - 2];
    int run = lengths[axes - 1];
    for (int first = 0, size = size(lengths); first < size; first += rows * run) {
      kernels.combine(operator, dense, shown(viewed, first), out, first, rows, run);
    }
  }

  /** The matrix of its last two axes that begins with its {@code first} value. */
  private Patch shown(float[] viewed, int first) {
    int start = offset;
    for (int axis = axes - 3, rest = first / (lengths[axes - 2] * lengths[axes - 1]);
        axis >= 0;
        rest /= lengths[axis--]) {
      start += rest % lengths[axis] * strides[axis];
    }
    return new Patch(viewed, start, strides[axes - 2], strides[axes - 1]);
  }

  /** Adds a storage's values, in order, to the places that it shows among some zeros. */
  Storage sums(Storage source, int size) {
    Storage result = new Storage(source.arena, size, source.tracked);
    Arrays.fill(result.values, 0, size, 0);
    walk(source.arena.kernels, result.values, source.values, Move.ADD_IN);
    source.arena.onBackward(
        result,
        gradients -> {
          handBack(gradients, source);
          return false;
        });
    return result;
  }

  /** Puts each storage's values where its view shows. Together they show each place once. */
  static Storage joined(List<View> views, List<Storage> parts, int size) {
    Storage result =
        new Storage(parts.get(0).arena, size, parts.stream().anyMatch(part -> part.tracked));
    for (int i = 0; i < views.size(); i++) {
      views.get(i).walk(result.arena.kernels, result.values, parts.get(i).values, Move.COPY_IN);
    }
    result.arena.onBackward(
        result,
        gradients -> {
          for (int i = 0; i < views.size(); i++) {
            views.get(i).handBack(gradients, parts.get(i));
          }
          return false;
        });
    return result;
  }

  private void handBack(float[] gradients, Storage part) {
    if (part.tracked) {
      Move move = part.hasGradients() ? Move.ADD_OUT : Move.COPY_OUT;
      walk(part.arena.kernels, gradients, part.gradientSum(0).out(), move);
    }
  }

  private enum Move {
    COPY_OUT,
    ADD_OUT,
    COPY_IN,
    ADD_IN
  }

  private void walk(Kernels kernels, float[] viewed, float[] dense, Move move) {
    int rows = lengths[axes - 2];
    int run = lengths[axes - 1];
    for (int first = 0, size = size(lengths); first < size; first += rows * run) {
      Patch shown = shown(viewed, first);
      Patch plain = new Patch(dense, first, run, 1);
      boolean out = move == Move.COPY_OUT || move == Move.ADD_OUT;
      kernels.move(
          out ? shown : plain,
          out ? plain : shown,
          rows,
          run,
          move == Move.ADD_OUT || move == Move.ADD_IN);
    }
  }
}

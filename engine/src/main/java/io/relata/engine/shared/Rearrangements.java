package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkArgument;

import ai.djl.ndarray.index.full.NDIndexFullSlice;
import ai.djl.ndarray.types.DataType;
import com.google.common.primitives.Ints;
import io.relata.engine.shared.kernels.Buffers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Operations that move, repeat or add up values along axes, each as a {@link View}. */
final class Rearrangements {

  private Rearrangements() {}

  /** A negative axis counts from the end. */
  static int axis(int axis, int count) {
    checkArgument(
        -count <= axis && axis < count, "a tensor of %s axes has no axis %s", count, axis);
    return axis < 0 ? axis + count : axis;
  }

  private static JvmArray read(JvmArray array, View view, int[] lengths) {
    return array.alike(view.read(array.storage()), lengths);
  }

  /** What both are repeated to, where their last axes are lined up. */
  static int[] common(int[] one, int[] other) {
    int[] longer = (one.length < other.length ? other : one).clone();
    int[] shorter = one.length < other.length ? one : other;
    for (int i = 0, axis = longer.length - shorter.length; i < shorter.length; i++, axis++) {
      longer[axis] = longer[axis] == 1 ? shorter[i] : longer[axis];
    }
    return longer;
  }

  static JvmArray broadcast(JvmArray array, int[] lengths) {
    int[] own = array.lengths();
    return Arrays.equals(own, lengths) ? array : read(array, repeating(own, lengths), lengths);
  }

  static View repeating(int[] own, int[] lengths) {
    int[] ownStrides = View.strides(own);
    int[] strides = new int[lengths.length];
    for (int i = 0, axis = lengths.length - own.length; i < own.length; i++, axis++) {
      if (axis < 0 || (own[i] != 1 && own[i] != lengths[axis])) {
        throw new IllegalArgumentException(
            "the shape " + JvmArray.shape(own) + " does not fit " + JvmArray.shape(lengths));
      }
      strides[axis] = own[i] == 1 ? 0 : ownStrides[i];
    }
    return new View(0, lengths, strides);
  }

  /** The axes stay, with length 1. */
  static JvmArray sum(JvmArray array, int[] axes) {
    int[] lengths = array.lengths();
    for (int axis : axes) {
      lengths[axis(axis, lengths.length)] = 1;
    }
    return JvmArray.shaped(
        repeating(lengths, array.lengths()).sums(array.storage(), View.size(lengths)), lengths);
  }

  static JvmArray transpose(JvmArray array, int[] order) {
    int[] own = array.lengths();
    int[] ownStrides = View.strides(own);
    int[] axes = Arrays.stream(order).map(axis -> axis(axis, own.length)).distinct().toArray();
    checkArgument(
        axes.length == own.length && order.length == own.length,
        "%s is no order of %s axes",
        Arrays.toString(order),
        own.length);
    int[] lengths = Arrays.stream(axes).map(axis -> own[axis]).toArray();
    return read(
        array,
        new View(0, lengths, Arrays.stream(axes).map(axis -> ownStrides[axis]).toArray()),
        lengths);
  }

  /** From one index to just before another, along an axis that is not negative. */
  static JvmArray part(JvmArray array, int axis, int from, int to) {
    int[] lengths = array.lengths();
    int[] strides = View.strides(lengths);
    Objects.checkFromToIndex(from, to, lengths[axis]);
    lengths[axis] = to - from;
    JvmArray pending =
        axis == lengths.length - 1 && fillsVectors(to - from)
            ? array.pendingColumns(from, to)
            : null;
    return pending != null
        ? pending
        : read(array, new View(from * strides[axis], lengths, strides), lengths);
  }

  /** As in Python, a slice may end beyond its axis, and a single index may not. */
  static JvmArray slice(JvmArray array, NDIndexFullSlice slice) {
    int[] lengths = array.lengths();
    int[] strides = View.strides(lengths);
    List<Integer> kept = new ArrayList<>();
    int offset = 0;
    for (int axis = 0; axis < lengths.length; axis++) {
      long first = slice.getMin()[axis];
      long step = slice.getStep()[axis];
      checkArgument(step > 0, "a slice's step must be positive, but is %s", step);
      long span = Math.max(0, Math.min(slice.getMax()[axis], lengths[axis]) - first);
      if (Ints.contains(slice.getToSqueeze(), axis)) {
        Objects.checkIndex(first, lengths[axis]);
      } else {
        kept.add((int) ((span + step - 1) / step));
      }
      lengths[axis] = (int) ((span + step - 1) / step);
      offset += (int) first * strides[axis];
      strides[axis] *= (int) step;
    }
    return read(array, new View(offset, lengths, strides), Ints.toArray(kept));
  }

  /** Along an axis, each entry so many times in a row, or else all of them so many times. */
  static JvmArray repeat(JvmArray array, int anyAxis, int times, boolean eachEntry) {
    int[] lengths = array.lengths();
    int axis = axis(anyAxis, lengths.length);
    int block = View.strides(lengths)[axis] * (eachEntry ? 1 : lengths[axis]);
    int blocks = block == 0 ? 0 : (int) array.size() / block;
    lengths[axis] = Math.multiplyExact(lengths[axis], times);
    return read(
        array, new View(0, new int[] {blocks, times, block}, new int[] {block, 0, 1}), lengths);
  }

  /** A product with other pieces costs more than copying them. */
  private static boolean fillsVectors(int width) {
    return width > 0 && width % Buffers.LONGEST_VECTOR == 0;
  }

  static JvmArray concat(List<JvmArray> parts, int anyAxis) {
    int[] lengths = parts.get(0).lengths();
    int axis = axis(anyAxis, lengths.length);
    lengths[axis] = parts.stream().mapToInt(part -> (int) part.size(axis)).sum();
    int[] strides = View.strides(lengths);
    List<View> views = new ArrayList<>();
    int first = 0;
    for (JvmArray part : parts) {
      int[] own = lengths.clone();
      own[axis] = (int) part.size(axis);
      checkArgument(
          Arrays.equals(own, part.lengths()),
          "the shapes %s and %s cannot be joined along axis %s",
          parts.get(0).getShape(),
          part.getShape(),
          axis);
      views.add(new View(first * strides[axis], own, strides));
      first += own[axis];
    }
    Arena arena = parts.get(0).arena;
    if (axis == lengths.length - 1
        && parts.stream()
            .allMatch(part -> part.getDataType() == DataType.FLOAT32 && fillsVectors(part.width))) {
      return JvmArray.joined(
          arena,
          Join.of(parts.stream().map(JvmArray::asJoin).toList(), views, View.size(lengths)),
          lengths);
    }
    return parts
        .get(0)
        .alike(
            View.joined(views, parts.stream().map(JvmArray::storage).toList(), View.size(lengths)),
            lengths);
  }
}

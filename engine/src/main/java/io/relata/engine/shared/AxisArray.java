package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkArgument;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.index.NDIndex;
import ai.djl.ndarray.index.dim.NDIndexBooleans;
import ai.djl.ndarray.index.full.NDIndexFullSlice;
import ai.djl.ndarray.types.Shape;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.relata.engine.shared.kernels.Segments;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The operations of a {@link JvmArray} that go along its axes. */
abstract sealed class AxisArray extends ArithmeticArray permits JvmArray {
  AxisArray(Arena arena) {
    super(arena);
  }

  @Override
  public NDArray reshape(long... lengths) {
    return self().reshaped(filled(lengths));
  }

  @Override
  public NDArray reshape(Shape newShape) {
    return reshape(newShape.getShape());
  }

  /** One length may be -1, for whatever is left. */
  private int[] filled(long[] wanted) {
    int[] lengths = new int[wanted.length];
    long known = 1;
    for (long length : wanted) {
      known *= length == -1 ? 1 : length;
    }
    for (int axis = 0; axis < lengths.length; axis++) {
      lengths[axis] =
          Math.toIntExact(wanted[axis] != -1 ? wanted[axis] : known == 0 ? 0 : size() / known);
    }
    return lengths;
  }

  private int axis(int axis) {
    return Rearrangements.axis(axis, self().axes);
  }

  @Override
  public NDArray flatten() {
    return reshape(size());
  }

  @Override
  public NDArray flatten(int first, int last) {
    Shape own = getShape();
    return reshape(
        own.slice(0, axis(first))
            .add(own.slice(axis(first), axis(last) + 1).size())
            .addAll(own.slice(axis(last) + 1)));
  }

  @Override
  public NDArray expandDims(int axis) {
    int at = Rearrangements.axis(axis, self().axes + 1);
    return reshape(getShape().slice(0, at).add(1).addAll(getShape().slice(at)));
  }

  @Override
  public NDArray squeeze(int[] axes) {
    int[] dropped = Arrays.stream(axes).map(this::axis).toArray();
    return reshape(
        IntStream.range(0, self().axes)
            .filter(axis -> size(axis) != 1 || !Ints.contains(dropped, axis))
            .mapToLong(this::size)
            .toArray());
  }

  @Override
  public NDArray transpose() {
    return transpose(IntStream.range(0, self().axes).map(axis -> -1 - axis).toArray());
  }

  @Override
  public NDArray transpose(int... axes) {
    return Rearrangements.transpose(self(), axes);
  }

  @Override
  public NDArray broadcast(Shape to) {
    return Rearrangements.broadcast(self(), Ints.toArray(Longs.asList(to.getShape())));
  }

  @Override
  public NDArray repeat(int axis, long times) {
    return Rearrangements.repeat(self(), axis, Math.toIntExact(times), true);
  }

  @Override
  public NDArray tile(int axis, long times) {
    return Rearrangements.repeat(self(), axis, Math.toIntExact(times), false);
  }

  @Override
  public NDArray repeat(long times) {
    return repeat(LongStream.generate(() -> times).limit(Math.max(1, self().axes)).toArray());
  }

  @Override
  public NDArray tile(long times) {
    return tile(LongStream.generate(() -> times).limit(Math.max(1, self().axes)).toArray());
  }

  @Override
  public NDArray repeat(long[] times) {
    return alongEach(times, true);
  }

  @Override
  public NDArray tile(long[] times) {
    return alongEach(times, false);
  }

  private NDArray alongEach(long[] times, boolean eachEntry) {
    if (times.length < self().axes) {
      throw Arena.lacks("repeat or tile with fewer counts than axes");
    }
    JvmArray result = self();
    while (result.axes < times.length) {
      result = (JvmArray) result.expandDims(0);
    }
    for (int axis = 0; axis < times.length; axis++) {
      result = Rearrangements.repeat(result, axis, Math.toIntExact(times[axis]), eachEntry);
    }
    return result;
  }

  @Override
  public NDList split(long sections, int axis) {
    long length = size(axis(axis));
    checkArgument(
        sections > 0 && length % sections == 0,
        "%s entries do not split into %s equal parts",
        length,
        sections);
    return parts(
        LongStream.rangeClosed(0, sections).map(i -> i * length / sections).toArray(), axis(axis));
  }

  /** A cut at either end makes no part. */
  @Override
  public NDList split(long[] cuts, int axis) {
    long length = size(axis(axis));
    long[] inner = Arrays.stream(cuts).filter(cut -> cut != 0 && cut != length).toArray();
    return parts(Longs.concat(new long[] {0}, inner, new long[] {length}), axis(axis));
  }

  private NDList parts(long[] bounds, int axis) {
    NDList parts = new NDList();
    for (int i = 1; i < bounds.length; i++) {
      parts.add(Rearrangements.part(self(), axis, (int) bounds[i - 1], (int) bounds[i]));
    }
    return parts;
  }

  @Override
  public NDArray get(NDIndex index) {
    if (index.getRank() == 1 && index.get(0) instanceof NDIndexBooleans mask) {
      return booleanMask(mask.getIndex(), 0);
    }
    return Rearrangements.slice(
        self(),
        NDIndexFullSlice.fromIndex(index, getShape())
            .orElseThrow(() -> Arena.lacks("get with an index that is no slice")));
  }

  @Override
  public NDArray booleanMask(NDArray mask, int axis) {
    if (axis != 0 || !mask.shapeEquals(this)) {
      throw Arena.lacks("booleanMask with a mask of another shape");
    }
    float[] holds = mask.toFloatArray();
    int[] kept = IntStream.range(0, holds.length).filter(i -> holds[i] != 0).toArray();
    Segments links =
        new Segments(kept.length, IntStream.rangeClosed(0, kept.length).toArray(), kept, null);
    return ((JvmArray) reshape(size(), 1)).gatherSum(links).flatten();
  }

  @Override
  public NDArray sum() {
    return JvmArray.shaped(Reductions.total(self()));
  }

  @Override
  public NDArray sum(int[] axes, boolean keepAxes) {
    return reduced(Rearrangements.sum(self(), axes), axes, keepAxes);
  }

  private static NDArray reduced(NDArray kept, int[] axes, boolean keepAxes) {
    return keepAxes ? kept : kept.squeeze(axes);
  }

  @Override
  public NDArray mean() {
    return sum().div(size());
  }

  @Override
  public NDArray mean(int[] axes, boolean keepAxes) {
    return sum(axes, keepAxes)
        .div(
            Arrays.stream(axes).mapToLong(axis -> size(axis(axis))).reduce(1, Math::multiplyExact));
  }

  @Override
  public NDArray max() {
    return flatten().max(new int[] {0});
  }

  @Override
  public NDArray max(int[] axes, boolean keepAxes) {
    JvmArray result = self();
    for (int axis : axes) {
      result = Reductions.max(result, axis(axis));
    }
    return reduced(result, axes, keepAxes);
  }

  @Override
  public NDArray min() {
    return neg().max().neg();
  }

  @Override
  public NDArray min(int[] axes, boolean keepAxes) {
    return neg().max(axes, keepAxes).neg();
  }

  @Override
  public NDArray norm(boolean keepAxes) {
    return norm(2, IntStream.range(0, self().axes).toArray(), keepAxes);
  }

  @Override
  public NDArray norm(int order, int[] axes, boolean keepAxes) {
    return reduced(length(order, axes), axes, keepAxes);
  }

  @Override
  public NDArray normalize(double order, long axis, double least) {
    return div(length(order, new int[] {(int) axis}).clip(least, Float.POSITIVE_INFINITY));
  }

  /** Its gradient is 0 where it is 0. */
  private NDArray length(double order, int[] axes) {
    if (order <= 0 || Double.isInfinite(order)) {
      throw Arena.lacks("a norm of order " + order);
    }
    return UnaryOperations.map(
        Rearrangements.sum((JvmArray) (order == 2 ? square() : abs().pow(order)), axes),
        x -> Math.pow(x, 1 / order),
        (x, y) -> x == 0 ? 0 : y / (order * x));
  }

  @Override
  public NDArray softmax(int axis) {
    NDArray weights = belowTop(axis).exp();
    return weights.div(weights.sum(new int[] {axis}, true));
  }

  @Override
  public NDArray logSoftmax(int axis) {
    NDArray logs = belowTop(axis);
    return logs.sub(logs.exp().sum(new int[] {axis}, true).log());
  }

  private NDArray belowTop(int axis) {
    return isEmpty() ? this : sub(Elementwise.held(self()).max(new int[] {axis}, true));
  }

  @Override
  public NDArray matMul(NDArray other) {
    JvmArray right = (JvmArray) other;
    checkArgument(
        self().axes > 0
            && right.axes > 0
            && self().width == right.size(Math.max(0, right.axes - 2)),
        "the shapes %s and %s cannot be multiplied",
        getShape(),
        other.getShape());
    if (right.axes == 1) {
      return mul(other).sum(new int[] {-1});
    }
    if (right.axes == 2) {
      return self().linear((JvmArray) other.transpose(), null);
    }
    // A matrix for each row or head is small.
    return expandDims(-1).mul(self().axes == 1 ? other : other.expandDims(-3)).sum(new int[] {-2});
  }

  @Override
  public NDArray batchMatMul(NDArray other) {
    return matMul(other);
  }

  @Override
  public NDArray dot(NDArray other) {
    return matMul(other);
  }
}

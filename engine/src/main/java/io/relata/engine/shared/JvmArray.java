package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.internal.NDArrayEx;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import io.relata.engine.shared.kernels.Arithmetic;
import io.relata.engine.shared.kernels.Segments;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A tensor of floats, or of booleans that are held as floats. Its values never change, so they are
 * computed as late as possible.
 */
public final class JvmArray extends AxisArray {
  private static final int SMALL_TABLE = 64;

  final Arena arena;
  final int axes;
  // All axes but the last count as rows. A vector is one row, and a scalar one row of one.
  final int rows;
  final int width;
  // Null for a matrix, which most are.
  private final int @Nullable [] lengths;
  private @Nullable Storage storage;
  private @Nullable Fusion recipe;
  private @Nullable Join join;
  // A recipe is merged into one other at most, or its work would be done twice.
  private boolean merged;

  private JvmArray(
      Arena arena,
      int @Nullable [] lengths,
      int rows,
      int width,
      @Nullable Storage storage,
      @Nullable Fusion recipe) {
    super(arena);
    this.arena = arena;
    this.lengths = lengths;
    axes = lengths == null ? 2 : lengths.length;
    this.rows = rows;
    this.width = width;
    this.storage = storage;
    this.recipe = recipe;
  }

  static JvmArray matrix(Storage storage, int rows, int width) {
    return new JvmArray(storage.arena, null, rows, width, storage, null);
  }

  static JvmArray shaped(Storage storage, int... lengths) {
    JvmArray array = blank(storage.arena, storage.size, lengths);
    array.storage = storage;
    return array;
  }

  static JvmArray joined(Arena arena, Join join, int[] lengths) {
    JvmArray array = blank(arena, View.size(lengths), lengths);
    array.join = join;
    return array;
  }

  private static JvmArray blank(Arena arena, long size, int[] lengths) {
    int rows = 1;
    for (int axis = 0; axis < lengths.length - 1; axis++) {
      rows = Math.multiplyExact(rows, lengths[axis]);
    }
    int width = lengths.length == 0 ? 1 : lengths[lengths.length - 1];
    if (width < 0 || (long) rows * width != size) {
      throw new IllegalArgumentException(size + " values do not fit the shape " + shape(lengths));
    }
    return new JvmArray(arena, lengths.length == 2 ? null : lengths, rows, width, null, null);
  }

  static Shape shape(int[] lengths) {
    return new Shape(Arrays.stream(lengths).asLongStream().toArray());
  }

  public boolean isMatrix() {
    return lengths == null;
  }

  /** A new array each time. */
  int[] lengths() {
    return lengths == null ? new int[] {rows, width} : lengths.clone();
  }

  /** Floats of this shape. */
  JvmArray like(Storage values) {
    return new JvmArray(arena, lengths, rows, width, values, null);
  }

  /** Of this data type. */
  JvmArray alike(Storage values, int[] newLengths) {
    JvmArray array = shaped(values, newLengths);
    array.dataType = dataType;
    return array;
  }

  JvmArray reshaped(int[] newLengths) {
    if (join == null) {
      return alike(storage(), newLengths);
    }
    JvmArray array = blank(arena, size(), newLengths);
    if (array.width == 0 || array.width % width != 0) {
      return alike(storage(), newLengths);
    }
    array.join = join.folded(array.width / width);
    return array;
  }

  /** Itself, as a part of a wider tensor. */
  Join asJoin() {
    return join != null ? join : Join.of(storage(), width);
  }

  JvmArray asBooleans() {
    dataType = DataType.BOOLEAN;
    return this;
  }

  /** With the same rows. */
  private JvmArray pending(int newWidth, Fusion fusion) {
    int[] newLengths = lengths == null ? null : lengths.clone();
    if (newLengths != null && axes > 0) {
      newLengths[axes - 1] = newWidth;
    }
    return new JvmArray(arena, newLengths, rows, newWidth, null, fusion);
  }

  Storage storage() {
    if (storage == null) {
      storage =
          join != null
              ? join.whole().get()
              : requireNonNull(recipe).compute(arena, rows, width, null);
      join = null;
    }
    return storage;
  }

  /** The recipe, if it is still free to be merged and is rectified or not, as wanted. */
  private @Nullable Fusion claim(boolean rectified) {
    if (storage != null || merged || recipe == null || recipe.rectified() != rectified) {
      return null;
    }
    merged = true;
    return recipe;
  }

  private Fusion asSum() {
    Fusion own = claim(false);
    return own != null ? own : Fusion.of(new Summand.Plain(storage()));
  }

  /** For each target, the weighted sum of its sources' rows. */
  public NDArray gatherSum(Segments links) {
    links.checkSources(rows);
    return new JvmArray(
        arena,
        null,
        links.targetCount(),
        width,
        null,
        Fusion.of(new Summand.Gather(links, storage(), rows)));
  }

  public NDArray gatherMax(Segments links) {
    links.checkSources(rows);
    return Reductions.gatherMax(this, links);
  }

  /** Of rows that stand for links: a softmax over each target's links, in each column. */
  public NDArray segmentSoftmax(Segments links) {
    return Softmaxes.shares(this, links);
  }

  public NDArray gatherSmoothMax(Segments links) {
    links.checkSources(rows);
    return Softmaxes.smoothMax(this, links);
  }

  /** Finds the gradient of the sum of these values by every tensor that asked for one. */
  public void backward() {
    arena.backward(storage());
  }

  /**
   * Keeps it, and goes on adding to its gradient, when the arena is {@linkplain Arena#recycle
   * recycled}.
   */
  public void makeLasting() {
    storage().lasting = true;
  }

  /** Adds the gradient to part of an array, and forgets it. */
  public void moveGradientTo(float[] sums, int offset) {
    float[] gradients = storage().gradients;
    if (gradients != null) {
      arena.kernels.addAt(gradients, sums, offset, rows * width);
      arena.buffers.give(gradients);
      storage().gradients = null;
    }
  }

  /** These rows times the weight's transpose, plus the bias. */
  public JvmArray linear(JvmArray weight, @Nullable JvmArray bias) {
    if (weight.width != width || (bias != null && bias.size() != weight.rows)) {
      throw new IllegalArgumentException(
          "weights of shape " + weight.getShape() + " do not fit rows of width " + width);
    }
    Fusion product;
    if (join != null) {
      product = join.times(weight.storage(), weight.rows);
    } else if (recipe != null
        && !recipe.rectified()
        && recipe.terms().length == 1
        && recipe.terms()[0] instanceof Summand.Gather lookup
        && lookup.source().given
        && lookup.sourceRows() <= SMALL_TABLE) {
      // These rows are looked up in a table, so mapping the table maps them all.
      Storage mapped =
          Fusion.of(new Summand.Product(lookup.source(), weight.storage(), width))
              .compute(arena, lookup.sourceRows(), weight.rows, null);
      product = Fusion.of(new Summand.Gather(lookup.links(), mapped, lookup.sourceRows()));
    } else {
      product = Fusion.of(new Summand.Product(storage(), weight.storage(), width));
    }
    return pending(
        weight.rows,
        bias == null ? product : Fusion.of(new Summand.Bias(bias.storage())).plus(product));
  }

  /** Some columns of a linear map that is not computed yet are a smaller one. Null for all else. */
  @Nullable JvmArray pendingColumns(int from, int to) {
    Fusion narrower = storage != null || recipe == null ? null : recipe.columns(from, to);
    return narrower == null ? null : pending(to - from, narrower);
  }

  JvmArray relu() {
    return pending(width, new Fusion(asSum().terms(), true));
  }

  @Override
  public NDArray add(NDArray addend) {
    JvmArray other = (JvmArray) addend;
    if (other.rows != rows || other.width != width || !Arrays.equals(other.lengths, lengths)) {
      return Elementwise.combine(this, other, Arithmetic.ADD);
    }
    Fusion change = other.claim(true);
    return change != null
        ? like(change.compute(arena, rows, width, storage()))
        : pending(width, asSum().plus(other.asSum()));
  }

  @Override
  public NDArray toType(DataType type, boolean copy) {
    return switch (type) {
      case FLOAT32 -> like(storage());
      case BOOLEAN -> neq(0);
      default -> throw Arena.lacks("tensors of " + type);
    };
  }

  @Override
  public long size() {
    return (long) rows * width;
  }

  @Override
  public long size(int axis) {
    return lengths != null ? lengths[axis] : Objects.checkIndex(axis, 2) == 1 ? width : rows;
  }

  @Override
  public Shape getShape() {
    if (shape == null) {
      shape = lengths == null ? new Shape(rows, width) : shape(lengths);
    }
    return shape;
  }

  @Override
  public float[] toFloatArray() {
    checkState(arena.isOpen(), "the tensor's manager is closed");
    return Arrays.copyOf(storage().values, rows * width);
  }

  @Override
  public ByteBuffer toByteBuffer(boolean tryDirect) {
    float[] values = toFloatArray();
    ByteBuffer bytes = arena.allocateDirect(dataType.getNumOfBytes() * values.length);
    if (dataType == DataType.BOOLEAN) {
      IntStream.range(0, values.length).forEach(i -> bytes.put(i, (byte) values[i]));
    } else {
      bytes.asFloatBuffer().put(values);
    }
    return bytes;
  }

  @Override
  public String toString() {
    return toDebugString(true);
  }

  @Override
  public void setRequiresGradient(boolean wanted) {
    storage().tracked = wanted;
  }

  @Override
  public boolean hasGradient() {
    return storage().tracked;
  }

  @Override
  public NDArray getGradient() {
    return arena.create(FloatBuffer.wrap(storage().gradients()), getShape());
  }

  @Override
  public NDArrayEx getNDArrayInternal() {
    return BlockOperations.of(this);
  }

  @Override
  public boolean isReleased() {
    return !arena.isOpen();
  }

  /** This handle takes other values. What was made from it, such as a slice, keeps the old ones. */
  @Override
  public void intern(NDArray replacement) {
    if (storage != null && storage.lasting) {
      throw Arena.lacks("changes to a parameter in place");
    }
    checkArgument(
        shapeEquals(replacement),
        "the shape %s cannot become %s in place",
        getShape(),
        replacement.getShape());
    storage = ((JvmArray) replacement).storage();
    recipe = null;
    join = null;
  }

  // The arena frees its tensors all at once.
  @Override
  public void detach() {}

  @Override
  public void close() {}
}

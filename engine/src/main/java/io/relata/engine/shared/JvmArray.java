package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDArrayAdapter;
import ai.djl.ndarray.internal.NDArrayEx;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A float tensor of up to two axes. It never changes, so it is computed as late as possible. */
public final class JvmArray extends NDArrayAdapter {
  private static final int SMALL_TABLE = 64;

  final Arena arena;
  final int axes;
  // A vector is one row, and a scalar one row of one.
  final int rows;
  final int width;
  private @Nullable Storage storage;
  private final @Nullable Fusion recipe;
  // A recipe is merged into one other at most, or its work would be done twice.
  private boolean merged;

  private JvmArray(
      Arena arena,
      int axes,
      int rows,
      int width,
      @Nullable Storage storage,
      @Nullable Fusion recipe) {
    super(arena, null, null, DataType.FLOAT32, "");
    this.arena = arena;
    this.axes = axes;
    this.rows = rows;
    this.width = width;
    this.storage = storage;
    this.recipe = recipe;
  }

  static JvmArray matrix(Storage storage, int rows, int width) {
    return new JvmArray(storage.arena, 2, rows, width, storage, null);
  }

  static JvmArray shaped(Storage storage, long... lengths) {
    if (lengths.length > 2) {
      throw Arena.lacks("tensors of more than two axes");
    }
    long rows = lengths.length == 2 ? lengths[0] : 1;
    long width = lengths.length == 0 ? 1 : lengths[lengths.length - 1];
    rows = rows == -1 ? storage.size / width : rows;
    width = width == -1 ? storage.size / rows : width;
    if (rows * width != storage.size) {
      throw new IllegalArgumentException(
          storage.size + " values do not fit the shape " + Arrays.toString(lengths));
    }
    return new JvmArray(storage.arena, lengths.length, (int) rows, (int) width, storage, null);
  }

  JvmArray like(Storage values) {
    return new JvmArray(arena, axes, rows, width, values, null);
  }

  private JvmArray pending(int newRows, int newWidth, Fusion fusion) {
    return new JvmArray(arena, axes, newRows, newWidth, null, fusion);
  }

  Storage storage() {
    if (storage == null) {
      storage = requireNonNull(recipe).compute(arena, rows, width, null);
    }
    return storage;
  }

  /** The recipe, if it is still free to be merged and is rectified or not, as wanted. */
  private @Nullable Fusion claim(boolean rectified) {
    if (storage != null || merged || requireNonNull(recipe).rectified() != rectified) {
      return null;
    }
    merged = true;
    return recipe;
  }

  private Fusion asSum() {
    Fusion own = claim(false);
    return own != null ? own : Fusion.of(new Term.Plain(storage()));
  }

  /** For each target, the weighted sum of its sources' rows. */
  public NDArray gatherSum(Segments links) {
    return pending(links.targetCount(), width, Fusion.of(new Term.Gather(links, storage(), rows)));
  }

  public NDArray gatherMax(Segments links) {
    return Reductions.gatherMax(this, links);
  }

  /** Of rows that stand for links: a softmax over each target's links, in each column. */
  public NDArray segmentSoftmax(Segments links) {
    return Reductions.segmentSoftmax(this, links);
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
    float[] slopes = storage().slopes;
    if (slopes != null) {
      arena.kernels.addAt(slopes, sums, offset, rows * width);
      arena.buffers.give(slopes);
      storage().slopes = null;
    }
  }

  /** These rows times the weight's transpose, plus the bias. */
  public JvmArray linear(JvmArray weight, @Nullable JvmArray bias) {
    if (weight.width != width || (bias != null && bias.size() != weight.rows)) {
      throw new IllegalArgumentException(
          "weights of shape " + weight.getShape() + " do not fit rows of width " + width);
    }
    Term product;
    if (recipe != null
        && !recipe.rectified()
        && recipe.terms().size() == 1
        && recipe.terms().get(0) instanceof Term.Gather lookup
        && lookup.source().given
        && lookup.sourceRows() <= SMALL_TABLE) {
      // These rows are looked up in a table, so mapping the table maps them all.
      Storage mapped =
          Fusion.of(new Term.Product(lookup.source(), weight.storage(), width))
              .compute(arena, lookup.sourceRows(), weight.rows, null);
      product = new Term.Gather(lookup.links(), mapped, lookup.sourceRows());
    } else {
      product = new Term.Product(storage(), weight.storage(), width);
    }
    return pending(
        rows,
        weight.rows,
        bias == null ? Fusion.of(product) : Fusion.of(new Term.Bias(bias.storage()), product));
  }

  JvmArray relu() {
    return pending(rows, width, new Fusion(asSum().terms(), true));
  }

  @Override
  public NDArray add(NDArray addend) {
    JvmArray other = (JvmArray) addend;
    if (other.rows != rows || other.width != width || other.axes != axes) {
      return Elementwise.combine(this, other, Elementwise.Binary.ADD);
    }
    Fusion change = other.claim(true);
    return change != null
        ? like(change.compute(arena, rows, width, storage()))
        : pending(rows, width, asSum().plus(other.asSum()));
  }

  @Override
  public NDArray sub(NDArray other) {
    return Elementwise.combine(this, (JvmArray) other, Elementwise.Binary.SUBTRACT);
  }

  @Override
  public NDArray mul(NDArray other) {
    return Elementwise.combine(this, (JvmArray) other, Elementwise.Binary.MULTIPLY);
  }

  @Override
  public NDArray div(NDArray other) {
    return Elementwise.combine(this, (JvmArray) other, Elementwise.Binary.DIVIDE);
  }

  @Override
  public NDArray add(Number number) {
    return Elementwise.affine(this, 1, number.floatValue());
  }

  @Override
  public NDArray sub(Number number) {
    return Elementwise.affine(this, 1, -number.floatValue());
  }

  @Override
  public NDArray mul(Number number) {
    return Elementwise.affine(this, number.floatValue(), 0);
  }

  @Override
  public NDArray div(Number number) {
    return Elementwise.affine(this, 1 / number.floatValue(), 0);
  }

  @Override
  public NDArray neg() {
    return mul(-1);
  }

  @Override
  public NDArray square() {
    return mul(this);
  }

  @Override
  public NDArray exp() {
    return Elementwise.map(this, Math::exp, (x, y) -> y);
  }

  @Override
  public NDArray log() {
    return Elementwise.map(this, Math::log, (x, y) -> 1 / x);
  }

  @Override
  public NDArray sqrt() {
    return Elementwise.map(this, Math::sqrt, (x, y) -> 0.5 / y);
  }

  @Override
  public NDArray tanh() {
    return Elementwise.tanh(this);
  }

  @Override
  public NDArray sum() {
    return shaped(Reductions.rowSums(this, 1, rows * width));
  }

  @Override
  public NDArray sum(int[] over, boolean keepAxis) {
    if (axes != 2 || over.length != 1 || Math.abs(over[0]) != 1) {
      throw Arena.lacks("a sum over any axis but the last of a matrix");
    }
    Storage sums = Reductions.rowSums(this, rows, width);
    return keepAxis ? shaped(sums, rows, 1) : shaped(sums, rows);
  }

  @Override
  public NDArray reshape(long... lengths) {
    return shaped(storage(), lengths);
  }

  @Override
  public NDArray reshape(Shape newShape) {
    return reshape(newShape.getShape());
  }

  @Override
  public long size() {
    return (long) rows * width;
  }

  @Override
  public long size(int axis) {
    return Objects.checkIndex(axis, axes) == axes - 1 ? width : rows;
  }

  @Override
  public Shape getShape() {
    if (shape == null) {
      shape = axes == 2 ? new Shape(rows, width) : axes == 1 ? new Shape(width) : new Shape();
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
    ByteBuffer bytes = arena.allocateDirect(Float.BYTES * rows * width);
    bytes.asFloatBuffer().put(toFloatArray());
    return bytes;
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
    return arena.create(FloatBuffer.wrap(storage().slopes()), getShape());
  }

  @Override
  public NDArrayEx getNDArrayInternal() {
    return BlockOperations.of(this);
  }

  @Override
  public boolean isReleased() {
    return !arena.isOpen();
  }

  @Override
  public void intern(NDArray replacement) {
    throw Arena.lacks("changes in place");
  }

  // The arena frees its tensors all at once.
  @Override
  public void detach() {}

  @Override
  public void close() {}
}

package io.relata.engine.shared;

import static com.google.common.base.Preconditions.checkState;

import ai.djl.Device;
import ai.djl.engine.Engine;
import ai.djl.ndarray.BaseNDManager;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import com.google.common.collect.Lists;
import io.relata.engine.shared.kernels.Buffers;
import io.relata.engine.shared.kernels.Kernels;
import io.relata.engine.shared.kernels.WarmUp;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Owns the tensors of one pass on one thread, and the tape of their gradients. Closing it frees
 * them for reuse.
 */
public final class Arena extends BaseNDManager {
  static {
    Telemetry.turnOff();
  }

  private static boolean warm;

  final Kernels kernels;
  final Buffers buffers = Buffers.local();
  private final List<Storage> storages = new ArrayList<>(128);
  private final List<Storage> lasting = new ArrayList<>();
  private final List<Entry> tape = new ArrayList<>(64);
  private @Nullable RandomGenerator random;
  private @Nullable DropoutMasks masks;
  private boolean cutGradient;

  /** Carries one result's gradients to what it was computed from. */
  interface Backward {
    /** Returns true if it kept the array. */
    boolean run(float[] gradients);
  }

  private record Entry(Storage result, Backward backward) {}

  public Arena() {
    this(Kernels.FASTEST);
  }

  Arena(Kernels kernels) {
    super(null, Device.cpu());
    this.kernels = kernels;
  }

  /** For initialisers. It draws from this generator, and its tensors are left to the collector. */
  public static Arena drawingFrom(RandomGenerator random) {
    Arena arena = new Arena();
    arena.random = random;
    return arena;
  }

  /**
   * Gets the kernels compiled, once in a JVM. It is worth its fraction of a second before training.
   */
  public static synchronized void warmUp() {
    warm = warm || WarmUp.run(Kernels.FASTEST);
  }

  /** Whether the kernels use the Vector API. */
  public static boolean isVectorised() {
    return Kernels.FASTEST != Kernels.PLAIN;
  }

  static UnsupportedOperationException lacks(String operation) {
    return new UnsupportedOperationException("the JVM engine lacks " + operation);
  }

  void noteCut(Storage source) {
    cutGradient |= source.tracked;
  }

  /** Whether a gradient was stopped on purpose here. */
  public boolean hasCutGradient() {
    return cutGradient;
  }

  /** Null outside training. */
  public void dropBy(@Nullable DropoutMasks newMasks) {
    masks = newMasks;
  }

  NDArray dropoutMask(int width, float rate) {
    if (masks == null) {
      throw lacks("dropout outside training");
    }
    return create(masks.next(width, rate));
  }

  float[] keep(Storage storage) {
    checkState(isOpen(), "the tensor's manager is closed");
    storages.add(storage);
    return buffers.take(storage.size);
  }

  void onBackward(Storage result, Backward backward) {
    if (result.tracked) {
      tape.add(new Entry(result, backward));
    }
  }

  /** Differentiates the sum of a result's values, and empties the tape. */
  void backward(Storage result) {
    Arrays.fill(result.gradients(), 0, result.size, 1);
    for (Entry entry : Lists.reverse(tape)) {
      float[] gradients = entry.result().gradients;
      entry.result().gradients = null;
      if (gradients != null && !entry.backward().run(gradients)) {
        buffers.give(gradients);
      }
    }
    tape.clear();
  }

  @Override
  public NDArray create(Buffer data, Shape shape, DataType dataType) {
    JvmArray array = blank(shape, dataType);
    (data instanceof ByteBuffer bytes ? bytes.asFloatBuffer() : ((FloatBuffer) data).duplicate())
        .get(array.storage().values, 0, array.storage().size);
    return array;
  }

  @Override
  public NDArray zeros(Shape shape, DataType dataType) {
    return full(shape, 0, dataType);
  }

  @Override
  public NDArray ones(Shape shape, DataType dataType) {
    return full(shape, 1, dataType);
  }

  @Override
  public NDArray full(Shape shape, float value, DataType dataType) {
    JvmArray array = blank(shape, dataType);
    Arrays.fill(array.storage().values, 0, array.storage().size, value);
    return array;
  }

  @Override
  public NDArray randomUniform(float low, float high, Shape shape, DataType dataType) {
    return drawn(shape, dataType, source -> low + (high - low) * source.nextDouble());
  }

  @Override
  public NDArray randomNormal(float mean, float deviation, Shape shape, DataType dataType) {
    return drawn(shape, dataType, source -> mean + deviation * source.nextGaussian());
  }

  @Override
  public NDArray truncatedNormal(float mean, float deviation, Shape shape, DataType dataType) {
    return drawn(
        shape,
        dataType,
        source ->
            mean
                + deviation
                    * DoubleStream.generate(source::nextGaussian)
                        .filter(z -> Math.abs(z) <= 2)
                        .findFirst()
                        .orElseThrow());
  }

  private NDArray drawn(Shape shape, DataType dataType, ToDoubleFunction<RandomGenerator> draw) {
    if (random == null) {
      throw lacks("random numbers in a pass");
    }
    JvmArray array = blank(shape, dataType);
    for (int i = 0; i < array.storage().size; i++) {
      array.storage().values[i] = (float) draw.applyAsDouble(random);
    }
    return array;
  }

  private JvmArray blank(Shape shape, DataType dataType) {
    if (dataType != DataType.FLOAT32) {
      throw lacks("tensors of " + dataType);
    }
    Storage storage = new Storage(this, Math.toIntExact(shape.size()), false);
    storage.given = true;
    int[] lengths = new int[shape.dimension()];
    Arrays.setAll(lengths, axis -> (int) shape.get(axis));
    return JvmArray.shaped(storage, lengths);
  }

  @Override
  public ByteBuffer allocateDirect(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.nativeOrder());
  }

  @Override
  public NDArray from(NDArray array) {
    return array instanceof JvmArray ? array : create(array.toFloatArray(), array.getShape());
  }

  @Override
  public NDManager newSubManager(Device device) {
    if (random == null) {
      throw lacks("newSubManager");
    }
    return drawingFrom(random);
  }

  @Override
  public Engine getEngine() {
    return JvmEngine.INSTANCE;
  }

  @Override
  public void close() {
    if (random == null && !closed.getAndSet(true)) {
      recycle();
      lasting.forEach(this::free);
    }
  }

  /** Frees every tensor but the lasting ones, for the next pass. */
  public void recycle() {
    tape.clear();
    for (int i = storages.size() - 1; i >= 0; i--) {
      if (storages.get(i).lasting) {
        lasting.add(storages.get(i));
      } else {
        free(storages.get(i));
      }
    }
    storages.clear();
  }

  /** A point to pass to {@link #keepOnly}. */
  public int mark() {
    return storages.size();
  }

  /**
   * Unless a gradient is being recorded, frees what was computed since the mark, but for some
   * results.
   */
  public void keepOnly(int mark, NDArray... results) {
    List<Storage> kept = new ArrayList<>(results.length);
    for (NDArray result : results) {
      kept.add(((JvmArray) result).storage());
    }
    if (tape.isEmpty()) {
      int end = mark;
      for (int i = mark; i < storages.size(); i++) {
        Storage storage = storages.get(i);
        if (storage.lasting || storage.given || kept.contains(storage)) {
          storages.set(end++, storage);
        } else {
          free(storage);
        }
      }
      storages.subList(end, storages.size()).clear();
    }
  }

  private void free(Storage storage) {
    buffers.give(storage.values);
    if (storage.gradients != null) {
      buffers.give(storage.gradients);
    }
  }
}

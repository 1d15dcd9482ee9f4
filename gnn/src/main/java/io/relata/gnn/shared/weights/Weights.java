package io.relata.gnn.shared.weights;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.training.initializer.Initializer;
import ai.djl.util.Pair;
import com.google.common.collect.MapMaker;
import com.google.common.collect.Maps;
import io.relata.engine.shared.Arena;
import io.relata.engine.shared.JvmArray;
import io.relata.engine.shared.Logging;
import io.relata.model.BadInputException;
import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * All of a network's weights, in one Java array. Native tensors are made from it for one pass and
 * freed with that pass, so no native memory outlives a pass and no gradient accumulates unseen.
 */
public final class Weights {
  /** Where one parameter lies in the array. */
  public record Entry(String name, Shape shape, int offset) {
    public int size() {
      return (int) shape.size();
    }
  }

  private static final long MOST_WEIGHTS = 50_000_000;
  private static final int MOST_KEPT = 1_000_000;

  private final Map<Parameter, Entry> entries = new LinkedHashMap<>();
  private final float[] values;
  private volatile @Nullable Long dropoutSeed;
  // A thread's tensors from its last pass, which serve again if the weights have not changed.
  private final Map<Thread, Store> idle = new MapMaker().weakKeys().makeMap();

  /** Lays out the blocks' parameters, and draws their initial values from {@code seed}. */
  public Weights(Map<String, Block> blocks, long seed) {
    int size = 0;
    for (Map.Entry<String, Block> block : new TreeMap<>(blocks).entrySet()) {
      for (Pair<String, Parameter> named : block.getValue().getParameters()) {
        Shape shape = Shaping.shape(named.getValue(), named.getKey());
        if (size + shape.size() > MOST_WEIGHTS) {
          throw new BadInputException("the network would pass the limit of 50 million weights");
        }
        Entry entry = new Entry(block.getKey() + "_" + named.getKey(), shape, size);
        if (entries.putIfAbsent(named.getValue(), entry) == null) {
          size += entry.size();
        }
      }
    }
    values = new float[size];
    RandomGenerator random = new SplittableRandom(seed);
    entries.forEach((parameter, entry) -> initialise(parameter.getInitializer(), entry, random));
  }

  private void initialise(Initializer initialiser, Entry entry, RandomGenerator random) {
    if (initialiser instanceof Gain gain) {
      float bound = gain.bound(entry.shape());
      for (int i = 0; bound > 0 && i < entry.size(); i++) {
        values[entry.offset() + i] = bound * (2 * random.nextFloat() - 1);
      }
    } else if (!initialiser.equals(Initializer.ZEROS)) {
      Logging.startQuietly();
      float[] drawn =
          initialiser
              .initialize(Arena.drawingFrom(random), entry.shape(), DataType.FLOAT32)
              .toFloatArray();
      System.arraycopy(drawn, 0, values, entry.offset(), entry.size());
    }
  }

  /** Until {@link #stopTraining}, layers are told so, and each dropout keeps to one mask. */
  public void startTraining(long seed) {
    dropoutSeed = seed;
  }

  public void stopTraining() {
    dropoutSeed = null;
  }

  /** Those that take no gradient, which nothing should change. */
  public List<Entry> frozen() {
    return List.copyOf(
        Maps.filterKeys(entries, parameter -> !parameter.requiresGradient()).values());
  }

  /** The live array, which an optimiser changes in place. */
  public float[] values() {
    return values;
  }

  public List<Entry> entries() {
    return List.copyOf(entries.values());
  }

  public Entry entry(Parameter parameter) {
    Entry entry = entries.get(parameter);
    if (entry == null) {
      throw new BadInputException(
          "a layer uses the parameter '"
              + parameter.getName()
              + "', which it did not add with addChildBlock or addParameter");
    }
    return entry;
  }

  /**
   * Runs passes one after another, each with the current weights as tensors. If {@code gradient} is
   * given, theirs are added to it.
   */
  public void forEachPass(
      Backend backend, int count, float @Nullable [] gradient, ObjIntConsumer<Store> pass) {
    if (backend instanceof Backend.Jvm) {
      onTheJvm(count, gradient, pass);
    } else {
      backend.occupy(() -> natively(backend, count, gradient, pass));
    }
  }

  private void natively(
      Backend backend, int count, float @Nullable [] gradient, ObjIntConsumer<Store> pass) {
    for (int index = 0; index < count; index++) {
      try (NDManager manager = backend.newManager()) {
        Store store = new Store(manager, values);
        store.prepare(gradient != null);
        pass.accept(store, index);
        if (gradient != null) {
          store.addGradientsTo(gradient);
        }
      }
    }
  }

  /** This engine's passes are so small that making the weights anew would show. */
  private void onTheJvm(int count, float @Nullable [] gradient, ObjIntConsumer<Store> pass) {
    Store store = idle.remove(Thread.currentThread());
    if (store == null || !Arrays.equals(store.source, values)) {
      if (store != null) {
        store.getManager().close();
      }
      store = new Store(new Arena(), values.length > MOST_KEPT ? values : values.clone());
    }
    store.prepare(gradient != null);
    for (int index = 0; index < count; index++) {
      pass.accept(store, index);
      ((Arena) store.getManager()).recycle();
    }
    if (gradient != null) {
      store.addGradientsTo(gradient);
    }
    if (values.length > MOST_KEPT) {
      store.getManager().close();
    } else {
      idle.put(Thread.currentThread(), store);
    }
  }

  /** Hands blocks their parameters. */
  public final class Store extends PassStore {
    private final IdentityHashMap<Parameter, NDArray> tensors =
        new IdentityHashMap<>(entries.size());
    private final float[] source;
    private boolean withGradients;

    private Store(NDManager manager, float[] source) {
      super(manager);
      this.source = source;
    }

    private void prepare(boolean wanted) {
      dropBy(dropoutSeed);
      if (wanted != withGradients) {
        withGradients = wanted;
        tensors.forEach(
            (parameter, tensor) ->
                tensor.setRequiresGradient(wanted && parameter.requiresGradient()));
      }
    }

    @Override
    public @Nullable NDArray getValue(
        @Nullable Parameter parameter, Device device, boolean training) {
      NDArray tensor = parameter == null ? null : tensors.get(parameter);
      if (tensor == null && parameter != null) {
        tensor = tensor(entry(parameter), withGradients && parameter.requiresGradient());
        tensors.put(parameter, tensor);
      }
      return tensor;
    }

    private NDArray tensor(Entry entry, boolean tracked) {
      NDArray tensor =
          getManager()
              .create(
                  FloatBuffer.wrap(source, entry.offset(), entry.size()).slice(),
                  entry.shape(),
                  DataType.FLOAT32);
      if (tensor instanceof JvmArray jvm) {
        jvm.makeLasting();
      }
      if (tracked) {
        tensor.setRequiresGradient(true);
      }
      return tensor;
    }

    /** Adds the gradients of a finished backward pass to an array laid out like the weights. */
    private void addGradientsTo(float[] gradient) {
      tensors.forEach(
          (parameter, tensor) -> {
            Entry entry = entry(parameter);
            if (tensor instanceof JvmArray jvm) {
              jvm.moveGradientTo(gradient, entry.offset());
            } else if (parameter.requiresGradient()) {
              float[] part = tensor.getGradient().toFloatArray();
              for (int i = 0; i < part.length; i++) {
                gradient[entry.offset() + i] += part[i];
              }
            }
          });
    }
  }
}

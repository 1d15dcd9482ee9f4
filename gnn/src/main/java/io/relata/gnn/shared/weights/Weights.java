package io.relata.gnn.shared.weights;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.DataType;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.training.ParameterStore;
import ai.djl.util.Pair;
import com.google.common.collect.MapMaker;
import io.relata.engine.shared.Arena;
import io.relata.engine.shared.JvmArray;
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
  // A thread's tensors from its last pass, which serve again if the weights have not changed.
  private final Map<Thread, Store> idle = new MapMaker().weakKeys().makeMap();

  /** Lays out the blocks' parameters, and draws their initial values from {@code seed}. */
  public Weights(Map<String, Block> blocks, long seed) {
    int size = 0;
    for (Map.Entry<String, Block> block : new TreeMap<>(blocks).entrySet()) {
      for (Pair<String, Parameter> named : block.getValue().getParameters()) {
        if (named.getValue().getShape() == null) {
          throw new BadInputException(
              "the parameter "
                  + named.getKey()
                  + " has no shape yet; give it one when the layer is made, or use Dense in place"
                  + " of DJL's Linear");
        }
        if (size + named.getValue().getShape().size() > MOST_WEIGHTS) {
          throw new BadInputException("the network would pass the limit of 50 million weights");
        }
        Entry entry =
            new Entry(block.getKey() + "_" + named.getKey(), named.getValue().getShape(), size);
        if (entries.putIfAbsent(named.getValue(), entry) == null) {
          size += entry.size();
        }
      }
    }
    values = new float[size];
    RandomGenerator random = new SplittableRandom(seed);
    entries.forEach(
        (parameter, entry) -> {
          float bound =
              parameter.getInitializer() instanceof Gain gain
                  ? gain.bound(entry.shape())
                  : parameter.getType() == Parameter.Type.WEIGHT
                      ? new Gain(1).bound(entry.shape())
                      : 0;
          Arrays.fill(
              values,
              entry.offset(),
              entry.offset() + entry.size(),
              parameter.getType() == Parameter.Type.GAMMA ? 1 : 0);
          for (int i = 0; bound > 0 && i < entry.size(); i++) {
            values[entry.offset() + i] = bound * (2 * random.nextFloat() - 1);
          }
        });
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
      return;
    }
    for (int index = 0; index < count; index++) {
      try (NDManager manager = backend.newManager()) {
        Store store = new Store(manager, values);
        store.track(gradient != null);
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
    store.track(gradient != null);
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
  public final class Store extends ParameterStore {
    private final IdentityHashMap<Parameter, NDArray> tensors =
        new IdentityHashMap<>(entries.size());
    private final float[] source;
    private boolean withGradients;

    private Store(NDManager manager, float[] source) {
      super(manager, false);
      this.source = source;
    }

    private void track(boolean wanted) {
      if (wanted != withGradients) {
        withGradients = wanted;
        tensors.values().forEach(tensor -> tensor.setRequiresGradient(wanted));
      }
    }

    @Override
    public @Nullable NDArray getValue(
        @Nullable Parameter parameter, Device device, boolean training) {
      NDArray tensor = parameter == null ? null : tensors.get(parameter);
      if (tensor == null && parameter != null) {
        tensor = tensor(entry(parameter));
        tensors.put(parameter, tensor);
      }
      return tensor;
    }

    private NDArray tensor(Entry entry) {
      NDArray tensor =
          getManager()
              .create(
                  FloatBuffer.wrap(source, entry.offset(), entry.size()).slice(),
                  entry.shape(),
                  DataType.FLOAT32);
      if (tensor instanceof JvmArray jvm) {
        jvm.makeLasting();
      }
      if (withGradients) {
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
              return;
            }
            float[] part = tensor.getGradient().toFloatArray();
            for (int i = 0; i < part.length; i++) {
              gradient[entry.offset() + i] += part[i];
            }
          });
    }
  }
}

package io.relata.gnn.shared.weights;

import ai.djl.Device;
import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.nn.Parameter;
import ai.djl.nn.norm.BatchNorm;
import ai.djl.training.ParameterStore;
import ai.djl.training.initializer.ConstantInitializer;
import io.relata.engine.shared.Arena;
import io.relata.engine.shared.Logging;
import io.relata.model.BadInputException;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives DJL's blocks their shapes, which they take from their first inputs in training. */
public final class Shaping extends PassStore {
  // As in He et al. (2015). DJL's own initialiser refuses Prelu's gradient.
  private static final float FIRST_GRADIENT = 0.25f;

  private Shaping(NDManager manager) {
    super(manager);
  }

  /** Runs a pass through a block, on whichever engine can. Its weights are all 0. */
  public static void run(Block block, Consumer<ParameterStore> pass) {
    refuseBatchNorm(block);
    block.getParameters().values().forEach(Shaping::settleInitialiser);
    try {
      Logging.startQuietly();
      run(Arena.drawingFrom(new SplittableRandom(0)), pass);
    } catch (UnsupportedOperationException lacking) {
      run(new Torch("cpu", 0).newManager(), pass);
    }
  }

  private static void run(NDManager manager, Consumer<ParameterStore> pass) {
    try (manager) {
      Shaping store = new Shaping(manager);
      store.dropBy(0L);
      pass.accept(store);
    }
  }

  private static void refuseBatchNorm(Block block) {
    if (block instanceof BatchNorm && !block.isInitialized()) {
      throw new BadInputException(
          "BatchNorm mixes the graphs of a batch, so a state's action would depend on which other"
              + " states are there; use LayerNorm");
    }
    block.getChildren().values().forEach(Shaping::refuseBatchNorm);
  }

  private static void settleInitialiser(Parameter parameter) {
    if (parameter.isInitialized()) {
      float[] given = parameter.getArray().toFloatArray();
      parameter.setInitializer((manager, shape, type) -> manager.create(given, shape));
    } else if (parameter.getInitializer() == null) {
      parameter.setInitializer(new ConstantInitializer(0));
    } else if (parameter.getInitializer().equals(Parameter.Type.WEIGHT.getInitializer())) {
      parameter.setInitializer(
          parameter.getShape() != null && parameter.getShape().isScalar()
              ? new ConstantInitializer(FIRST_GRADIENT)
              : new Gain(1));
    }
  }

  static Shape shape(Parameter parameter, String name) {
    if (parameter.getShape() == null && !parameter.isInitialized()) {
      throw new BadInputException(
          "the parameter "
              + name
              + " has no shape; give it one, or run its block with Forward.apply in every pass");
    }
    return parameter.getShape() != null ? parameter.getShape() : parameter.getArray().getShape();
  }

  @Override
  public @Nullable NDArray getValue(
      @Nullable Parameter parameter, Device device, boolean training) {
    return parameter == null ? null : getManager().zeros(shape(parameter, parameter.getName()));
  }
}

package io.relata.gnn.shared.weights;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.norm.Dropout;
import ai.djl.training.ParameterStore;
import io.relata.engine.shared.Arena;
import io.relata.engine.shared.DropoutMasks;
import org.jspecify.annotations.Nullable;

/** Hands blocks their parameters, and says whether the pass is one of training. */
public abstract class PassStore extends ParameterStore {
  private @Nullable DropoutMasks masks;

  PassStore(NDManager manager) {
    super(manager, false);
  }

  /** Null outside training. */
  final void dropBy(@Nullable Long seed) {
    masks = seed == null ? null : new DropoutMasks(seed);
    if (getManager() instanceof Arena arena) {
      arena.dropBy(masks);
    }
  }

  public final boolean isTraining() {
    return masks != null;
  }

  /** Before each run through the layers, so that every run drops the same. */
  public final void restartDropout() {
    if (masks != null) {
      masks.restart();
    }
  }

  /** For an engine whose own dropout would not repeat. The block keeps its rate to itself. */
  public final NDArray drop(Dropout block, NDArray input) {
    try (Arena arena = new Arena()) {
      arena.dropBy(masks);
      NDList ones = new NDList(arena.ones(new Shape(input.getShape().tail())));
      return input.mul(
          input.getManager().create(block.forward(this, ones, isTraining()).head().toFloatArray()));
    }
  }
}

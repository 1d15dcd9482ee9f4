package io.relata.gnn.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import io.relata.engine.shared.kernels.Segments;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Some links as PyTorch tensors, and the segment operations on them. */
public final class TorchLinks {
  private final NDArray sources;
  private final NDArray targets;
  private final NDArray starts;
  private final @Nullable NDArray weights;

  public TorchLinks(Segments links, NDManager manager) {
    long[] from = new long[links.linkCount()];
    long[] to = new long[from.length];
    long[] first = new long[links.targetCount()];
    float[] factors = new float[links.isWeighted() ? from.length : 0];
    for (int target = 0; target < first.length; target++) {
      first[target] = links.start(target);
      Arrays.fill(to, links.start(target), links.start(target + 1), target);
    }
    Arrays.setAll(from, links::source);
    for (int link = 0; link < factors.length; link++) {
      factors[link] = links.weight(link);
    }
    sources = manager.create(from);
    targets = manager.create(to);
    starts = manager.create(first);
    weights = links.isWeighted() ? manager.create(factors, new Shape(factors.length, 1)) : null;
  }

  public boolean isReleased() {
    return sources.isReleased();
  }

  public NDArray gather(NDArray rows) {
    return TorchScript.call("gather", rows, sources);
  }

  public NDArray sum(NDArray rows) {
    return weights == null
        ? TorchScript.call("sum", rows, sources, targets, starts)
        : TorchScript.call("weighted", rows, sources, targets, starts, weights);
  }

  public NDArray max(NDArray rows) {
    // embedding_bag rejects an empty table, and without links every aggregate is 0.
    return sources.isEmpty() ? sum(rows) : TorchScript.call("max", rows, sources, starts);
  }

  public NDArray softmax(NDArray scores) {
    return sources.isEmpty() ? scores : TorchScript.call("softmax", scores, targets, starts);
  }
}

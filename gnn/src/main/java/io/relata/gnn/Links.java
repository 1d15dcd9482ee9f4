package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import io.relata.gnn.internal.TorchScript;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Says which rows of a source matrix feed each row of a target matrix: the sparse structure behind
 * every gather and aggregation. A target may have any number of links, or none.
 */
public final class Links {
  private final int[] starts;
  private final int[] sources;
  private final float @Nullable [] weights;
  private @Nullable Tensors tensors;
  private @Nullable Links averaging;

  private Links(int[] starts, int[] sources, float @Nullable [] weights) {
    this.starts = starts;
    this.sources = sources;
    this.weights = weights;
  }

  /** Starts links that are added target by target. */
  public static Builder builder() {
    return new Builder();
  }

  public int targetCount() {
    return starts.length - 1;
  }

  public int linkCount() {
    return sources.length;
  }

  /** The same links in the other direction, for a source matrix of {@code sourceCount} rows. */
  public Links reversed(int sourceCount) {
    int[] reversedStarts = new int[sourceCount + 1];
    for (int source : sources) {
      reversedStarts[source + 1]++;
    }
    for (int source = 0; source < sourceCount; source++) {
      reversedStarts[source + 1] += reversedStarts[source];
    }
    int[] next = reversedStarts.clone();
    int[] targets = new int[sources.length];
    for (int target = 0; target < targetCount(); target++) {
      for (int link = starts[target]; link < starts[target + 1]; link++) {
        targets[next[sources[link]]++] = target;
      }
    }
    return new Links(reversedStarts, targets, null);
  }

  /** Each link's source row: [sources, width] to [links, width]. */
  public NDArray gather(NDArray rows) {
    return TorchScript.call("gather", rows, tensors(rows).sources());
  }

  NDArray sum(NDArray rows) {
    Tensors on = tensors(rows);
    return on.weights() == null
        ? TorchScript.call("sum", rows, on.sources(), on.targets(), on.starts())
        : TorchScript.call("weighted", rows, on.sources(), on.targets(), on.starts(), on.weights());
  }

  NDArray mean(NDArray rows) {
    if (averaging == null) {
      float[] shares = new float[sources.length];
      for (int target = 0; target < targetCount(); target++) {
        Arrays.fill(
            shares, starts[target], starts[target + 1], 1f / (starts[target + 1] - starts[target]));
      }
      averaging = new Links(starts, sources, shares);
    }
    return averaging.sum(rows);
  }

  NDArray max(NDArray rows) {
    // embedding_bag rejects an empty table, and without links every aggregate is 0.
    return sources.length == 0
        ? sum(rows)
        : TorchScript.call("max", rows, tensors(rows).sources(), tensors(rows).starts());
  }

  private Tensors tensors(NDArray beside) {
    if (tensors == null || tensors.sources().isReleased()) {
      NDManager manager = beside.getManager();
      long[] targets = new long[sources.length];
      for (int target = 0; target < targetCount(); target++) {
        Arrays.fill(targets, starts[target], starts[target + 1], target);
      }
      tensors =
          new Tensors(
              manager.create(Arrays.stream(sources).asLongStream().toArray()),
              manager.create(targets),
              manager.create(Arrays.stream(starts, 0, targetCount()).asLongStream().toArray()),
              weights == null ? null : manager.create(weights, new Shape(weights.length, 1)));
    }
    return tensors;
  }

  private record Tensors(
      NDArray sources, NDArray targets, NDArray starts, @Nullable NDArray weights) {}

  /** Collects the links of one target after another. */
  public static final class Builder {
    private int[] starts = new int[64];
    private int[] sources = new int[64];
    private float @Nullable [] weights;
    private int targetCount;
    private int linkCount;

    private Builder() {}

    /** Links a source row to the current target. */
    public Builder add(int source) {
      return add(source, 1);
    }

    /** Links a source row that a sum multiplies by {@code weight}. */
    public Builder add(int source, float weight) {
      if (linkCount == sources.length) {
        sources = Arrays.copyOf(sources, 2 * linkCount);
        weights = weights == null ? null : Arrays.copyOf(weights, sources.length);
      }
      if (weights == null && weight != 1) {
        weights = new float[sources.length];
        Arrays.fill(weights, 1);
      }
      if (weights != null) {
        weights[linkCount] = weight;
      }
      sources[linkCount++] = source;
      return this;
    }

    /** Ends the current target and starts the next. */
    public Builder endTarget() {
      if (++targetCount == starts.length) {
        starts = Arrays.copyOf(starts, 2 * targetCount);
      }
      starts[targetCount] = linkCount;
      return this;
    }

    public Links build() {
      return new Links(
          Arrays.copyOf(starts, targetCount + 1),
          Arrays.copyOf(sources, linkCount),
          weights == null ? null : Arrays.copyOf(weights, linkCount));
    }
  }
}

package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import com.google.common.primitives.Ints;
import io.relata.engine.shared.JvmArray;
import io.relata.engine.shared.kernels.Segments;
import io.relata.gnn.internal.TorchLinks;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Says which rows of a source matrix feed each row of a target matrix: the sparse structure behind
 * every gather and aggregation. A target may have any number of links, or none. A row may have
 * several axes.
 */
public final class Links {
  private final Segments segments;
  private @Nullable TorchLinks tensors;
  private @Nullable Links averaging;

  Links(Segments segments) {
    this.segments = segments;
  }

  /** Starts links that are added target by target. */
  public static Builder builder() {
    return builder(16, 16);
  }

  /** The same, with room for as many as are expected. */
  public static Builder builder(int targets, int links) {
    return new Builder(targets, links);
  }

  public int targetCount() {
    return segments.targetCount();
  }

  public int linkCount() {
    return segments.linkCount();
  }

  /** The same links in the other direction, for a source matrix of {@code sourceCount} rows. */
  public Links reversed(int sourceCount) {
    return new Links(segments.reversed(sourceCount));
  }

  /** To each target from its own links, for aggregating rows that {@link #gather} made. */
  public Links fromLinks() {
    return new Links(segments.fromLinks());
  }

  /** Each link's source row: [sources, width] to [links, width]. */
  public NDArray gather(NDArray rows) {
    if (!isMatrix(rows)) {
      return flattened(rows, this::gather);
    }
    return rows instanceof JvmArray jvm
        ? jvm.gatherSum(segments.separated())
        : tensors(rows).gather(rows);
  }

  /** A softmax over each target's links, in each column: [links, width] to [links, width]. */
  public NDArray softmax(NDArray scores) {
    if (!isMatrix(scores)) {
      return flattened(scores, this::softmax);
    }
    return scores instanceof JvmArray jvm
        ? jvm.segmentSoftmax(segments)
        : tensors(scores).softmax(scores);
  }

  static boolean isMatrix(NDArray rows) {
    return rows instanceof JvmArray jvm ? jvm.isMatrix() : rows.getShape().dimension() == 2;
  }

  /** Takes all axes but the first, such as those of attention heads, as one. */
  static NDArray flattened(NDArray rows, UnaryOperator<NDArray> onMatrix) {
    Shape each = rows.getShape().slice(1);
    NDArray result = onMatrix.apply(rows.reshape(rows.size(0), each.size()));
    return result.reshape(new Shape(result.size(0)).addAll(each));
  }

  NDArray sum(NDArray rows) {
    return rows instanceof JvmArray jvm ? jvm.gatherSum(segments) : tensors(rows).sum(rows);
  }

  NDArray mean(NDArray rows) {
    if (averaging == null) {
      float[] shares = new float[linkCount()];
      for (int target = 0; target < targetCount(); target++) {
        Arrays.fill(
            shares,
            segments.start(target),
            segments.start(target + 1),
            1f / (segments.start(target + 1) - segments.start(target)));
      }
      averaging = new Links(segments.weighted(shares));
    }
    return averaging.sum(rows);
  }

  NDArray max(NDArray rows) {
    return rows instanceof JvmArray jvm ? jvm.gatherMax(segments) : tensors(rows).max(rows);
  }

  NDArray smoothMax(NDArray rows) {
    if (rows instanceof JvmArray jvm) {
      return jvm.gatherSmoothMax(segments);
    }
    Links own = fromLinks();
    NDArray top = max(rows);
    NDArray below = gather(rows).sub(own.reversed(linkCount()).gather(top));
    // The top itself adds 1, so only a node without messages has less.
    return top.add(own.sum(below.exp()).clip(1, Float.MAX_VALUE).log());
  }

  private TorchLinks tensors(NDArray beside) {
    if (tensors == null || tensors.isReleased()) {
      tensors = new TorchLinks(segments, beside.getManager());
    }
    return tensors;
  }

  /** Collects the links of one target after another. */
  public static final class Builder {
    private int[] starts;
    private int[] sources;
    private float @Nullable [] weights;
    private int targetCount;
    private int linkCount;
    private int mostLinks;

    private Builder(int targets, int links) {
      starts = new int[targets + 1];
      sources = new int[links];
    }

    /** Links a source row to the current target. */
    public Builder add(int source) {
      return add(source, 1);
    }

    /** Links a source row that a sum multiplies by {@code weight}. */
    public Builder add(int source, float weight) {
      if (linkCount == sources.length || (weights == null && weight != 1)) {
        makeRoom(1, weight != 1);
      }
      if (weights != null) {
        weights[linkCount] = weight;
      }
      sources[linkCount++] = source;
      return this;
    }

    private void makeRoom(int links, boolean weighted) {
      sources = Ints.ensureCapacity(sources, linkCount + links, linkCount + 8);
      if (weights != null) {
        weights = Arrays.copyOf(weights, sources.length);
      } else if (weighted) {
        weights = new float[sources.length];
        Arrays.fill(weights, 0, linkCount, 1);
      }
    }

    /** Ends the current target and starts the next. */
    public Builder endTarget() {
      if (++targetCount == starts.length) {
        starts = Arrays.copyOf(starts, 2 * targetCount);
      }
      starts[targetCount] = linkCount;
      mostLinks = Math.max(mostLinks, linkCount - starts[targetCount - 1]);
      return this;
    }

    /** Adds and ends all the targets of other links. The first of them joins the current one. */
    public Builder addTargets(Links other) {
      Segments more = other.segments;
      int links = more.linkCount();
      if (linkCount + links > sources.length || (weights == null && more.isWeighted())) {
        makeRoom(links, more.isWeighted());
      }
      starts = Ints.ensureCapacity(starts, targetCount + more.targetCount() + 1, targetCount);
      more.copyTo(starts, targetCount, sources, weights, linkCount);
      int first = more.targetCount() == 0 ? 0 : starts[targetCount + 1] - starts[targetCount];
      mostLinks = Ints.max(mostLinks, more.mostLinks(), first);
      targetCount += more.targetCount();
      linkCount += links;
      return this;
    }

    /** The targets that have ended. A builder only ever appends, so the links share its arrays. */
    public Links build() {
      return new Links(new Segments(targetCount, starts, sources, weights, mostLinks));
    }
  }
}

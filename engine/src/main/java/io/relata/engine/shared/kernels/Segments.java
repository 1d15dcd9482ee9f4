package io.relata.engine.shared.kernels;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Links from source rows to target rows, listed target by target. It takes over its arrays, which
 * may be longer than needed.
 */
public final class Segments {
  public final int targetCount;
  final int[] starts;
  final int[] sources;
  final float @Nullable [] weights;
  private final int mostLinks;
  // Every layer of a pass asks for the same ones.
  private @Nullable Segments reversed;
  private @Nullable Segments separated;
  private @Nullable Segments fromLinks;
  private int @Nullable [][] nthSources;
  private int noSource;

  // A matrix of this many rows is known to have every source.
  private int checkedRows = Integer.MAX_VALUE;

  public Segments(int targetCount, int[] starts, int[] sources, float @Nullable [] weights) {
    this(targetCount, starts, sources, weights, mostLinks(targetCount, starts));
  }

  /** For a caller who has counted the most links that a target has. */
  public Segments(
      int targetCount, int[] starts, int[] sources, float @Nullable [] weights, int mostLinks) {
    this.targetCount = targetCount;
    this.starts = starts;
    this.sources = sources;
    this.weights = weights;
    this.mostLinks = mostLinks;
  }

  private static int mostLinks(int targetCount, int[] starts) {
    int most = 0;
    for (int target = 0; target < targetCount; target++) {
      most = Math.max(most, starts[target + 1] - starts[target]);
    }
    return most;
  }

  public int targetCount() {
    return targetCount;
  }

  public int linkCount() {
    return starts[targetCount];
  }

  /** A target's first link. Its last is just before the next target's first. */
  public int start(int target) {
    return starts[target];
  }

  public int source(int link) {
    return sources[link];
  }

  public boolean isWeighted() {
    return weights != null;
  }

  public float weight(int link) {
    return weights == null ? 1 : weights[link];
  }

  /** The most links that a target has. */
  public int mostLinks() {
    return mostLinks;
  }

  /** Whether each target is a copy of one source. */
  boolean isOneEach() {
    return weights == null && linkCount() == targetCount && mostLinks() <= 1;
  }

  /**
   * For each n up to the most links, every target's n-th source, or {@code none} where it has no
   * more. They are kept.
   */
  int[][] nthSources(int none) {
    if (nthSources == null || noSource != none) {
      int[][] all = isOneEach() ? new int[][] {sources} : new int[mostLinks()][targetCount];
      for (int n = 0; !isOneEach() && n < all.length; n++) {
        int[] nth = all[n];
        for (int target = 0; target < targetCount; target++) {
          int link = starts[target] + n;
          nth[target] = link < starts[target + 1] ? sources[link] : none;
        }
      }
      nthSources = all;
      noSource = none;
    }
    return nthSources;
  }

  /** A buffer is longer than its rows, so a kernel would not notice a source beyond them. */
  public void checkSources(int rows) {
    if (rows < checkedRows) {
      int outside = 0;
      for (int link = 0, count = linkCount(); link < count; link++) {
        outside |= sources[link] | (rows - 1 - sources[link]);
      }
      checkArgument(outside >= 0, "a link comes from outside the %s rows that were given", rows);
      checkedRows = rows;
    }
  }

  /** Writes these into longer arrays, from a target and a link on. */
  public void copyTo(
      int[] allStarts, int target, int[] allSources, float @Nullable [] allWeights, int link) {
    for (int i = 1; i <= targetCount; i++) {
      allStarts[target + i] = link + starts[i];
    }
    System.arraycopy(sources, 0, allSources, link, linkCount());
    if (allWeights != null && weights != null) {
      System.arraycopy(weights, 0, allWeights, link, linkCount());
    } else if (allWeights != null) {
      Arrays.fill(allWeights, link, link + linkCount(), 1);
    }
  }

  /** The same links with other weights. */
  public Segments weighted(float[] newWeights) {
    return new Segments(targetCount, starts, sources, newWeights, mostLinks);
  }

  /** The same sources, each link its own target. */
  public Segments separated() {
    if (separated == null) {
      separated =
          isOneEach()
              ? this
              : new Segments(linkCount(), linkNumbers(), sources, null, Math.min(1, mostLinks));
    }
    return separated;
  }

  /** The same targets, each link its own source. */
  public Segments fromLinks() {
    if (fromLinks == null) {
      fromLinks = new Segments(targetCount, starts, linkNumbers(), null, mostLinks);
    }
    return fromLinks;
  }

  private int[] linkNumbers() {
    int[] numbers = new int[linkCount() + 1];
    for (int link = 0; link < numbers.length; link++) {
      numbers[link] = link;
    }
    return numbers;
  }

  public boolean isReversed(int sourceCount) {
    return reversed != null && reversed.targetCount == sourceCount;
  }

  /** The same links in the other direction. They are kept. */
  public Segments reversed(int sourceCount) {
    if (!isReversed(sourceCount)) {
      // Each source's count goes two places on, and filling moves its start back by one.
      int[] ends = new int[sourceCount + 2];
      int links = linkCount();
      for (int link = 0; link < links; link++) {
        ends[sources[link] + 2]++;
      }
      int most = 0;
      for (int source = 2, sum = 0; source < ends.length; source++) {
        most = Math.max(most, ends[source]);
        sum += ends[source];
        ends[source] = sum;
      }
      int[] origins = new int[links];
      float[] moved = weights == null ? null : new float[links];
      for (int target = 0, link = 0; target != targetCount; target++) {
        for (int end = starts[target + 1]; link != end; link++) {
          int place = ends[sources[link] + 1]++;
          origins[place] = target;
          if (moved != null) {
            moved[place] = weight(link);
          }
        }
      }
      reversed = new Segments(sourceCount, ends, origins, moved, most);
      reversed.checkedRows = targetCount;
      reversed.reversed = this;
    }
    return requireNonNull(reversed);
  }
}

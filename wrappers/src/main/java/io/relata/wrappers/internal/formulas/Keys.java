package io.relata.wrappers.internal.formulas;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A set of numbers from 0 on, which finds the rank of each. */
final class Keys {
  // Up to here a table is small, and faster than a search.
  private static final int TABLED = 1 << 14;

  private final long[] sorted;
  private final int @Nullable [] ranks;

  Keys(LongStream keys) {
    sorted = keys.sorted().distinct().toArray();
    long last = sorted.length == 0 ? 0 : sorted[sorted.length - 1];
    ranks = last < TABLED ? new int[(int) last + 1] : null;
    if (ranks != null) {
      Arrays.setAll(ranks, key -> Arrays.binarySearch(sorted, key));
    }
  }

  int size() {
    return sorted.length;
  }

  /** Negative if the key is absent. */
  int rank(long key) {
    if (ranks == null) {
      return Arrays.binarySearch(sorted, key);
    }
    return key < ranks.length ? ranks[(int) key] : -1;
  }
}

package io.relata.policy.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;

/** Divides a batch into passes through the network. The number of threads has no say in it. */
public final class Passes {
  private static final int MOST_SUMS = 16;

  private Passes() {}

  /** Consecutive parts of about equal size, near {@code rowsPerPass} or below where items allow. */
  public static <T> List<List<T>> of(List<T> items, ToIntFunction<T> size, int rowsPerPass) {
    int[] sizes = new int[items.size()];
    long total = 0;
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = size.applyAsInt(items.get(i));
      total += sizes[i];
    }

    long count = (total + rowsPerPass - 1) / rowsPerPass;
    // Equal shares keep the threads equally busy.
    long multiple = count > 1 ? Math.max(2, sums((int) count) / 2 * 2) : 1;
    count = (count + multiple - 1) / multiple * multiple;
    List<List<T>> passes = new ArrayList<>();
    long rows = 0;
    for (int i = 0, from = 0; i < items.size(); i++) {
      rows += sizes[i];
      if (rows * count >= total * (passes.size() + 1) || i == items.size() - 1) {
        passes.add(items.subList(from, i + 1));
        from = i + 1;
      }
    }
    return passes;
  }

  /** Passes add their gradients to this many sums, in order, whichever threads there are. */
  public static int sums(int passes) {
    return passes >= 2 * MOST_SUMS ? MOST_SUMS : Math.min(passes, MOST_SUMS / 2);
  }
}

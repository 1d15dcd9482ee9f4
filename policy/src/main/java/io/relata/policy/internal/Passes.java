package io.relata.policy.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Divides a batch into passes through the network. The number of threads has no say in it. */
public final class Passes {
  private static final int USUAL_THREADS = 8;
  private static final int MANY_THREADS = 16;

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
    long multiple = count > 6 ? 4 : count > 1 ? 2 : 1;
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

  /**
   * Where each share of the passes begins, and the last ends. A thread takes one share at a time,
   * and sums its gradient apart. They shrink to single passes, so that the threads end together.
   */
  public static int[] shares(int passes) {
    int largest = Math.max(4, passes / MANY_THREADS);
    IntStream starts =
        IntStream.iterate(
            0,
            first -> first < passes,
            first ->
                first + Math.min(largest, (passes - first + USUAL_THREADS - 1) / USUAL_THREADS));
    return IntStream.concat(starts, IntStream.of(passes)).toArray();
  }
}

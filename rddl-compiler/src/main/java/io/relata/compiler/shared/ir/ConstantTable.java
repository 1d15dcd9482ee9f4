package io.relata.compiler.shared.ir;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The values of one non-fluent by ground index. Its size follows the values that were given. */
public final class ConstantTable {
  private static final int ALWAYS_DENSE = 1 << 16;

  private final long fallback;
  private final long[] indices;
  private final long[] values;
  private final long @Nullable [] dense;

  public ConstantTable(long size, long fallback, Map<Long, Long> given) {
    this.fallback = fallback;
    indices =
        given.entrySet().stream()
            .filter(entry -> entry.getValue() != fallback)
            .mapToLong(Map.Entry::getKey)
            .sorted()
            .toArray();
    values = Arrays.stream(indices).map(index -> requireNonNull(given.get(index))).toArray();
    dense = size <= Math.max(ALWAYS_DENSE, 16L * indices.length) ? new long[(int) size] : null;
    if (dense != null) {
      Arrays.fill(dense, fallback);
      for (int i = 0; i < indices.length; i++) {
        dense[(int) indices[i]] = values[i];
      }
    }
  }

  /** A table of every value. It has no exceptions. */
  public ConstantTable(long[] all) {
    fallback = 0;
    indices = new long[0];
    values = indices;
    dense = all;
  }

  public long get(long index) {
    if (dense != null) {
      return dense[(int) index];
    }
    int at = Arrays.binarySearch(indices, index);
    return at >= 0 ? values[at] : fallback;
  }

  /** The indices whose value is not the default, in order. Callers must not change it. */
  public long[] exceptions() {
    return indices;
  }

  /** Every value, if the table is small or full enough to hold them. Callers must not change it. */
  public long @Nullable [] dense() {
    return dense;
  }
}

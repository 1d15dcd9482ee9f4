package io.relata.compiler.shared.ir;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The bindings that an aggregation must visit, since its other terms change nothing. They are
 * grouped by the binding of some outer variables, the key.
 */
public final class Support {
  private static final int ALWAYS_DENSE = 1 << 16;

  private final List<Expr.Variable> key;
  private final long @Nullable [] keys;
  private final int[] starts;
  private final int[][] columns;
  private final int filledGroups;

  /** From sorted ground indices over the key and then the variables. */
  public Support(
      List<Expr.Variable> key, List<Expr.Variable> variables, long[] rows, Layout layout) {
    this.key = key;
    columns = new int[variables.size()][rows.length];
    long[] rowKeys = rows.clone();
    for (int i = columns.length - 1; i >= 0; i--) {
      int size = layout.size(variables.get(i).type());
      for (int row = 0; row < rows.length; row++) {
        columns[i][row] = (int) (rowKeys[row] % size);
        rowKeys[row] /= size;
      }
    }
    long[] present =
        IntStream.range(0, rows.length)
            .filter(row -> row == 0 || rowKeys[row] != rowKeys[row - 1])
            .mapToLong(row -> rowKeys[row])
            .toArray();
    filledGroups = present.length;
    keys = layout.bindings(key) <= Math.max(ALWAYS_DENSE, 4.0 * rows.length) ? null : present;
    // Sparse keys have one more group, an empty one for all that are absent.
    starts = new int[(keys == null ? (int) layout.bindings(key) : keys.length + 1) + 1];
    for (long rowKey : rowKeys) {
      starts[group(rowKey) + 1]++;
    }
    for (int group = 1; group < starts.length; group++) {
      starts[group] += starts[group - 1];
    }
  }

  public List<Expr.Variable> key() {
    return key;
  }

  /** Whether a key's ground index is its group. */
  public boolean isDense() {
    return keys == null;
  }

  public int group(long keyIndex) {
    if (keys == null) {
      return (int) keyIndex;
    }
    int found = Arrays.binarySearch(keys, keyIndex);
    return found >= 0 ? found : keys.length;
  }

  /** Each group's first row, and then the number of rows. Callers must not change it. */
  public int[] starts() {
    return starts;
  }

  /** One variable's value in each row. Callers must not change it. */
  public int[] column(int variable) {
    return columns[variable];
  }

  /** The mean number of rows in a group that has any. */
  public double typicalRows() {
    return (double) columns[0].length / Math.max(1, filledGroups);
  }
}

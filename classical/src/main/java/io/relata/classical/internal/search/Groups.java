package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntArrayList;
import java.util.function.IntUnaryOperator;

/** Numbers grouped by a key, in two flat arrays. */
public final class Groups {
  private final int[] starts;
  private final int[] members;

  /** Groups {@code values[i]} under {@code keys[i]}, which is below the count. */
  public Groups(int count, IntArrayList keys, IntUnaryOperator values) {
    starts = new int[count + 1];
    for (int i = 0; i < keys.size(); i++) {
      starts[keys.get(i)]++;
    }
    for (int key = 0; key < count; key++) {
      starts[key + 1] += starts[key];
    }
    members = new int[keys.size()];
    for (int i = keys.size() - 1; i >= 0; i--) {
      members[--starts[keys.get(i)]] = values.applyAsInt(i);
    }
  }

  public int start(int key) {
    return starts[key];
  }

  public int end(int key) {
    return starts[key + 1];
  }

  public int member(int place) {
    return members[place];
  }
}

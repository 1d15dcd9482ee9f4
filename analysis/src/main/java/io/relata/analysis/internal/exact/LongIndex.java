package io.relata.analysis.internal.exact;

/** A map from well-mixed longs to ints, without boxing. */
final class LongIndex {
  private long[] keys = new long[16];
  private int[] values = new int[16];
  private int size;

  int get(long key, int otherwise) {
    int slot = slot(key | 1);
    return keys[slot] == 0 ? otherwise : values[slot];
  }

  /** The lowest bit of a key is dropped, since 0 marks a free slot. */
  void put(long key, int value) {
    if (2 * ++size > keys.length) {
      long[] oldKeys = keys;
      int[] oldValues = values;
      keys = new long[2 * oldKeys.length];
      values = new int[keys.length];
      for (int i = 0; i < oldKeys.length; i++) {
        if (oldKeys[i] != 0) {
          store(oldKeys[i], oldValues[i]);
        }
      }
    }
    store(key | 1, value);
  }

  private void store(long key, int value) {
    int slot = slot(key);
    keys[slot] = key;
    values[slot] = value;
  }

  private int slot(long key) {
    int slot = (int) (key >>> 32) & (keys.length - 1);
    while (keys[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }
}

package io.relata.classical.internal.search;

import java.util.Arrays;

/** A binary heap of numbers by their keys. Of equal keys, the lower number comes first. */
public final class OpenList {
  private double[] keys = new double[16];
  private int[] values = new int[16];
  private int size;

  public boolean isEmpty() {
    return size == 0;
  }

  public void clear() {
    size = 0;
  }

  public double leastKey() {
    return keys[0];
  }

  public void add(double key, int value) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      values = Arrays.copyOf(values, 2 * size);
    }
    int place = size++;
    for (; place > 0 && !precedes((place - 1) / 2, key, value); place = (place - 1) / 2) {
      put(place, keys[(place - 1) / 2], values[(place - 1) / 2]);
    }
    put(place, key, value);
  }

  public int remove() {
    int first = values[0];
    double key = keys[--size];
    int value = values[size];
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      child += child + 1 < size && precedes(child + 1, keys[child], values[child]) ? 1 : 0;
      if (!precedes(child, key, value)) {
        break;
      }
      put(place, keys[child], values[child]);
      place = child;
    }
    put(place, key, value);
    return first;
  }

  private boolean precedes(int place, double key, int value) {
    return keys[place] < key || (keys[place] == key && values[place] < value);
  }

  private void put(int place, double key, int value) {
    keys[place] = key;
    values[place] = value;
  }
}

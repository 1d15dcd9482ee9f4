package io.relata.rl.learning;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** A few sums by name, in the order of their first terms. Every step of an update makes one. */
final class Tally {
  private String[] names = new String[6];
  private double[] sums = new double[names.length];
  private int count;

  void add(String name, double amount) {
    int at = 0;
    while (at < count && !names[at].equals(name)) {
      at++;
    }
    if (at == names.length) {
      names = Arrays.copyOf(names, 2 * at);
      sums = Arrays.copyOf(sums, 2 * at);
    }
    names[at] = name;
    sums[at] += amount;
    count = Math.max(count, at + 1);
  }

  void addAll(Tally other, int divisor) {
    for (int at = 0; at < other.count; at++) {
      add(other.names[at], other.sums[at] / divisor);
    }
  }

  Map<String, Double> toMap() {
    Map<String, Double> byName = new LinkedHashMap<>();
    for (int at = 0; at < count; at++) {
      byName.put(names[at], sums[at]);
    }
    return byName;
  }
}

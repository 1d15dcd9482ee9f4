package io.relata.classical.internal.induction;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Keeps the items with the highest scores. Of equals, the earlier stays. */
final class Shortlist<T> {
  private final int size;
  private final PriorityQueue<Entry<T>> entries =
      new PriorityQueue<>(Comparator.comparingDouble(Entry::score));

  private record Entry<T>(double score, T item) {}

  Shortlist(int size) {
    this.size = size;
  }

  void offer(double score, Supplier<T> item) {
    if (entries.size() < size || score > entries.element().score()) {
      entries.add(new Entry<>(score, item.get()));
      if (entries.size() > size) {
        entries.remove();
      }
    }
  }

  /** The best first. */
  Stream<T> items() {
    return entries.stream()
        .sorted(Comparator.comparingDouble(entry -> -entry.score()))
        .map(Entry::item);
  }
}

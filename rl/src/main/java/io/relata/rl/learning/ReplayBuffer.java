package io.relata.rl.learning;

import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import io.relata.support.shared.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The latest items, to draw from. Graphs of one instance share its constants, so they are small.
 *
 * @param <T> what is kept
 */
public final class ReplayBuffer<T> {
  private final List<T> items = new ArrayList<>();
  private final int capacity;
  private int oldest;

  ReplayBuffer(int capacity) {
    Settings.checkBetween("a buffer's capacity", capacity, 1, Integer.MAX_VALUE);
    this.capacity = capacity;
  }

  /** Once it is full, this replaces the oldest. */
  public void add(T item) {
    if (items.size() < capacity) {
      items.add(item);
    } else {
      items.set(oldest, item);
      oldest = (oldest + 1) % capacity;
    }
  }

  /** With replacement. */
  public List<T> draw(int count, RandomGenerator random) {
    return random.ints(count, 0, items.size()).mapToObj(items::get).toList();
  }

  /** From a random item on, up to this many in the order in which they were added. */
  public List<T> drawRun(int longest, RandomGenerator random) {
    int first = random.nextInt(items.size());
    return IntStream.range(first, Math.min(items.size(), first + longest))
        .mapToObj(age -> items.get((oldest + age) % items.size()))
        .toList();
  }

  void pack(BinaryWriter out, Consumer<T> packer) {
    out.whole(oldest);
    out.list(items, packer);
  }

  void unpack(BinaryReader in, Supplier<T> unpacker) {
    oldest = Objects.checkIndex(in.integer(), capacity);
    items.addAll(in.list(unpacker));
  }
}

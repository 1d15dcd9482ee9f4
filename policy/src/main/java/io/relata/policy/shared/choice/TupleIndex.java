package io.relata.policy.shared.choice;

import io.relata.data.FactorGraph;
import io.relata.model.FactTable;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** Finds a graph's facts by their arguments. */
final class TupleIndex {
  private final int[] heads;
  private final int[] next;
  // A 64-bit hash stands for the tuple; two of one graph are as good as never equal.
  private final long[] keys;

  TupleIndex(FactorGraph graph, HeadLayout layout) {
    heads = new int[Integer.highestOneBit(2 * graph.factCount() + 1)];
    Arrays.fill(heads, -1);
    next = new int[graph.factCount()];
    keys = new long[graph.factCount()];

    int fact = 0;
    for (FactTable table : graph.tables()) {
      for (int row = 0; row < table.size(); row++) {
        if (layout.isInPattern(table.predicate(row))) {
          for (int position = 0; position < table.arity(row); position++) {
            keys[fact] = extend(keys[fact], table.argument(row, position));
          }
          next[fact] = heads[bucket(keys[fact])];
          heads[bucket(keys[fact])] = fact;
        }
        fact++;
      }
    }
  }

  /** Visits the facts whose arguments are the objects at these positions. */
  void forEach(int[] objects, int[] positions, IntConsumer visitor) {
    long key = 0;
    for (int position : positions) {
      key = extend(key, objects[position]);
    }
    for (int fact = heads[bucket(key)]; fact >= 0; fact = next[fact]) {
      if (keys[fact] == key) {
        visitor.accept(fact);
      }
    }
  }

  private static long extend(long key, int object) {
    return Seeds.mix(key + (object + 1) * Seeds.GOLDEN);
  }

  private int bucket(long key) {
    return (int) key & (heads.length - 1);
  }
}

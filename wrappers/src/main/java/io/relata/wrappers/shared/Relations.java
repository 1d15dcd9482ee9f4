package io.relata.wrappers.shared;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * Operations on sets of objects, and on relations that have a set for each object. None changes its
 * operands, and a result may share rows with them.
 */
public final class Relations {
  /** The distance where there is no way. */
  public static final int FAR = Integer.MAX_VALUE;

  private Relations() {}

  /** A clone would trim the original, which other threads may be reading. */
  private static BitSet copy(BitSet set) {
    BitSet copy = new BitSet(set.length());
    copy.or(set);
    return copy;
  }

  public static BitSet and(BitSet one, BitSet other) {
    BitSet both = copy(one);
    both.and(other);
    return both;
  }

  public static BitSet or(BitSet one, BitSet other) {
    BitSet either = copy(one);
    either.or(other);
    return either;
  }

  public static BitSet without(BitSet one, BitSet other) {
    BitSet rest = copy(one);
    rest.andNot(other);
    return rest;
  }

  public static BitSet not(BitSet set, int size) {
    BitSet others = copy(set);
    others.flip(0, size);
    return others;
  }

  public static BitSet only(int object) {
    BitSet set = new BitSet();
    set.set(object);
    return set;
  }

  /** The objects below a number that pass a test. */
  public static BitSet where(int size, IntPredicate test) {
    BitSet set = new BitSet(size);
    for (int object = 0; object < size; object++) {
      if (test.test(object)) {
        set.set(object);
      }
    }
    return set;
  }

  public static BitSet[] rows(int height, IntFunction<BitSet> row) {
    BitSet[] rows = new BitSet[height];
    Arrays.setAll(rows, row);
    return rows;
  }

  /** What is one step from a set. */
  public static BitSet image(BitSet set, BitSet[] role) {
    BitSet image = new BitSet();
    for (int object = set.nextSetBit(0); object >= 0; object = set.nextSetBit(object + 1)) {
      image.or(role[object]);
    }
    return image;
  }

  /** A set, and what is any number of steps from it. */
  public static BitSet reach(BitSet set, BitSet[] role) {
    BitSet reached = copy(set);
    for (BitSet fresh = set; !fresh.isEmpty(); reached.or(fresh)) {
      fresh = image(fresh, role);
      fresh.andNot(reached);
    }
    return reached;
  }

  /** For each object, the fewest steps from a set to it. */
  public static int[] distances(BitSet set, BitSet[] role) {
    int[] distances = new int[role.length];
    Arrays.fill(distances, FAR);
    BitSet reached = new BitSet();
    BitSet fresh = set;
    for (int steps = 0; !fresh.isEmpty(); steps++) {
      for (int object = fresh.nextSetBit(0); object >= 0; object = fresh.nextSetBit(object + 1)) {
        distances[object] = steps;
      }
      reached.or(fresh);
      fresh = image(fresh, role);
      fresh.andNot(reached);
    }
    return distances;
  }

  /** The width is the number of objects that the role leads to. */
  public static BitSet[] inverse(BitSet[] role, int width) {
    BitSet[] inverse = rows(width, object -> new BitSet());
    for (int from = 0; from < role.length; from++) {
      for (int to = role[from].nextSetBit(0); to >= 0; to = role[from].nextSetBit(to + 1)) {
        inverse[to].set(from);
      }
    }
    return inverse;
  }

  public static BitSet[] compose(BitSet[] first, BitSet[] second) {
    return rows(first.length, object -> image(first[object], second));
  }

  /** One step or more. */
  public static BitSet[] closure(BitSet[] role) {
    return rows(role.length, object -> reach(role[object], role));
  }
}

package io.relata.wrappers.shared;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The image of a set that changes little from one call to the next, under a role that seldom does.
 */
final class MovingImage {
  private BitSet[] role = new BitSet[0];
  private BitSet set = new BitSet();
  private BitSet image = new BitSet();
  // For each object, how many of the set lead to it. Counted only once a role is used twice.
  private int @Nullable [] ways;

  BitSet of(BitSet newSet, BitSet[] newRole) {
    if (newRole != role) {
      role = newRole;
      ways = null;
      return Relations.image(newSet, newRole);
    }
    if (ways == null) {
      ways = new int[role.length];
      set = new BitSet();
      image = new BitSet();
    }
    BitSet changed = (BitSet) set.clone();
    changed.xor(newSet);
    image = (BitSet) image.clone();
    for (int from = changed.nextSetBit(0); from >= 0; from = changed.nextSetBit(from + 1)) {
      int change = newSet.get(from) ? 1 : -1;
      for (int to = role[from].nextSetBit(0); to >= 0; to = role[from].nextSetBit(to + 1)) {
        ways[to] += change;
        image.set(to, ways[to] > 0);
      }
    }
    set = newSet;
    return image;
  }
}

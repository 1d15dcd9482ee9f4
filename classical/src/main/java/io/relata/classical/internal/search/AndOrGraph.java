package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntArrayList;
import com.google.common.primitives.Ints;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A node holds once all the needs of one of its links do. Both are numbered from 0. */
final class AndOrGraph {
  /** In place of a node: what always holds. */
  static final int TRUE = -1;

  static final int FALSE = -2;

  // Of each node; -1 where it stands for a formula.
  final IntArrayList atoms = new IntArrayList();
  // Of each link. The instance is that of a rule, or -1.
  final IntArrayList heads = new IntArrayList();
  final IntArrayList instances = new IntArrayList();
  final IntArrayList firstNeeds = IntArrayList.from(0);
  final IntArrayList needs = new IntArrayList();

  int node(int atom) {
    atoms.add(atom);
    return atoms.size() - 1;
  }

  /** Does nothing if a need is false. */
  void link(int head, int instance, int... needed) {
    if (!Ints.contains(needed, FALSE)) {
      heads.add(head);
      instances.add(instance);
      for (int need : needed) {
        if (need != TRUE) {
          needs.add(need);
        }
      }
      firstNeeds.add(needs.size());
    }
  }

  /** The node of a conjunction, or of a disjunction. */
  int junction(boolean isAnd, int... parts) {
    if (Ints.contains(parts, isAnd ? FALSE : TRUE)) {
      return isAnd ? FALSE : TRUE;
    }
    int[] open = IntStream.of(parts).filter(part -> part >= 0).toArray();
    if (open.length < 2) {
      return open.length == 1 ? open[0] : isAnd ? TRUE : FALSE;
    }
    int node = node(-1);
    if (isAnd) {
      link(node, -1, open);
    } else {
      IntStream.of(open).forEach(part -> link(node, -1, part));
    }
    return node;
  }

  int[] needs(int link) {
    return Arrays.copyOfRange(needs.buffer, firstNeeds.get(link), firstNeeds.get(link + 1));
  }
}

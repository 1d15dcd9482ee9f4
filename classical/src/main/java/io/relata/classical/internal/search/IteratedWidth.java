package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntObjectHashMap;
import com.carrotsearch.hppc.LongHashSet;
import com.google.common.primitives.Ints;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * IW(k) (Lipovetzky and Geffner, 2012): breadth-first search that goes on only from states that
 * make some set of at most k atoms true for the first time. A state is kept as its difference from
 * the first, so novelty costs nothing for what has not changed.
 */
public final class IteratedWidth {
  private final MutableState world;
  private final int width;
  private final SearchTree tree;
  // For each atom that was added, the first state's atoms that it was never seen with.
  private final IntObjectHashMap<int[]> neverWith = new IntObjectHashMap<>();
  private final LongHashSet pairs = new LongHashSet();
  private int states;

  @SuppressWarnings("ArrayRecordComponent")
  private record Node(int number, int[] flips, int[] added, int[] deleted) {}

  /** The width is 1 or 2. */
  public IteratedWidth(MutableState world, int width) {
    this.world = world;
    this.width = width;
    tree = new SearchTree(world);
  }

  /** How many it has tried. */
  public int states() {
    return states;
  }

  /**
   * The way to the nearest state that passes a test. The world ends there, or else where it began.
   */
  public Optional<List<GroundAction>> find(BooleanSupplier isTarget, Deadline deadline) {
    Deque<Node> open = new ArrayDeque<>();
    open.add(new Node(SearchTree.ROOT, new int[0], new int[0], new int[0]));
    while (!open.isEmpty() && !deadline.isOver() && !tree.isFull()) {
      Node node = open.remove();
      tree.moveTo(node.number());
      // What was legal a step before has added its atoms already.
      boolean onlyOpened = width == 1 && node.number() != SearchTree.ROOT;
      for (GroundAction operator :
          onlyOpened ? world.choicesOpenedBy(node.flips()) : world.choices()) {
        int[] flips = world.outcome(operator).flips();
        states++;
        // A step that only deletes is never novel, but may be the one that is wanted.
        boolean adds = false;
        boolean addsUnseen = false;
        for (int atom : flips) {
          adds |= !world.facts().holds(atom);
          addsUnseen |= !world.facts().holds(atom) && !neverWith.containsKey(atom);
        }
        if (width == 1 && adds && !addsUnseen) {
          continue;
        }
        int[] added = after(node.added(), node.deleted(), flips, true);
        int[] deleted = after(node.deleted(), node.added(), flips, false);
        boolean isNovel = isNovel(added, deleted);
        if (isNovel || !adds) {
          int child = tree.add(operator, flips);
          tree.moveTo(child);
          if (isTarget.getAsBoolean()) {
            return Optional.of(tree.planTo(child));
          }
          tree.moveTo(node.number());
          if (isNovel) {
            open.add(new Node(child, flips, added, deleted));
          }
        }
      }
    }
    tree.moveTo(SearchTree.ROOT);
    return Optional.empty();
  }

  /** One half of the difference, as it will be after some flips. */
  private int[] after(int[] own, int[] opposite, int[] flips, boolean truth) {
    int[] atoms = new int[own.length + flips.length];
    int count = 0;
    for (int atom : own) {
      atoms[count] = atom;
      count += Ints.contains(flips, atom) ? 0 : 1;
    }
    for (int atom : flips) {
      atoms[count] = atom;
      count += world.facts().holds(atom) != truth && !Ints.contains(opposite, atom) ? 1 : 0;
    }
    return Arrays.copyOf(atoms, count);
  }

  private boolean isNovel(int[] added, int[] deleted) {
    boolean isNovel = false;
    for (int atom : added) {
      int[] unseen = neverWith.get(atom);
      if (unseen == null) {
        neverWith.put(atom, deleted);
        isNovel = true;
      } else if (width > 1) {
        int[] still = IntStream.of(unseen).filter(one -> Ints.contains(deleted, one)).toArray();
        neverWith.put(atom, still);
        isNovel |= still.length < unseen.length;
      }
      for (int i = 0; width > 1 && i < added.length; i++) {
        isNovel |= atom < added[i] && pairs.add((long) atom << 32 | added[i]);
      }
    }
    return isNovel;
  }
}

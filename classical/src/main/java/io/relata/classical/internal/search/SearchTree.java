package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntArrayList;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * The states that a search has reached, each kept as a step from its parent, so that a node is
 * small however large a state is. The world goes from one to another along the tree.
 */
public final class SearchTree {
  public static final int ROOT = 0;

  /** For one growing list of a search. Queues, sets and doubling take several times as much. */
  static final long MOST_CELLS = Math.min(500_000_000, Runtime.getRuntime().maxMemory() / 48);

  private final MutableState world;
  private final IntConsumer onFlip;
  private final int firstAtoms;
  private final IntArrayList parents = IntArrayList.from(-1);
  // Of each node: its schema, its arguments, and its flips.
  private final IntArrayList cells = new IntArrayList();
  private final IntArrayList ends = IntArrayList.from(0);
  private int present = ROOT;

  /** The root is the world's state. */
  public SearchTree(MutableState world) {
    this(world, atom -> {});
  }

  public SearchTree(MutableState world, IntConsumer onFlip) {
    this.world = world;
    this.onFlip = onFlip;
    firstAtoms = world.atoms().size();
  }

  public int present() {
    return present;
  }

  public int size() {
    return parents.size();
  }

  /** Whether more nodes might not fit in memory. */
  public boolean isFull() {
    // Each new value of a function is an atom, with a fraction.
    return cells.size() + 4L * size() + 16L * (world.atoms().size() - firstAtoms) > MOST_CELLS;
  }

  /** A child of the present node. */
  public int add(GroundAction operator, int[] flips) {
    parents.add(present);
    cells.add(operator.schema().index());
    cells.add(operator.arguments());
    cells.add(flips);
    ends.add(cells.size());
    return size() - 1;
  }

  public void moveTo(int node) {
    // A parent has a lower number than its child, and flips commute.
    for (int other = node; present != other; ) {
      int later = Math.max(present, other);
      for (int i = start(later) + 1 + schema(later).arity(); i < ends.get(later); i++) {
        world.flip(cells.get(i));
        onFlip.accept(cells.get(i));
      }
      present = present == later ? parents.get(later) : present;
      other = other == later ? parents.get(later) : other;
    }
    present = node;
  }

  public List<GroundAction> planTo(int node) {
    List<GroundAction> plan = new ArrayList<>();
    for (int at = node; at != ROOT; at = parents.get(at)) {
      int first = start(at) + 1;
      plan.add(
          new GroundAction(
              schema(at), Arrays.copyOfRange(cells.buffer, first, first + schema(at).arity())));
    }
    Collections.reverse(plan);
    return plan;
  }

  private int start(int node) {
    return ends.get(node - 1);
  }

  private Schema schema(int node) {
    return world.task().domain().schemas().get(cells.get(start(node)));
  }
}

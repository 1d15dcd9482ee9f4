package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import io.relata.model.BadInputException;
import io.relata.model.OverflowException;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Printer;
import io.relata.pddl.shared.Schema;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lazy greedy best-first search on the length of relaxed plans, with a {@link Lookahead}. Three
 * queues take turns: all successors, those that begin the relaxed plan, and those of states with an
 * atom that is new for their estimate. A task too large to relax is searched by its unmet goals.
 */
public final class GreedySearch {
  private static final int ALL = 0;
  private static final int PREFERRED = 1;
  private static final int NOVEL = 2;
  private static final int BOOST = 1000;
  // In place of a schema: the node's successors are yet to be listed.
  private static final int UNLISTED = -1;
  // After so many lookaheads in vain, only one state in as many gets one.
  private static final int PATIENCE = 30;

  private final MutableState world;
  private final Deadline deadline;
  private final SearchTree tree;
  private final @Nullable FfHeuristic relaxation;
  private final OpenList[] queues = {new OpenList(), new OpenList(), new OpenList()};
  private final long[] turns = new long[queues.length];
  // Of each entry in a queue: a node, and then a schema and its arguments.
  private final IntArrayList entries = new IntArrayList();
  private final LongHashSet closed = new LongHashSet();
  private final Map<Double, BitSet> seen = new HashMap<>();
  // Values have no end, so a set of bits would grow too long.
  private final LongHashSet seenValues = new LongHashSet();
  private @Nullable OverflowException overflow;
  private double best = Double.POSITIVE_INFINITY;
  private int sinceLookaheadPaid;

  private GreedySearch(MutableState world, Deadline deadline) {
    this.world = world;
    this.deadline = deadline;
    relaxation = FfHeuristic.of(world, deadline.share(0.6)).orElse(null);
    tree = new SearchTree(world);
  }

  public static Optional<List<GroundAction>> solve(MutableState world, Deadline deadline) {
    return solve(world, deadline, proof -> {});
  }

  /** The same, which says why where it has proved that there is no plan. */
  public static Optional<List<GroundAction>> solve(
      MutableState world, Deadline deadline, Consumer<String> whyNone) {
    return world.isGoal()
        ? Optional.of(List.of())
        : new GreedySearch(world, deadline).search(whyNone);
  }

  private Optional<List<GroundAction>> search(Consumer<String> whyNone) {
    if (relaxation != null && !relaxation.reachesGoal()) {
      whyNone.accept(
          "nothing can make "
              + new Printer(world.task())
                  .text(relaxation.unreachedGoal(), world.task().newBinding())
              + " true");
      return Optional.empty();
    }
    closed.add(world.hash());
    boolean isSolved = unlessOverflowing(this::visit);
    while (!isSolved) {
      int queue = nextQueue();
      if (deadline.isOver()
          || tree.isFull()
          || entries.size() + seenValues.size() > SearchTree.MOST_CELLS) {
        return Optional.empty();
      }
      if (queue < 0) {
        if (overflow != null) {
          throw new BadInputException(
              "no plan does without an overflow: " + overflow.getMessage(), overflow);
        }
        whyNone.accept("no state that can be reached meets the goal");
        return Optional.empty();
      }
      isSolved = unlessOverflowing(() -> pop(queue) && visit());
    }
    return Optional.of(tree.planTo(tree.present()));
  }

  /** A step that overflows is left out. That is an error only if no plan does without. */
  private boolean unlessOverflowing(BooleanSupplier work) {
    try {
      return work.getAsBoolean();
    } catch (OverflowException e) {
      overflow = e;
      return false;
    }
  }

  private int nextQueue() {
    int next = -1;
    for (int queue = 0; queue < queues.length; queue++) {
      next = !queues[queue].isEmpty() && (next < 0 || turns[queue] < turns[next]) ? queue : next;
    }
    return next;
  }

  /** Returns whether the world is in a new state. */
  private boolean pop(int queue) {
    double key = queues[queue].leastKey();
    int entry = queues[queue].remove();
    tree.moveTo(entries.get(entry));
    if (entries.get(entry + 1) == UNLISTED) {
      world.choices().forEach(operator -> push(queue, key, operator));
      return false;
    }
    Schema schema = world.task().domain().schemas().get(entries.get(entry + 1));
    GroundAction operator =
        new GroundAction(
            schema, Arrays.copyOfRange(entries.buffer, entry + 2, entry + 2 + schema.arity()));
    int[] flips = world.outcome(operator).flips();
    if (!closed.add(world.hashAfter(flips))) {
      return false;
    }
    turns[queue]++;
    tree.moveTo(tree.add(operator, flips));
    return true;
  }

  private void push(int queue, double key, @Nullable GroundAction operator) {
    queues[queue].add(key, entries.size());
    entries.add(tree.present(), operator == null ? UNLISTED : operator.schema().index());
    if (operator != null) {
      entries.add(operator.arguments());
    }
  }

  /** Estimates the present state, and looks ahead while that pays. Returns true at a goal. */
  private boolean visit() {
    double before = Double.POSITIVE_INFINITY;
    while (!world.isGoal()) {
      if ((relaxation != null && !relaxation.reachesGoal()) || deadline.isOver()) {
        return false;
      }
      RelaxedPlan plan = relaxation == null ? null : relaxation.plan();
      List<RelaxedPlan.Step> steps = plan == null ? List.of() : plan.steps();
      double key = (plan == null ? 0 : plan.estimate()) + world.unmetGoals() / 1024.0;
      if (key < best) {
        best = key;
        turns[PREFERRED] -= BOOST;
        sinceLookaheadPaid = Double.isFinite(before) ? 0 : sinceLookaheadPaid;
      }
      enqueue(key, steps);
      if (key >= before || (++sinceLookaheadPaid > PATIENCE && sinceLookaheadPaid % PATIENCE > 0)) {
        return false;
      }
      before = key;
      Lookahead.play(world, tree, steps, deadline);
      if (!closed.add(world.hash())) {
        return false;
      }
    }
    return true;
  }

  private void enqueue(double key, List<RelaxedPlan.Step> steps) {
    push(ALL, key, null);
    BitSet atoms = seen.computeIfAbsent(key, fresh -> new BitSet());
    boolean isNovel = false;
    for (int atom : world.state()) {
      if (world.atoms().variable(atom) < 0) {
        isNovel |= !atoms.get(atom);
        atoms.set(atom);
      } else if (!world.isCounter(atom)) {
        isNovel |= seenValues.add(Seeds.split(Double.doubleToLongBits(key), atom));
      }
    }
    if (isNovel) {
      push(NOVEL, key, null);
    }
    for (RelaxedPlan.Step step : steps) {
      GroundAction operator = step.cost > 1 ? null : Lookahead.completed(world, step.operator);
      if (operator != null) {
        push(PREFERRED, key, operator);
      }
    }
  }
}

package io.relata.classical.internal.induction;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongIntHashMap;
import io.relata.classical.internal.rules.Lexicon;
import io.relata.classical.internal.search.FfHeuristic;
import io.relata.classical.internal.search.Groups;
import io.relata.classical.internal.search.SearchTree;
import io.relata.pddl.shared.Atoms;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The states that a small problem can reach, with the steps between them. Immutable. */
public final class StateGraph {
  final Task task;
  final Atoms atoms;
  final List<int[]> states = new ArrayList<>();
  final BitSet goals = new BitSet();

  /** The atoms of each word that no state changes. */
  final Map<Lexicon.Word, int[]> fixed = new HashMap<>();

  // A state's edges are consecutive.
  final IntArrayList firstEdges = IntArrayList.from(0);
  final IntArrayList sources = new IntArrayList();
  final IntArrayList targets = new IntArrayList();
  private @Nullable Groups arriving;
  private int[] steps = new int[0];

  private StateGraph(MutableState world) {
    task = world.task();
    atoms = world.atoms();
  }

  /** Absent if it has more states than that, no plan, or nothing to do. */
  public static Optional<StateGraph> of(Task task, int mostStates, Deadline deadline) {
    MutableState world = new MutableState(task);
    StateGraph graph = new StateGraph(world);
    return world.before(
        deadline,
        () ->
            graph.expand(world, mostStates, deadline) && graph.measure()
                ? Optional.of(graph)
                : Optional.empty());
  }

  private boolean expand(MutableState world, int mostStates, Deadline deadline) {
    Lexicon lexicon = new Lexicon(task.domain());
    for (Lexicon.Word word : lexicon.words().values()) {
      if (word.origin() == Lexicon.Origin.GOAL
          || (word.origin() == Lexicon.Origin.STATE
              && !task.domain().symbols().get(word.index()).changes())) {
        fixed.put(word, Lexicon.atoms(word, world));
      }
    }
    FfHeuristic relaxation = FfHeuristic.of(world, deadline).orElse(null);
    SearchTree tree = new SearchTree(world);
    LongIntHashMap numbers = new LongIntHashMap();
    numbers.put(world.hash(), SearchTree.ROOT);
    for (int state = 0; state < tree.size(); state++) {
      if (tree.size() > mostStates || targets.size() > 12L * mostStates || deadline.isOver()) {
        return false;
      }
      tree.moveTo(state);
      states.add(changing(world));
      goals.set(state, world.isGoal());
      boolean goesOn = !goals.get(state) && (relaxation == null || relaxation.reachesGoal());
      for (GroundAction operator : goesOn ? world.choices() : List.<GroundAction>of()) {
        int[] flips = world.outcome(operator).flips();
        long hash = world.hashAfter(flips);
        if (!numbers.containsKey(hash)) {
          numbers.put(hash, tree.add(operator, flips));
        }
        if (hash != world.hash()) {
          sources.add(state);
          targets.add(numbers.get(hash));
        }
      }
      firstEdges.add(targets.size());
    }
    return true;
  }

  /** With the derived atoms, and only the values that features see. */
  private static int[] changing(MutableState world) {
    IntArrayList all = IntArrayList.from(world.state());
    all.removeAll(atom -> world.isCounter(atom) || Lexicon.amount(world.atoms(), atom) == 0);
    world.task().domain().strata().stream()
        .flatMap(List::stream)
        .mapToInt(axiom -> axiom.head().predicate())
        .distinct()
        .forEach(predicate -> all.addAll(world.facts().atomsOf(predicate)));
    return all.toArray();
  }

  private boolean measure() {
    Groups back = new Groups(size(), targets, edge -> edge);
    arriving = back;
    steps = new int[size()];
    Arrays.setAll(steps, state -> goals.get(state) ? 0 : -1);
    IntArrayList queue = IntArrayList.from(goals.stream().toArray());
    for (int next = 0; next < queue.size(); next++) {
      int state = queue.get(next);
      for (int at = back.start(state); at < back.end(state); at++) {
        int before = sources.get(back.member(at));
        if (steps[before] < 0) {
          steps[before] = steps[state] + 1;
          queue.add(before);
        }
      }
    }
    return steps[0] > 0;
  }

  public int size() {
    return states.size();
  }

  public int edges() {
    return targets.size();
  }

  /** The edges into each state. */
  Groups arriving() {
    return Objects.requireNonNull(arriving);
  }

  /** The fewest to a goal; -1 at a dead end. */
  int steps(int state) {
    return steps[state];
  }

  boolean leadsToDeadEnd(int edge) {
    return steps[targets.get(edge)] < 0;
  }
}

package io.relata.classical.internal.ranking;

import com.carrotsearch.hppc.LongHashSet;
import com.carrotsearch.hppc.LongIntHashMap;
import com.google.common.collect.ImmutableSortedMap;
import io.relata.classical.internal.search.OpenList;
import io.relata.classical.internal.search.SearchTree;
import io.relata.classical.internal.search.Solver;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Settings;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/**
 * A state's rank is the sum of its nodes' colours' weights, and lower is better. Weights are whole
 * numbers, so that a sum that is kept up to date never drifts.
 *
 * @param statics the static predicates, beyond the unary ones, that the colours see
 */
public record Ranking(int rounds, List<String> statics, SortedMap<Long, Integer> weights)
    implements Solver {
  public static final int MOST_ROUNDS = 4;

  public Ranking {
    Settings.checkBetween("a ranking's rounds", rounds, 1, MOST_ROUNDS);
    statics = List.copyOf(statics);
    weights = ImmutableSortedMap.copyOf(weights);
  }

  /** Greedy best-first search. */
  @Override
  public Optional<List<GroundAction>> solve(MutableState world, Deadline deadline) {
    LongIntHashMap table = new LongIntHashMap();
    weights.forEach(table::put);
    long[] rank = {0};
    Colours colours =
        new Colours(
            world,
            rounds,
            statics,
            (colour, change) -> rank[0] += (long) change * table.get(colour));
    SearchTree tree = new SearchTree(world, colours::touch);
    OpenList open = new OpenList();
    LongHashSet seen = LongHashSet.from(world.hash());
    open.add(0, SearchTree.ROOT);
    while (!open.isEmpty() && !tree.isFull()) {
      int node = open.remove();
      tree.moveTo(node);
      if (world.isGoal()) {
        return Optional.of(tree.planTo(node));
      }
      for (GroundAction operator : world.choices()) {
        int[] flips = world.outcome(operator).flips();
        if (deadline.isOver()) {
          return Optional.empty();
        }
        if (seen.add(world.hashAfter(flips))) {
          int child = tree.add(operator, flips);
          tree.moveTo(child);
          colours.update();
          open.add(world.isGoal() ? Double.NEGATIVE_INFINITY : (double) rank[0], child);
          tree.moveTo(node);
        }
      }
    }
    return Optional.empty();
  }
}

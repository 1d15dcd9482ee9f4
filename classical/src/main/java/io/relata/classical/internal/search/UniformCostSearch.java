package io.relata.classical.internal.search;

import com.carrotsearch.hppc.LongDoubleHashMap;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.StateDelta;
import java.util.List;

/** Uniform-cost search: visits states in the order of their least cost. */
public final class UniformCostSearch {
  private final MutableState world;
  private final SearchTree tree;
  private final OpenList open = new OpenList();
  private final LongDoubleHashMap costs = new LongDoubleHashMap();
  private double cost;
  private boolean isExpanded = true;

  public UniformCostSearch(MutableState world) {
    this.world = world;
    tree = new SearchTree(world);
    open.add(0, SearchTree.ROOT);
    costs.put(world.hash(), 0);
  }

  /** Moves the world to the next state. Returns false if there is none. */
  public boolean advance() {
    if (!isExpanded) {
      expand();
    }
    while (!open.isEmpty()) {
      cost = open.leastKey();
      tree.moveTo(open.remove());
      if (cost == costs.get(world.hash())) {
        isExpanded = false;
        return true;
      }
    }
    return false;
  }

  private void expand() {
    for (GroundAction operator : world.choices()) {
      StateDelta outcome = world.outcome(operator);
      long hash = world.hashAfter(outcome.flips());
      if (cost + outcome.cost() < costs.getOrDefault(hash, Double.POSITIVE_INFINITY)) {
        costs.put(hash, cost + outcome.cost());
        open.add(cost + outcome.cost(), tree.add(operator, outcome.flips()));
      }
    }
  }

  /** Of the present state. */
  public double cost() {
    return cost;
  }

  /** To the present state. */
  public List<GroundAction> plan() {
    return tree.planTo(tree.present());
  }

  /** How many it has met. */
  public int states() {
    return costs.size();
  }

  public boolean isFull() {
    return tree.isFull();
  }

  /** Puts the world back where it was. */
  public void rewind() {
    tree.moveTo(SearchTree.ROOT);
  }
}

package io.relata.classical.internal.search;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Relaxed plans (Hoffmann and Nebel, 2001) by additive costs, in which each action counts 1. It
 * serves the states that can be reached from the one that it was made in.
 */
public final class FfHeuristic {
  static final int UNREACHED = Integer.MAX_VALUE;
  private static final int DEAREST = 100_000_000;

  final MutableState world;
  final RelaxedGraph relaxed;
  final int[] costs;
  // Of each node, its cheapest link; -1 where it holds.
  final int[] supporters;
  // By atom.
  private final int[] nodes;
  private final int[] negations;
  private final boolean[] isGoal;
  private final Groups users;
  private final int[] unconditional;
  // Three to a link: how many nodes it still needs, its cost so far, and its head.
  private final int[] fresh;
  private final int[] links;
  private final OpenList frontier = new OpenList();

  /** Absent if the task is too large for one. */
  public static Optional<FfHeuristic> of(MutableState world, Deadline deadline) {
    return GroundRelaxedRules.of(world, deadline)
        .map(ground -> new FfHeuristic(world, new RelaxedGraph(world, ground, deadline)));
  }

  private FfHeuristic(MutableState world, RelaxedGraph relaxed) {
    this.world = world;
    this.relaxed = relaxed;
    AndOrGraph graph = relaxed.graph;
    nodes = new int[world.atoms().size()];
    Arrays.setAll(nodes, atom -> relaxed.nodes.getOrDefault(atom, -1));
    negations = relaxed.negations.keys().toArray();
    isGoal = new boolean[graph.atoms.size()];
    relaxed.goals.keySet().forEach(goal -> isGoal[goal] = true);

    fresh = new int[3 * graph.heads.size()];
    int[] needing = new int[graph.needs.size()];
    for (int link = 0; link < graph.heads.size(); link++) {
      int instance = graph.instances.get(link);
      fresh[3 * link] = graph.firstNeeds.get(link + 1) - graph.firstNeeds.get(link);
      fresh[3 * link + 1] = instance < 0 || relaxed.ground.rule(instance).schema() == null ? 0 : 1;
      fresh[3 * link + 2] = graph.heads.get(link);
      Arrays.fill(needing, graph.firstNeeds.get(link), graph.firstNeeds.get(link + 1), 3 * link);
    }
    users = new Groups(isGoal.length, graph.needs, need -> needing[need]);
    links = new int[fresh.length];
    unconditional =
        IntStream.range(0, graph.heads.size()).map(i -> 3 * i).filter(i -> fresh[i] == 0).toArray();
    costs = new int[isGoal.length];
    supporters = new int[isGoal.length];
  }

  /** False proves that the world's state is a dead end. */
  public boolean reachesGoal() {
    start();
    int unmet = relaxed.goals.size();
    // A plan with numbers may turn to dearer achievers.
    boolean needsAll = !relaxed.inequalities.all().isEmpty();
    while (!frontier.isEmpty() && (unmet > 0 || needsAll)) {
      int cost = (int) frontier.leastKey();
      int node = frontier.remove();
      if (cost > costs[node]) {
        continue;
      }
      unmet -= isGoal[node] ? 1 : 0;
      for (int at = users.start(node), end = users.end(node); at < end; at++) {
        int link = users.member(at);
        links[link + 1] = Math.min(DEAREST, links[link + 1] + cost);
        if (--links[link] == 0) {
          offer(links[link + 2], links[link + 1], link / 3);
        }
      }
    }
    return unmet == 0;
  }

  private void start() {
    System.arraycopy(fresh, 0, links, 0, links.length);
    Arrays.fill(costs, UNREACHED);
    frontier.clear();
    for (int atom : world.state()) {
      if (atom < nodes.length && nodes[atom] >= 0) {
        offer(nodes[atom], 0, -1);
      }
    }
    for (int node : negations) {
      if (!world.holds(relaxed.negations.get(node))) {
        offer(node, 0, -1);
      }
    }
    double[] values = relaxed.inequalities.read();
    for (Inequalities.Inequality inequality : relaxed.inequalities.all()) {
      double value = inequality.term.value(values);
      if (inequality.holdsAt(value)) {
        offer(inequality.node, 0, -1);
        continue;
      }
      for (int i = 0; i < inequality.achievers.size(); i++) {
        // The first time is in the cost of the action's own node.
        links[3 * (inequality.firstLink + i) + 1] =
            inequality.repeats(value, inequality.achievers.get(i), values) - 1;
      }
    }
    for (int link : unconditional) {
      offer(links[link + 2], links[link + 1], link / 3);
    }
  }

  private void offer(int node, int cost, int link) {
    if (cost < costs[node]) {
      costs[node] = cost;
      supporters[node] = link;
      frontier.add(cost, node);
    }
  }

  /** After {@link #reachesGoal} was true. */
  RelaxedPlan plan() {
    return new RelaxedPlan(this);
  }

  /** After it was false: a conjunct of the goal that nothing can make true. */
  Condition unreachedGoal() {
    return requireNonNull(
        relaxed.goals.get(
            Iterables.find(relaxed.goals.keySet(), goal -> costs[goal] == UNREACHED)));
  }
}

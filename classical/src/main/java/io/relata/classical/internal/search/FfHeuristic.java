package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongHashSet;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Relaxed plans (Hoffmann and Nebel, 2001) by additive costs, in which each action counts 1. It
 * serves the states that can be reached from the one that it was made in.
 */
public final class FfHeuristic {
  private static final int UNREACHED = Integer.MAX_VALUE;
  private static final int DEAREST = 100_000_000;

  private final MutableState world;
  private final GroundRelaxedRules ground;
  // A node is an atom that the goal may need, and a link is a ground rule with one as its head.
  private final int[] nodes;
  private final IntArrayList atoms = new IntArrayList();
  private final IntArrayList instances = new IntArrayList();
  private final int goals;
  private final Groups users;
  private final int[] unconditional;
  // Three to a link: how many nodes it still needs, its cost so far, and its head.
  private final int[] fresh;
  private final int[] links;
  private final int[] costs;
  private final int[] supporters;
  private final OpenList frontier = new OpenList();

  /**
   * An action of a relaxed plan, some of whose parameters may be open.
   *
   * @param effect what it is there for, which is the atom {@code target}
   */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  public record Step(
      GroundAction operator, Condition.Literal effect, int target, int[] needs, int cost) {}

  /** Absent if the task is too large for one. */
  public static Optional<FfHeuristic> of(MutableState world, Deadline deadline) {
    return GroundRelaxedRules.of(world, deadline).map(ground -> new FfHeuristic(world, ground));
  }

  private FfHeuristic(MutableState world, GroundRelaxedRules ground) {
    this.world = world;
    this.ground = ground;
    int others = world.atoms().number(ground.program().otherGoals().predicate(), new int[0]);
    nodes = new int[world.atoms().size()];
    Arrays.fill(nodes, -1);
    node(others);
    IntStream.range(0, world.goalAtoms())
        .filter(world::isWanted)
        .filter(
            atom ->
                ground.program().changes(world.atoms().predicate(atom))
                    || !world.facts().holds(atom))
        .forEach(this::node);
    goals = atoms.size();
    IntArrayList heads = new IntArrayList(ground.size());
    IntStream.range(0, ground.size()).forEach(instance -> heads.add(ground.head(instance)));
    Groups achievers = new Groups(nodes.length, heads, instance -> instance);
    IntArrayList needed = new IntArrayList();
    IntArrayList needing = new IntArrayList();
    IntArrayList cells = new IntArrayList();
    for (int node = 0; node < atoms.size(); node++) {
      for (int at = achievers.start(atoms.get(node)); at < achievers.end(atoms.get(node)); at++) {
        int instance = achievers.member(at);
        for (int i = 0; i < ground.needs(instance); i++) {
          needed.add(node(ground.need(instance, i)));
          needing.add(cells.size());
        }
        instances.add(instance);
        cells.add(ground.needs(instance), ground.rule(instance).schema() == null ? 0 : 1);
        cells.add(node);
      }
    }
    users = new Groups(atoms.size(), needed, needing::get);
    fresh = cells.toArray();
    links = new int[fresh.length];
    unconditional =
        IntStream.range(0, instances.size()).map(i -> 3 * i).filter(i -> fresh[i] == 0).toArray();
    costs = new int[atoms.size()];
    supporters = new int[atoms.size()];
  }

  private int node(int atom) {
    if (nodes[atom] < 0) {
      nodes[atom] = atoms.size();
      atoms.add(atom);
    }
    return nodes[atom];
  }

  /** False proves that the world's state is a dead end. */
  public boolean reachesGoal() {
    System.arraycopy(fresh, 0, links, 0, links.length);
    Arrays.fill(costs, UNREACHED);
    frontier.clear();
    for (int atom : world.state()) {
      if (atom < nodes.length && nodes[atom] >= 0) {
        offer(nodes[atom], 0, -1);
      }
    }
    for (int link : unconditional) {
      offer(links[link + 2], links[link + 1], link);
    }
    int unmet = goals;
    while (!frontier.isEmpty()) {
      int cost = (int) frontier.leastKey();
      int node = frontier.remove();
      if (cost > costs[node]) {
        continue;
      }
      if (node < goals && --unmet == 0) {
        return true;
      }
      for (int at = users.start(node), end = users.end(node); at < end; at++) {
        int link = users.member(at);
        links[link + 1] = Math.min(DEAREST, links[link + 1] + cost);
        if (--links[link] == 0) {
          offer(links[link + 2], links[link + 1], link);
        }
      }
    }
    return false;
  }

  private void offer(int node, int cost, int link) {
    if (cost < costs[node]) {
      costs[node] = cost;
      supporters[node] = link;
      frontier.add(cost, node);
    }
  }

  /** After {@link #reachesGoal} was true: the steps, the cheapest to reach first. */
  public List<Step> plan() {
    List<Step> steps = new ArrayList<>();
    IntArrayList open = new IntArrayList();
    IntStream.range(0, goals).forEach(open::add);
    BitSet done = new BitSet();
    LongHashSet taken = new LongHashSet();
    int[] binding = world.task().newBinding();
    while (!open.isEmpty()) {
      int node = open.removeLast();
      if (supporters[node] < 0 || done.get(node)) {
        continue;
      }
      done.set(node);
      Arrays.fill(binding, -1);
      int firstNeed = open.size();
      RelaxedRules.Rule rule = ground.rule(unfold(node, binding, open));
      if (rule.schema() != null) {
        GroundAction operator = GroundAction.of(rule.schema(), binding);
        long key = Seeds.split(rule.schema().index(), 0);
        for (int object : operator.arguments()) {
          key = Seeds.split(key, object);
        }
        if (taken.add(key)) {
          int[] needs =
              IntStream.range(firstNeed, open.size()).map(i -> atoms.get(open.get(i))).toArray();
          steps.add(new Step(operator, rule.head(), atoms.get(node), needs, costs[node]));
        }
      }
    }
    steps.sort(Comparator.comparingInt(Step::cost));
    return steps;
  }

  /** Joins a split rule again. Returns the instance that supports the node. */
  private int unfold(int node, int[] binding, IntArrayList needed) {
    int instance = instances.get(supporters[node] / 3);
    ground.bind(instance, binding);
    for (int i = 0; i < ground.needs(instance); i++) {
      int atom = ground.need(instance, i);
      if (ground.program().isAuxiliary(world.atoms().predicate(atom))) {
        unfold(nodes[atom], binding, needed);
      } else {
        needed.add(nodes[atom]);
      }
    }
    return instance;
  }
}

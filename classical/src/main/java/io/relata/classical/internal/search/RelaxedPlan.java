package io.relata.classical.internal.search;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntObjectHashMap;
import com.google.common.collect.Maps;
import io.relata.classical.internal.search.Inequalities.Achiever;
import io.relata.classical.internal.search.Inequalities.Change;
import io.relata.classical.internal.search.Inequalities.Inequality;
import io.relata.pddl.shared.Atoms;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.GroundAction;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The steps that the cheapest links of a {@link FfHeuristic} lead to the goal by. What they use up
 * of a number is then made up for by more steps, which relaxed plans alone would not see.
 */
final class RelaxedPlan {
  private static final int BALANCING_ROUNDS = 30;
  // In steps, for each repeat that nothing can supply.
  private static final int SHORTAGE_COST = 10;

  private final FfHeuristic heuristic;
  private final RelaxedGraph relaxed;
  private final Atoms atoms;
  private final Map<Long, Step> steps = new LinkedHashMap<>();
  private final IntArrayList open = new IntArrayList();
  private final BitSet done = new BitSet();
  private final int[] binding;
  private final double[] values;
  // What the steps add to each variable.
  private final double[] added;
  // By their atoms: the step of each change that was turned to.
  private final IntObjectHashMap<Step> changing = new IntObjectHashMap<>();
  // The goals, and what steps use up, with how much may be missing after the last has.
  private final Map<Inequality, Double> resources = new LinkedHashMap<>();
  private double shortage;
  private boolean hasGrown;

  /** An action of a relaxed plan, some of whose parameters may be open. */
  static final class Step {
    final GroundAction operator;

    /** What it is there for. */
    final Condition.Literal effect;

    /** The atom that it flips; -1 if it is there for a number. */
    final int target;

    final boolean deletes;
    final int[] needs;
    final int cost;
    int repeats;
    // Of those, how many only make up for what others use.
    private int supplied;
    private final int[] nodes;
    private final @Nullable Change change;

    private Step(
        RelaxedPlan plan, RelaxedRules.Rule rule, GroundAction operator, int node, int[] nodes) {
      this.operator = operator;
      this.nodes = nodes;
      effect = rule.head();
      cost = plan.heuristic.costs[node];
      int atom = plan.relaxed.graph.atoms.get(node);
      Change own = plan.relaxed.inequalities.change(atom);
      deletes = plan.relaxed.negations.containsKey(node);
      target = own != null ? -1 : plan.relaxed.negations.getOrDefault(node, atom);
      needs =
          IntStream.of(nodes)
              .filter(need -> !plan.relaxed.negations.containsKey(need))
              .map(plan.relaxed.graph.atoms::get)
              .filter(need -> need >= 0)
              .toArray();
      change = own != null ? own : plan.changeOf(operator);
    }
  }

  RelaxedPlan(FfHeuristic heuristic) {
    this.heuristic = heuristic;
    relaxed = heuristic.relaxed;
    atoms = heuristic.world.atoms();
    binding = heuristic.world.task().newBinding();
    values = relaxed.inequalities.read();
    added = new double[values.length];

    for (int goal : relaxed.goals.keySet()) {
      open.add(goal);
      Inequality inequality = relaxed.inequalities.at(goal);
      if (inequality != null && inequality.term instanceof Term.Linear) {
        resources.put(inequality, 0.0);
      }
    }
    support();
    for (int round = 0; round < BALANCING_ROUNDS && hasGrown; round++) {
      shortage = 0;
      hasGrown = false;
      List.copyOf(resources.keySet()).forEach(this::supply);
    }
    cancelOpposites();
  }

  /** The cheapest to reach first. */
  List<Step> steps() {
    return steps.values().stream()
        .filter(step -> step.repeats > 0)
        .sorted(Comparator.comparingInt(step -> step.cost))
        .toList();
  }

  /** In steps. */
  double estimate() {
    return steps.values().stream().mapToDouble(step -> step.repeats).sum()
        + SHORTAGE_COST * shortage;
  }

  private void support() {
    while (!open.isEmpty()) {
      int node = open.removeLast();
      int link = heuristic.supporters[node];
      if (link < 0 || done.get(node)) {
        continue;
      }
      done.set(node);
      Inequality inequality = relaxed.inequalities.at(node);
      if (inequality != null && !inequality.achievers.isEmpty()) {
        Achiever achiever = inequality.achievers.get(link - inequality.firstLink);
        take(link, inequality.repeats(inequality.term.value(values), achiever, values));
      } else if (relaxed.graph.instances.get(link) < 0) {
        open.add(relaxed.graph.needs(link));
      } else {
        Step step = step(node);
        if (step != null) {
          raise(step, 1);
        }
      }
    }
  }

  /** Lets the achiever of an inequality's link be taken at least so often. */
  private void take(int link, int repeats) {
    int[] needs = relaxed.graph.needs(link);
    open.add(needs, 1, needs.length - 1);
    raise(stepOf(link), repeats);
  }

  private Step stepOf(int link) {
    int node = relaxed.graph.needs.get(relaxed.graph.firstNeeds.get(link));
    Step step = changing.get(node);
    if (step == null) {
      step = requireNonNull(step(node));
      changing.put(node, step);
    }
    return step;
  }

  /** That of a node's rule. If the rule is no action's, its needs are opened in its place. */
  private @Nullable Step step(int node) {
    Arrays.fill(binding, -1);
    IntArrayList needs = new IntArrayList();
    RelaxedRules.Rule rule = relaxed.ground.rule(unfold(node, needs));
    if (rule.schema() == null) {
      open.addAll(needs);
      return null;
    }
    GroundAction operator = GroundAction.of(rule.schema(), binding);
    long key = Seeds.split(rule.schema().index(), 0);
    for (int object : operator.arguments()) {
      key = Seeds.split(key, object);
    }
    Step step = steps.get(key);
    if (step == null) {
      step = new Step(this, rule, operator, node, needs.toArray());
      steps.put(key, step);
    } else {
      // A conditional effect has needs of its own.
      open.addAll(needs);
    }
    return step;
  }

  /** Joins a split rule again. Returns the instance that supports the node. */
  private int unfold(int node, IntArrayList needed) {
    int link = heuristic.supporters[node];
    int instance = relaxed.graph.instances.get(link);
    relaxed.ground.bind(instance, binding);
    for (int need : relaxed.graph.needs(link)) {
      int atom = relaxed.graph.atoms.get(need);
      if (atom >= 0 && relaxed.ground.program().isAuxiliary(atoms.predicate(atom))) {
        unfold(need, needed);
      } else {
        needed.add(need);
      }
    }
    return instance;
  }

  private @Nullable Change changeOf(GroundAction operator) {
    return relaxed
        .ground
        .program()
        .updates(operator.schema())
        .map(RelaxedRules.Updates::head)
        .map(
            head ->
                relaxed.inequalities.change(
                    atoms.find(head.predicate(), head.terms(), operator.arguments())))
        .orElse(null);
  }

  private void raise(Step step, int repeats) {
    if (repeats <= step.repeats) {
      return;
    }
    if (step.repeats == 0) {
      open.add(step.nodes);
      forEachResource(step, (resource, used) -> resources.merge(resource, used, Math::max));
    }
    if (step.change != null) {
      step.change
          .next()
          .forEach(
              (variable, next) ->
                  added[variable] +=
                      (repeats - step.repeats) * (next.value(values) - values[variable]));
    }
    step.repeats = repeats;
    hasGrown = true;
  }

  /** The linear inequalities that a step both needs and lowers, and by how much it does. */
  private void forEachResource(Step step, BiConsumer<Inequality, Double> visitor) {
    for (int node : step.nodes) {
      Inequality need = relaxed.inequalities.at(node);
      if (step.change != null && need != null && need.term instanceof Term.Linear linear) {
        double used = 0;
        for (int i = 0; i < linear.atoms().length(); i++) {
          Term next = step.change.next().get(linear.atoms().get(i));
          used +=
              next == null
                  ? 0
                  : linear.weights().get(i) * (values[linear.atoms().get(i)] - next.value(values));
        }
        if (used > 0) {
          visitor.accept(need, used);
        }
      }
    }
  }

  private double afterSteps(Inequality resource) {
    return resource.term.value(values) + ((Term.Linear) resource.term).weighted(added);
  }

  /** Takes the cheapest achievers of a resource more often, until enough of it is left. */
  private void supply(Inequality resource) {
    double allowed = requireNonNull(resources.get(resource));
    if (Double.isNaN(afterSteps(resource)) || resource.holdsAt(afterSteps(resource) + allowed)) {
      return;
    }
    List<Integer> links =
        IntStream.range(resource.firstLink, resource.firstLink + resource.achievers.size())
            .filter(link -> costOf(link) < FfHeuristic.UNREACHED)
            .boxed()
            .sorted(Comparator.comparingLong(this::costOf))
            .toList();

    for (int link : links) {
      double left = afterSteps(resource) + allowed;
      if (resource.holdsAt(left)) {
        return;
      }
      Step step = stepOf(link);
      int more =
          Math.min(
              room(step),
              resource.repeats(
                  left, resource.achievers.get(link - resource.firstLink).gain().value(values)));
      if (more > 0) {
        step.supplied += more;
        take(link, step.repeats + more);
        support();
      }
    }
    double left = afterSteps(resource) + allowed;
    shortage += resource.holdsAt(left) ? 0 : resource.repeats(left, allowed);
  }

  /** Goals that pull against each other are met by many steps there and back. */
  private void cancelOpposites() {
    Map<Map<Integer, Double>, Step> byEffect = new HashMap<>();
    for (Step step : steps.values()) {
      if (step.supplied > 0 && step.target < 0 && step.change != null) {
        Map<Integer, Double> effect = new HashMap<>();
        step.change
            .next()
            .forEach(
                (variable, next) -> effect.put(variable, next.value(values) - values[variable]));
        Step opposite = byEffect.get(Maps.transformValues(effect, gain -> -gain));
        if (opposite != null) {
          int both = Math.min(step.supplied, opposite.supplied);
          step.repeats -= both;
          opposite.repeats -= both;
          opposite.supplied -= both;
        }
        byEffect.putIfAbsent(effect, step);
      }
    }
  }

  private long costOf(int link) {
    return IntStream.of(relaxed.graph.needs(link)).mapToLong(need -> heuristic.costs[need]).sum();
  }

  /** How many more times a step can be taken before it runs out of what nothing supplies. */
  private int room(Step step) {
    double[] room = {1e6};
    forEachResource(
        step,
        (resource, used) ->
            room[0] =
                resource.achievers.isEmpty()
                    ? Math.min(
                        room[0],
                        afterSteps(resource) / used + (resource.isStrict ? 1 - 1e-6 : 1 + 1e-6))
                    : room[0]);
    return (int) room[0];
  }
}

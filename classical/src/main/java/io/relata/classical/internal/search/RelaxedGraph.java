package io.relata.classical.internal.search;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.IntIntHashMap;
import com.google.common.collect.Iterables;
import io.relata.pddl.shared.Atoms;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.LiftedDomain;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Query;
import io.relata.pddl.shared.Task;
import io.relata.support.shared.Deadline;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;

/**
 * What a task's goal may need, as an {@link AndOrGraph}: the ground rules that lead to it, and
 * their tests. A universal condition is spelled out, and a derived atom is false where no rule
 * derives it.
 */
final class RelaxedGraph {
  // Beyond so many ground formulas, the others count as true.
  private static final long MOST_FORMULAS = SearchTree.MOST_CELLS / 16;

  final AndOrGraph graph = new AndOrGraph();
  final GroundRelaxedRules ground;
  final Inequalities inequalities;
  // Each with the first conjunct of the goal that it stands for.
  final Map<Integer, Condition> goals = new LinkedHashMap<>();
  // The nodes of fluents' negations, and those fluents.
  final IntIntHashMap negations = new IntIntHashMap();
  final IntIntHashMap nodes = new IntIntHashMap();

  private final Task task;
  private final Atoms atoms;
  private final RelaxedRules program;
  private final Deadline deadline;
  private final IdentityHashMap<Condition, Boolean> changes = new IdentityHashMap<>();
  private final IdentityHashMap<Query, Query> relaxed = new IdentityHashMap<>();
  private final Map<List<Object>, Integer> formulas = new HashMap<>();
  // The derived predicates whose negations are being spelled out.
  private final BitSet refuting = new BitSet();
  private long work;
  private boolean isSpent;

  RelaxedGraph(MutableState world, GroundRelaxedRules ground, Deadline deadline) {
    this.ground = ground;
    this.deadline = deadline;
    task = world.task();
    atoms = world.atoms();
    program = ground.program();
    inequalities = new Inequalities(world, ground, graph, this::node);
    for (Condition goal : Iterables.concat(task.goals(), task.otherGoals())) {
      int node = formula(goal, true, task.newBinding());
      if (node != AndOrGraph.TRUE) {
        goals.putIfAbsent(node == AndOrGraph.FALSE ? graph.node(-1) : node, goal);
      }
    }

    IntArrayList heads = new IntArrayList(ground.size());
    IntStream.range(0, ground.size()).forEach(instance -> heads.add(ground.head(instance)));
    Groups achievers = new Groups(atoms.size(), heads, instance -> instance);
    int[] binding = task.newBinding();
    for (int node = 0; node < graph.atoms.size(); node++) {
      int atom = graph.atoms.get(node);
      for (int at = atom < 0 ? 0 : achievers.start(atom);
          atom >= 0 && at < achievers.end(atom);
          at++) {
        graph.link(node, achievers.member(at), needs(achievers.member(at), binding));
      }
      inequalities.linkAchievers(node, spend());
    }
  }

  private int[] needs(int instance, int[] binding) {
    List<Condition> tests = ground.rule(instance).tests();
    int[] needs = new int[ground.needs(instance) + tests.size()];
    if (!tests.isEmpty()) {
      Arrays.fill(binding, -1);
      ground.bind(instance, binding);
    }
    Arrays.setAll(
        needs,
        i ->
            i < ground.needs(instance)
                ? node(ground.need(instance, i))
                : formula(tests.get(i - ground.needs(instance)), true, binding));
    return needs;
  }

  private int node(int atom) {
    if (!nodes.containsKey(atom)) {
      nodes.put(atom, graph.node(atom));
    }
    return nodes.get(atom);
  }

  private boolean spend() {
    isSpent |= ++work > MOST_FORMULAS || (work % 1024 == 0 && deadline.isOver());
    return isSpent;
  }

  /** The node of a condition under a binding, or of its negation. */
  private int formula(Condition condition, boolean positive, int[] binding) {
    if (!changes.computeIfAbsent(condition, program::changes)) {
      return ground.joins().holds(condition, binding) == positive
          ? AndOrGraph.TRUE
          : AndOrGraph.FALSE;
    }
    if (condition instanceof Condition.Literal literal) {
      return literal(
          atoms.find(literal.predicate(), literal.terms(), binding),
          literal.positive() == positive);
    }
    if (condition instanceof Condition.Comparison comparison) {
      return inequalities.node(positive ? comparison : comparison.negated(), binding);
    }
    if (condition instanceof Condition.Exists exists) {
      List<Object> key =
          List.of(
              exists.query(),
              exists.positive() == positive,
              Condition.terms(exists)
                  .map(term -> Condition.object(term, binding))
                  .boxed()
                  .toList());
      return remembered(
          key, () -> quantified(exists.query(), exists.positive() == positive, binding));
    }
    return junction(
        (condition instanceof Condition.All) == positive,
        Condition.parts(condition),
        positive,
        binding);
  }

  private int remembered(List<Object> key, IntSupplier maker) {
    Integer node = formulas.get(key);
    if (node == null) {
      node = maker.getAsInt();
      formulas.put(key, node);
    }
    return node;
  }

  private int junction(boolean isAnd, List<Condition> parts, boolean positive, int[] binding) {
    return graph.junction(
        isAnd, parts.stream().mapToInt(part -> formula(part, positive, binding)).toArray());
  }

  /** That a query has an answer, or none. Only bindings whose atoms can become true matter. */
  private int quantified(Query query, boolean hasAnswer, int[] binding) {
    IntArrayList answers = new IntArrayList();
    boolean isCut =
        ground
            .joins()
            .find(
                relaxed.computeIfAbsent(query, this::withoutTests),
                binding,
                answer -> {
                  answers.add(junction(hasAnswer, query.conjuncts(), hasAnswer, answer));
                  return spend();
                });
    return isCut ? AndOrGraph.TRUE : graph.junction(!hasAnswer, answers.toArray());
  }

  private Query withoutTests(Query query) {
    return query.with(
        query.conjuncts().stream()
            .filter(part -> RelaxedRules.isAtom(part) || !program.changes(part))
            .toList());
  }

  private int literal(int atom, boolean positive) {
    if (!ground.reached().holds(atom)) {
      return positive ? AndOrGraph.FALSE : AndOrGraph.TRUE;
    }
    if (positive) {
      return node(atom);
    }
    int predicate = atoms.predicate(atom);
    if (task.domain().symbols().get(predicate).kind() == LiftedDomain.Kind.DERIVED) {
      // A circle of negations would never come to hold, though it may.
      return refuting.get(predicate)
          ? AndOrGraph.TRUE
          : remembered(List.of(atom), () -> underived(atom));
    }
    if (program.negation(predicate) < 0) {
      return AndOrGraph.TRUE;
    }
    int deleted = atoms.number(program.negation(predicate), atoms.arguments(atom));
    int node =
        ground.reached().holds(deleted)
            ? node(deleted)
            : remembered(List.of(atom), () -> graph.node(-1));
    negations.put(node, atom);
    return node;
  }

  private int underived(int atom) {
    refuting.set(atoms.predicate(atom));
    IntArrayList rules = new IntArrayList();
    int[] binding = task.newBinding();
    for (LiftedDomain.Axiom axiom : program.axioms(atoms.predicate(atom)).toList()) {
      if (ground.joins().match(axiom.body(), axiom.head().terms(), atom, binding)) {
        rules.add(quantified(axiom.body(), false, binding));
      }
    }
    refuting.clear(atoms.predicate(atom));
    return graph.junction(true, rules.toArray());
  }
}

package io.relata.classical.internal.search;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntObjectHashMap;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import io.relata.pddl.shared.Condition;
import io.relata.pddl.shared.Condition.Comparison;
import io.relata.pddl.shared.Effect;
import io.relata.pddl.shared.Expression;
import io.relata.pddl.shared.MutableState;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The comparisons of a relaxed task, by subgoaling (Scala, Haslum, Thiébaux and Ramírez, 2020). One
 * is reached by any action that brings it nearer, taken as often as the present state needs.
 */
final class Inequalities {
  // Doubles must never call false what is exactly true.
  private static final double SLACK = 1e-6;
  private static final int MOST_REPEATS = 1_000_000;

  private final MutableState world;
  private final AndOrGraph graph;
  private final IntUnaryOperator nodeOfAtom;
  // By the atom that says that it happens.
  private final Map<Integer, Change> changes = new LinkedHashMap<>();
  private final ListMultimap<Integer, Change> byVariable = ArrayListMultimap.create();
  private final BitSet changing = new BitSet();
  private final Map<Term, List<Achiever>> achievers = new HashMap<>();
  private final Map<List<Object>, Inequality> known = new LinkedHashMap<>();
  private final IntObjectHashMap<Inequality> byNode = new IntObjectHashMap<>();
  private final double[] values;

  /** The numeric effects of a ground action: each variable's next value. */
  record Change(int atom, Map<Integer, Term> next, Set<Integer> assigned) {}

  /** A change that may raise a term, by how much, and whether it does so each time. */
  record Achiever(Change change, Term gain, boolean repeats) {}

  /** That a term is at least 0, or above. Its achievers' links come in a row. */
  static final class Inequality {
    final Term term;
    final boolean isStrict;
    final int node;
    // Whether it only says that another's achiever gains something.
    private final boolean isSecondary;
    final List<Achiever> achievers = new ArrayList<>();
    int firstLink;

    private Inequality(Term term, boolean isStrict, int node, boolean isSecondary) {
      this.term = term;
      this.isStrict = isStrict;
      this.node = node;
      this.isSecondary = isSecondary;
    }

    boolean holdsAt(double value) {
      return isStrict ? value > 0 : value >= -SLACK;
    }

    /**
     * How often to gain so much, from a value that falls short. A gain yet to be made counts as 1.
     */
    int repeats(double value, Achiever achiever, double[] values) {
      return achiever.repeats() ? repeats(value, achiever.gain().value(values)) : 1;
    }

    int repeats(double value, double gain) {
      double exact = -value / (gain > 0 ? gain : 1);
      double whole = isStrict ? Math.floor(exact + SLACK) + 1 : Math.ceil(exact - SLACK);
      return whole >= 1 ? (int) Math.min(whole, MOST_REPEATS) : 1;
    }
  }

  Inequalities(
      MutableState world,
      GroundRelaxedRules ground,
      AndOrGraph graph,
      IntUnaryOperator nodeOfAtom) {
    this.world = world;
    this.graph = graph;
    this.nodeOfAtom = nodeOfAtom;
    forEachUpdate(ground, (atom, update, binding) -> changing.set(atom(update.target(), binding)));
    forEachUpdate(ground, this::addChange);
    values = new double[changing.length()];
  }

  private interface UpdateVisitor {
    void visit(int atom, Effect.Update update, int[] binding);
  }

  private void forEachUpdate(GroundRelaxedRules ground, UpdateVisitor visitor) {
    int[] binding = world.task().newBinding();
    for (RelaxedRules.Updates updates : ground.program().updates()) {
      int[] slots = updates.head().terms();
      for (int atom : ground.reached().atomsOf(updates.head().predicate()).toArray()) {
        IntStream.range(0, slots.length)
            .forEach(i -> binding[slots[i]] = world.atoms().argument(atom, i));
        updates.effects().forEach(update -> visitor.visit(atom, update, binding));
      }
    }
  }

  private void addChange(int atom, Effect.Update update, int[] binding) {
    Change change =
        changes.computeIfAbsent(
            atom, key -> new Change(atom, new LinkedHashMap<>(), new HashSet<>()));
    int variable = atom(update.target(), binding);
    Term amount = term(update.amount(), binding);
    if (!update.adds()) {
      change.assigned().add(variable);
    }
    Term before = change.next().getOrDefault(variable, Term.variable(variable));
    if (change.next().put(variable, update.adds() ? Term.of('+', before, amount) : amount)
        == null) {
      byVariable.put(variable, change);
    }
  }

  private int atom(Condition.Literal function, int[] binding) {
    return world.atoms().number(function.predicate(), function.terms(), binding);
  }

  private double present(int variable) {
    int atom = world.facts().valueAtom(variable);
    return atom < 0 ? Double.NaN : world.atoms().asDouble(atom);
  }

  private Term term(Expression expression, int[] binding) {
    if (expression instanceof Expression.Operation operation) {
      return Term.of(
          operation.operator(), term(operation.left(), binding), term(operation.right(), binding));
    }
    if (expression instanceof Expression.Fluent fluent) {
      int variable = atom(fluent.atom(), binding);
      return changing.get(variable) ? Term.variable(variable) : Term.of(present(variable));
    }
    return Term.of(((Expression.Constant) expression).value().doubleValue());
  }

  int node(Comparison comparison, int[] binding) {
    if (comparison.isDefinedness()) {
      return AndOrGraph.TRUE;
    }
    Term above = Term.of('-', term(comparison.left(), binding), term(comparison.right(), binding));
    if (Term.isConstant(above)) {
      return comparison.holds(world.facts().values(binding))
              || Condition.atoms(comparison).anyMatch(atom -> changing.get(atom(atom, binding)))
          ? AndOrGraph.TRUE
          : AndOrGraph.FALSE;
    }
    int outcomes = comparison.outcomes();
    if (outcomes >= Comparison.UNDEFINED) {
      return AndOrGraph.TRUE;
    }
    Term below = Term.of('-', Term.of(0), above);
    return switch (outcomes) {
      case Comparison.EQUAL ->
          graph.junction(true, node(above, false, false), node(below, false, false));
      case Comparison.LESS + Comparison.GREATER ->
          graph.junction(false, node(above, true, false), node(below, true, false));
      default ->
          node(
              outcomes >= Comparison.GREATER ? above : below,
              (outcomes & Comparison.EQUAL) == 0,
              false);
    };
  }

  private int node(Term term, boolean isStrict, boolean isSecondary) {
    return known.computeIfAbsent(
            List.of(term, isStrict),
            key -> {
              Inequality inequality = new Inequality(term, isStrict, graph.node(-1), isSecondary);
              byNode.put(inequality.node, inequality);
              return inequality;
            })
        .node;
  }

  /** If the node is an inequality's. Without time for that, it counts as true. */
  void linkAchievers(int node, boolean isLate) {
    Inequality inequality = byNode.get(node);
    if (inequality == null) {
      return;
    }
    if (isLate) {
      graph.link(node, -1);
      return;
    }
    Term term = inequality.term;
    Term direction =
        term instanceof Term.Linear linear
            ? new Term.Linear(linear.atoms(), linear.weights(), 0)
            : term;
    inequality.firstLink = graph.heads.size();
    for (Achiever achiever : achievers.computeIfAbsent(direction, this::achieversOf)) {
      // Of a sum, some part must rise. An undefined one may be given any value.
      boolean mustGain =
          term instanceof Term.Linear
              && !Term.isConstant(achiever.gain())
              && !inequality.isSecondary
              && term.variables().noneMatch(variable -> Double.isNaN(present(variable)));
      graph.link(
          node,
          -1,
          nodeOfAtom.applyAsInt(achiever.change().atom()),
          mustGain ? node(achiever.gain(), true, true) : AndOrGraph.TRUE);
      inequality.achievers.add(achiever);
    }
  }

  private List<Achiever> achieversOf(Term term) {
    return term.variables()
        .mapToObj(byVariable::get)
        .flatMap(List::stream)
        .mapToInt(Change::atom)
        .distinct()
        .mapToObj(atom -> requireNonNull(changes.get(atom)))
        .map(
            change ->
                new Achiever(
                    change,
                    Term.of(
                        '-',
                        term.replacing(
                            variable ->
                                change.next().getOrDefault(variable, Term.variable(variable))),
                        term),
                    term.variables().noneMatch(change.assigned()::contains)))
        .filter(achiever -> !Term.isConstant(achiever.gain()) || achiever.gain().value(values) > 0)
        .toList();
  }

  Collection<Inequality> all() {
    return known.values();
  }

  @Nullable Inequality at(int node) {
    return byNode.get(node);
  }

  @Nullable Change change(int atom) {
    return changes.get(atom);
  }

  /** By atom, in the world's state. It is the same array each time. */
  double[] read() {
    for (int variable = changing.nextSetBit(0);
        variable >= 0;
        variable = changing.nextSetBit(variable + 1)) {
      values[variable] = present(variable);
    }
    return values;
  }
}

package io.relata.analysis.internal.symbolic;

import com.google.common.collect.Maps;
import io.relata.analysis.internal.cases.Algebra;
import io.relata.analysis.internal.cases.Argmax;
import io.relata.analysis.internal.cases.Maximum;
import io.relata.analysis.internal.cases.Node;
import io.relata.analysis.internal.cases.Polynomial;
import io.relata.analysis.internal.cases.Rationals;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.hipparchus.fraction.BigFraction;

/** One step of value iteration: the best return with one more step left, and how to get it. */
public final class Backup {
  private final SymbolicStep step;
  private final Algebra algebra;
  private final List<JointAction> options;
  // For each option: its worth, and what is left after the maximum over each free action.
  private final List<List<Node>> stages = new ArrayList<>();
  private final Node value;

  Backup(SymbolicStep step, List<JointAction> options, Node later) {
    this.step = step;
    algebra = step.algebra;
    this.options = options;
    Node best = Node.NONE;
    for (JointAction option : options) {
      List<Node> left = new ArrayList<>(List.of(option.worth(later, algebra)));
      for (int cell : option.free()) {
        left.add(maximum(left.get(left.size() - 1), cell));
      }
      stages.add(left);
      best = algebra.tidy(algebra.better(best, left.get(left.size() - 1)));
    }
    // As in a Solution, nothing more is earned where no action is legal.
    value = algebra.tidy(algebra.map(best, leaf -> leaf == Node.NONE ? algebra.zero : leaf));
  }

  Node value() {
    return value;
  }

  private Node maximum(Node worth, int cell) {
    try {
      return algebra.tidy(new Maximum(algebra, cell, step.usual(cell)).of(worth));
    } catch (Maximum.Impossible e) {
      String name = step.variables.name(cell);
      throw e.obstacle == Maximum.Obstacle.UNBOUNDED
          ? step.variables
              .fluent(cell)
              .position()
              .error(
                  SymbolicStep.REFUSED
                      + "the return grows without bound in "
                      + name
                      + "; bound it in the preconditions")
          : step.notLinear()
              .orElse(step.variables.fluent(cell).position())
              .error(
                  SymbolicStep.REFUSED
                      + "this is not linear, and "
                      + name
                      + " then has no maximum of linear pieces. A real action must be linear in"
                      + " tests, and at most quadratic in values");
    }
  }

  /** The best action in each leaf, beside the value 0. */
  public Node actions() {
    Node best = Node.NONE;
    for (int i = 0; i < options.size(); i++) {
      Map<Integer, Polynomial> action = new TreeMap<>(options.get(i).fixed());
      options.get(i).free().forEach(cell -> action.put(cell, Polynomial.variable(cell)));
      Node worth =
          algebra.map(
              stages.get(i).get(0),
              leaf ->
                  leaf == Node.NONE
                      ? leaf
                      : algebra.diagrams.leaf(new Node.Leaf(leaf.value(), action)));
      for (int cell : options.get(i).free()) {
        worth = maximum(worth, cell);
      }
      best = algebra.tidy(algebra.better(best, worth));
    }
    return algebra.tidy(
        algebra.map(
            best,
            leaf ->
                leaf == Node.NONE
                    ? leaf
                    : algebra.diagrams.leaf(new Node.Leaf(Polynomial.ZERO, leaf.leaf().action()))));
  }

  /** A best action in one state, by cell; empty if none is legal. Many threads may ask at once. */
  public Optional<Map<Integer, Double>> act(IntFunction<Polynomial> state) {
    int best = -1;
    BigFraction most = BigFraction.ZERO;
    for (int i = 0; i < options.size(); i++) {
      Node leaf = stages.get(i).get(options.get(i).free().size()).at(state);
      BigFraction worth = leaf.value().map(state).constant();
      if (leaf != Node.NONE && (best < 0 || worth.compareTo(most) > 0)) {
        best = i;
        most = worth;
      }
    }
    if (best < 0) {
      return Optional.empty();
    }
    List<Integer> free = options.get(best).free();
    Map<Integer, Polynomial> action = new TreeMap<>(options.get(best).fixed());
    for (int i = free.size() - 1; i >= 0; i--) {
      Argmax summit =
          Argmax.of(
                  stages.get(best).get(i),
                  free.get(i),
                  step.usual(free.get(i)).constant(),
                  cell -> Objects.requireNonNullElseGet(action.get(cell), () -> state.apply(cell)))
              .orElseThrow();
      action.put(free.get(i), Polynomial.of(summit.at()));
    }
    return Optional.of(
        Maps.transformValues(action, number -> Rationals.toDouble(number.constant())));
  }
}

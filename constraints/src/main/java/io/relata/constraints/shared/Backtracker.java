package io.relata.constraints.shared;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Looks for a legal way to finish an action, by backtracking within a budget. */
final class Backtracker {
  private static final int NODES = 400;
  // Nothing guides the search towards passing a test, so more would rarely help.
  private static final int NODES_UNDER_TEST = 64;

  private final Circuit circuit;
  private final BoundsPropagator domains;
  private final @Nullable BooleanSupplier test;
  private int[] roots = new int[0];
  private int mostChanges;
  private int nodesLeft;
  private boolean gaveUp;

  /** The test, if there is one, judges the resting assignment. */
  Backtracker(Circuit circuit, BoundsPropagator domains, @Nullable BooleanSupplier test) {
    this.circuit = circuit;
    this.domains = domains;
    this.test = test;
  }

  /** Whether the last search that failed may have missed a solution. */
  boolean gaveUp() {
    return gaveUp;
  }

  boolean passesTest() {
    return test == null || test.getAsBoolean();
  }

  /** On success, the domains rest at a solution. The caller undoes that. */
  boolean solve(int[] required, int changeLimit) {
    roots = required;
    mostChanges = changeLimit;
    nodesLeft = test == null ? NODES + 2 * required.length : NODES_UNDER_TEST;
    gaveUp = false;
    return extend();
  }

  private boolean extend() {
    if (!domains.propagate() || domains.changes() > mostChanges) {
      return false;
    }
    int broken = firstBroken(roots);
    if (broken < 0 && passesTest()) {
      return true;
    }
    int node = broken >= 0 ? culprit(broken) : anyOpenAction();
    if (node < 0) {
      return false;
    }
    if (--nodesLeft < 0) {
      gaveUp = true;
      return false;
    }
    double value = domains.resting(node);
    double low = domains.low(node);
    double high = domains.high(node);
    if (circuit.isWholeValued(node)) {
      return within(node, value + 1, high)
          || within(node, low, value - 1)
          || within(node, value, value);
    }
    // Of a real's values only three are tried.
    gaveUp = true;
    return (high != value && Double.isFinite(high) && within(node, high, high))
        || (low != value && Double.isFinite(low) && within(node, low, low))
        || within(node, value, value);
  }

  private boolean within(int node, double low, double high) {
    int mark = domains.mark();
    if (domains.narrow(node, low, high) && extend()) {
      return true;
    }
    domains.undo(mark);
    return false;
  }

  int firstBroken(int[] required) {
    for (int root : required) {
      if (domains.resting(root) == 0) {
        return root;
      }
    }
    return -1;
  }

  /** A node below a threshold that can still change, if possible one that moves its sum aright. */
  private int culprit(int node) {
    boolean wantsMore =
        domains.resting(node) == 0
            ? domains.restingSum(node) < circuit.low[node]
            : circuit.high[node] < Double.POSITIVE_INFINITY;
    int other = -1;
    for (int i = 0; i < circuit.terms[node].length; i++) {
      int term = circuit.terms[node][i];
      if (!circuit.isAction(term)
          && domains.isFixed(term)
          && domains.resting(term) != domains.low(term)) {
        return culprit(term);
      }
      if (canChange(term)) {
        double edge =
            (circuit.weights[node][i] > 0) == wantsMore ? domains.high(term) : domains.low(term);
        if (edge != domains.resting(term)) {
          return term;
        }
        other = term;
      }
    }
    return other;
  }

  private int anyOpenAction() {
    for (int node = 0; node < circuit.rows.length; node++) {
      if (canChange(node)) {
        return node;
      }
    }
    return -1;
  }

  private boolean canChange(int node) {
    return !domains.isFixed(node)
        && (!circuit.isAction(node)
            || domains.changes() < mostChanges
            || domains.resting(node) != circuit.defaults[node]);
  }
}

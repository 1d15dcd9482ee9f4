package io.relata.constraints.shared;

import java.util.Arrays;

/**
 * The interval that is left to each node of a circuit, narrowed by bounds propagation, with undo.
 *
 * <p>It also tracks the <em>resting</em> assignment, in which each action is as near to its default
 * as its interval allows.
 */
final class BoundsPropagator {
  // Cycles of real inequalities can narrow for ever.
  private static final int VISITS_PER_NODE = 30;

  private final Circuit circuit;
  private final int size;
  // In one array, so that one trail undoes it: lows, highs, resting values, resting sums, changes.
  private final double[] cells;
  private int[] trailCells = new int[16];
  private double[] trailValues = new double[16];
  private int trail;
  private final int[] queue;
  private final boolean[] queued;
  private int waiting;

  BoundsPropagator(Circuit circuit) {
    this.circuit = circuit;
    size = circuit.size();
    cells = new double[4 * size + 1];
    queue = new int[size];
    queued = new boolean[size];
    for (int node = 0; node < size; node++) {
      boolean action = circuit.isAction(node);
      cells[node] = action ? circuit.low[node] : 0;
      cells[size + node] = action ? circuit.high[node] : 1;
      for (int i = 0; !action && i < circuit.terms[node].length; i++) {
        cells[3 * size + node] += circuit.weights[node][i] * resting(circuit.terms[node][i]);
      }
      cells[2 * size + node] =
          action ? circuit.defaults[node] : circuit.accepts(node, restingSum(node)) ? 1 : 0;
    }
  }

  BoundsPropagator(BoundsPropagator other) {
    circuit = other.circuit;
    size = other.size;
    cells = other.cells.clone();
    queue = new int[size];
    queued = new boolean[size];
  }

  double low(int node) {
    return cells[node];
  }

  double high(int node) {
    return cells[size + node];
  }

  boolean isFixed(int node) {
    return low(node) == high(node);
  }

  double resting(int node) {
    return cells[2 * size + node];
  }

  double restingSum(int node) {
    return cells[3 * size + node];
  }

  /** How many actions rest elsewhere than at their defaults. */
  int changes() {
    return (int) cells[4 * size];
  }

  /** A point that {@link #undo} can go back to. */
  int mark() {
    return trail;
  }

  void undo(int mark) {
    while (trail > mark) {
      trail--;
      cells[trailCells[trail]] = trailValues[trail];
    }
    while (waiting > 0) {
      queued[queue[--waiting]] = false;
    }
  }

  /** Whether a change since the mark made a required threshold false at rest. */
  boolean brokeAnySince(int mark) {
    for (int entry = mark; entry < trail; entry++) {
      int node = trailCells[entry] - 2 * size;
      if (node >= circuit.rows.length
          && node < size
          && (resting(node) < low(node) || resting(node) > high(node))) {
        return true;
      }
    }
    return false;
  }

  /** Requires the roots, and says whether that is not plainly impossible. */
  boolean requireRoots() {
    for (int node = circuit.rows.length; node < size; node++) {
      enqueue(node);
    }
    for (int root : circuit.roots) {
      narrow(root, 1, 1);
    }
    return propagate();
  }

  /** Intersects a node's interval with another. Returns false if nothing is left. */
  boolean narrow(int node, double from, double to) {
    boolean whole = circuit.isWholeValued(node);
    double low =
        Math.max(low(node), whole ? Math.ceil(from - Threshold.rounding(from)) + 0.0 : from);
    double high = Math.min(high(node), whole ? Math.floor(to + Threshold.rounding(to)) : to);
    if (low > high) {
      if (whole || Double.isInfinite(low - high) || low - high > Threshold.rounding(low)) {
        return false;
      }
      low = Math.min(low, high(node));
      high = low;
    }
    if (low == low(node) && high == high(node)) {
      return true;
    }
    set(node, low);
    set(size + node, high);
    if (circuit.isAction(node)) {
      double fallback = circuit.defaults[node];
      double value = Math.max(low, Math.min(high, fallback));
      if (value != fallback && resting(node) == fallback) {
        set(4 * size, cells[4 * size] + 1);
      }
      rest(node, value);
    } else {
      enqueue(node);
    }
    for (int parent : circuit.parents[node]) {
      enqueue(parent);
    }
    return true;
  }

  private void rest(int node, double value) {
    double change = value - resting(node);
    if (change != 0) {
      set(2 * size + node, value);
      for (int i = 0; i < circuit.parents[node].length; i++) {
        int parent = circuit.parents[node][i];
        set(3 * size + parent, restingSum(parent) + circuit.parentWeights[node][i] * change);
        rest(parent, circuit.accepts(parent, restingSum(parent)) ? 1 : 0);
      }
    }
  }

  /** Narrows whatever follows from the changes so far. Returns false on a contradiction. */
  boolean propagate() {
    for (int visits = VISITS_PER_NODE * size; waiting > 0 && visits > 0; visits--) {
      int node = queue[--waiting];
      queued[node] = false;
      if (!revise(node)) {
        return false;
      }
    }
    return true;
  }

  /**
   * The least or greatest sum that a threshold's terms can reach, without the one at {@code
   * skipped}.
   */
  double reach(int node, boolean greatest, int skipped) {
    double sum = 0;
    for (int i = 0; i < circuit.terms[node].length; i++) {
      sum += i == skipped ? 0 : extreme(node, i, greatest);
    }
    return sum;
  }

  private double extreme(int node, int i, boolean greatest) {
    double weight = circuit.weights[node][i];
    return weight
        * ((weight > 0) == greatest ? high(circuit.terms[node][i]) : low(circuit.terms[node][i]));
  }

  private boolean revise(int node) {
    double least = reach(node, false, -1);
    double greatest = reach(node, true, -1);
    double low = circuit.low[node];
    double high = circuit.high[node];
    if (circuit.accepts(node, least) && circuit.accepts(node, greatest)) {
      return narrow(node, 1, 1);
    }
    if (greatest < low - Threshold.rounding(low) || least > high + Threshold.rounding(high)) {
      return narrow(node, 0, 0);
    }
    if (low(node) == 1) {
      return limit(node, false, least, high) && limit(node, true, greatest, low);
    }
    if (high(node) == 0 && circuit.accepts(node, least)) {
      return limit(node, true, greatest, high + Circuit.step(circuit.whole[node], high));
    }
    if (high(node) == 0 && circuit.accepts(node, greatest)) {
      return limit(node, false, least, low - Circuit.step(circuit.whole[node], low));
    }
    return true;
  }

  /** Narrows each term so that the sum can still be at least, or else at most, a bound. */
  private boolean limit(int node, boolean atLeast, double reach, double bound) {
    for (int i = 0; Double.isFinite(bound) && i < circuit.terms[node].length; i++) {
      double own = extreme(node, i, atLeast);
      double others =
          circuit.terms[node].length == 1
              ? 0
              : Double.isFinite(own) ? reach - own : reach(node, atLeast, i);
      if (Double.isFinite(others)) {
        double edge = (bound - others) / circuit.weights[node][i];
        boolean fromBelow = (circuit.weights[node][i] > 0) == atLeast;
        if (!narrow(
            circuit.terms[node][i],
            fromBelow ? edge : Double.NEGATIVE_INFINITY,
            fromBelow ? Double.POSITIVE_INFINITY : edge)) {
          return false;
        }
      } else if (!Double.isFinite(own)) {
        // Two terms are unbounded, so neither limits any other.
        break;
      }
    }
    return true;
  }

  private void enqueue(int node) {
    if (!queued[node]) {
      queued[node] = true;
      queue[waiting++] = node;
    }
  }

  private void set(int cell, double value) {
    if (trail == trailCells.length) {
      trailCells = Arrays.copyOf(trailCells, 2 * trail);
      trailValues = Arrays.copyOf(trailValues, 2 * trail);
    }
    trailCells[trail] = cell;
    trailValues[trail++] = cells[cell];
    cells[cell] = value;
  }
}

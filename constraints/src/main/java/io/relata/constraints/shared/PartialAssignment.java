package io.relata.constraints.shared;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An action being put together. A choice is allowed if a legal action that includes it is found.
 *
 * <p>Where the search gives up, the choice is masked unless nothing else is left, and that counts
 * as a fallback.
 */
public final class PartialAssignment {
  /** The most values of an integer that are tried one by one. */
  public static final int MOST_VALUES = 64;

  private final Masks masks;
  private final ActionSpace space;
  private final Circuit circuit;
  private final BoundsPropagator domains;
  private final Backtracker search;
  private final Map<Long, Double> chosen = new LinkedHashMap<>();
  private int[] roots = new int[0];
  private boolean holdsAtRest;
  private int freeChanges;
  private int chosenChanges;
  private int pendingElsewhere;
  private @Nullable Boolean freeRowsAllowed;
  private boolean hopeful;
  private boolean stuck;
  private boolean usedFallback;

  /** Starts with the values that the constraints leave no choice about. */
  public PartialAssignment(Masks masks) {
    this.masks = masks;
    space = masks.space;
    circuit = masks.circuit;
    domains = new BoundsPropagator(masks.start);
    search =
        new Backtracker(
            circuit, domains, masks.testMasks ? () -> masks.passesTest(atRest()) : null);
    stuck = masks.contradictory;
    for (int node = 0; node < circuit.rows.length; node++) {
      if (domains.isFixed(node) && domains.low(node) != circuit.defaults[node]) {
        chosen.put(circuit.rows[node], domains.low(node));
        chosenChanges++;
      }
    }
  }

  public Masks masks() {
    return masks;
  }

  /** Turns to a group. The earlier ones must be finished. */
  public void begin(Group group) {
    roots = group.roots();
    pendingElsewhere = domains.changes() - chosenChanges;
    for (int i = 0; pendingElsewhere > 0 && i < group.rows().length; i++) {
      int node = circuit.node(group.rows()[i]);
      pendingElsewhere -=
          node >= 0 && domains.resting(node) != circuit.defaults[node] && !isChosen(group.rows()[i])
              ? 1
              : 0;
    }
    refresh();
  }

  private void refresh() {
    holdsAtRest = search.firstBroken(roots) < 0;
    freeRowsAllowed = null;
    hopeful = false;
  }

  public boolean isChosen(long row) {
    return !chosen.isEmpty() && chosen.containsKey(row);
  }

  /** Whether nothing more can be chosen. */
  public boolean isFull() {
    return stuck || chosenChanges + freeChanges >= masks.limit;
  }

  /** Whether the group's other actions may all keep their defaults. */
  public boolean canStop() {
    return stuck
        || (holdsAtRest
            && domains.changes() - chosenChanges == pendingElsewhere
            && search.passesTest());
  }

  /**
   * Allows the choices that the search gave up on, until the next one. Returns false if it did
   * already.
   */
  public boolean hope() {
    boolean changed = !hopeful;
    hopeful = true;
    freeRowsAllowed = null;
    return changed;
  }

  /** Whether a row may leave its default. */
  public boolean canChange(long row) {
    if (isFull() || isChosen(row)) {
      return false;
    }
    int node = circuit.node(row);
    if (masks.listed && masks.constraints.size() == 1) {
      return node >= 0;
    }
    return node < 0 ? canChangeUnconstrained() : canRise(node) || canFall(node);
  }

  /** The same for any row that no constraint mentions and that is not chosen. */
  boolean canChangeUnconstrained() {
    if (freeRowsAllowed == null) {
      int mark = domains.mark();
      freeRowsAllowed = !isFull() && solves(masks.limit - freeChanges - 1);
      domains.undo(mark);
    }
    return freeRowsAllowed;
  }

  /** Whether any row from {@code from} to just before {@code to} may leave its default. */
  public boolean canChangeAny(long from, long to) {
    int first = circuit.node(from) < 0 ? -circuit.node(from) - 1 : circuit.node(from);
    int end = circuit.node(to) < 0 ? -circuit.node(to) - 1 : circuit.node(to);
    long unconstrained = to - from - (end - first);
    if (unconstrained > 0 && unconstrained <= chosen.size()) {
      unconstrained -=
          chosen.keySet().stream()
              .filter(row -> row >= from && row < to && circuit.node(row) < 0)
              .count();
    }
    return (unconstrained > 0 && canChangeUnconstrained())
        || IntStream.range(first, end).anyMatch(node -> canChange(circuit.rows[node]));
  }

  private boolean canBe(long row, double value) {
    int node = circuit.node(row);
    return node < 0 || canLie(node, value, value);
  }

  private boolean canRise(int node) {
    double fallback = circuit.defaults[node];
    return canLie(
        node, fallback + Circuit.step(circuit.whole[node], fallback), Double.POSITIVE_INFINITY);
  }

  private boolean canFall(int node) {
    double fallback = circuit.defaults[node];
    return canLie(
        node, Double.NEGATIVE_INFINITY, fallback - Circuit.step(circuit.whole[node], fallback));
  }

  private boolean canLie(int node, double low, double high) {
    int mark = domains.mark();
    int most = masks.limit - freeChanges;
    boolean possible =
        domains.narrow(node, low, high)
            && domains.changes() <= most
            && ((holdsAtRest && !masks.testMasks && !domains.brokeAnySince(mark)) || solves(most));
    domains.undo(mark);
    return possible;
  }

  private boolean solves(int mostChanges) {
    if (search.solve(roots, mostChanges)) {
      return true;
    }
    usedFallback |= search.gaveUp();
    return hopeful && search.gaveUp();
  }

  /** The least and the greatest value that are left to a row. */
  public double[] bounds(long row) {
    int node = circuit.node(row);
    if (node < 0) {
      return new double[] {space.least(row), space.greatest(row)};
    }
    double fallback = circuit.defaults[node];
    double low =
        roots.length == 0 || canFall(node)
            ? domains.low(node)
            : Math.max(domains.low(node), fallback);
    double high =
        roots.length == 0 || canRise(node)
            ? domains.high(node)
            : Math.min(domains.high(node), fallback);
    double[] bounds = {Math.min(low, high), high};
    if (masks.isCoupled()
        && domains.changes() + freeChanges + (domains.resting(node) == fallback ? 1 : 0)
            >= masks.limit) {
      // The limit leaves every other action at its default.
      int mark = domains.mark();
      for (int other = 0; other < circuit.rows.length; other++) {
        if (other != node && domains.resting(other) == circuit.defaults[other]) {
          domains.narrow(other, circuit.defaults[other], circuit.defaults[other]);
        }
      }
      if (domains.narrow(node, bounds[0], bounds[1]) && domains.propagate()) {
        bounds = new double[] {domains.low(node), domains.high(node)};
      }
      domains.undo(mark);
    }
    return bounds;
  }

  /** The values that are left to a row, or null if they are too many to list. */
  public double @Nullable [] values(long row, double[] bounds, boolean withDefault) {
    if (bounds[0] == bounds[1]) {
      return new double[] {bounds[0]};
    }
    if (space.isNumber(row)
        && (space.kind(row) == ActionSpace.Kind.REAL || bounds[1] - bounds[0] >= MOST_VALUES)) {
      return null;
    }
    double[] values = new double[(int) (bounds[1] - bounds[0]) + 1];
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      if ((withDefault || bounds[0] + i != space.defaultValue(row)) && canBe(row, bounds[0] + i)) {
        values[count++] = bounds[0] + i;
      }
    }
    return count > 0
        ? Arrays.copyOf(values, count)
        : hope() ? values(row, bounds, withDefault) : new double[] {bounds[0]};
  }

  /** Gives a row its value. One that leads nowhere ends the draft, and the fallback takes over. */
  public void choose(long row, double value) {
    int node = circuit.node(row);
    double taken =
        node >= 0 && roots.length > 0 && !circuit.whole[node] ? coarse(node, value) : value;
    chosen.put(row, taken);
    int change = taken == space.defaultValue(row) ? 0 : 1;
    freeChanges += node < 0 ? change : 0;
    chosenChanges += node < 0 ? 0 : change;
    stuck |= node >= 0 && !(domains.narrow(node, taken, taken) && domains.propagate());
    refresh();
  }

  /**
   * Drops low bits, so that a sum of such values is exact in any order and can meet an equation.
   */
  private double coarse(int node, double value) {
    double width = domains.high(node) - domains.low(node);
    double unit = Math.scalb(1.0, Math.getExponent(Double.isFinite(width) ? width : value) - 30);
    double rounded = Math.rint(value / unit) * unit;
    return rounded >= domains.low(node) && rounded <= domains.high(node) ? rounded : value;
  }

  /** Says that the group can neither stop nor go on. */
  public void abandon() {
    stuck = true;
  }

  /** The values as chosen if they are legal, and else what the {@link Fallback} makes of them. */
  public Map<Long, Double> finish(RandomGenerator random) {
    boolean legal = isLegal();
    usedFallback |= !legal;
    return legal ? chosen : Fallback.repair(masks, chosen, random);
  }

  boolean isLegal() {
    return !stuck
        && domains.changes() == chosenChanges
        && search.firstBroken(circuit.roots) < 0
        && masks.passesTest(chosen);
  }

  /** Whether the masks fell short: the search gave up, or the action had to be repaired. */
  public boolean usedFallback() {
    return usedFallback;
  }

  /** A way to meet the constraints that is near the no-op, or null if none is found. */
  @Nullable Map<Long, Double> anySolution() {
    return !stuck && search.solve(circuit.roots, masks.limit) ? atRest() : null;
  }

  private Map<Long, Double> atRest() {
    Map<Long, Double> values = new LinkedHashMap<>();
    for (int node = 0; values.size() < domains.changes(); node++) {
      if (domains.resting(node) != circuit.defaults[node]) {
        values.put(circuit.rows[node], domains.resting(node));
      }
    }
    return values;
  }
}

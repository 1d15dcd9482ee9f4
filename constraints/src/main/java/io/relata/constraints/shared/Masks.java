package io.relata.constraints.shared;

import com.google.common.base.Suppliers;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one state's legality comes to before anything is chosen. Immutable. */
public final class Masks {
  private static final int MOST_TESTED = 100_000;

  final ActionSpace space;
  final List<Threshold> constraints;
  final Circuit circuit;
  final BoundsPropagator start;
  final boolean contradictory;
  final int limit;
  final @Nullable Predicate<Map<Long, Double>> test;

  /** Whether the test masks each choice, rather than only judging the finished action. */
  final boolean testMasks;

  /** Whether the last constraint is that one of some listed rows changes, and the limit is 1. */
  final boolean listed;

  private final BitSet idle;
  private final long openCount;
  private final boolean coupled;
  private final Supplier<long[]> open = Suppliers.memoize(this::listOpenRows);
  private final Supplier<List<Group>> groups = Suppliers.memoize(this::findGroups);

  public Masks(
      ActionSpace space,
      int limit,
      List<Threshold> constraints,
      @Nullable Predicate<Map<Long, Double>> test) {
    this(space, limit, constraints, test, false);
  }

  /** Exactly one of some boolean rows is taken. The others cost nothing, however many they are. */
  public static Masks oneOf(
      ActionSpace space,
      long[] rows,
      List<Threshold> constraints,
      @Nullable Predicate<Map<Long, Double>> test) {
    Threshold.Sum sum = new Threshold.Sum();
    Arrays.stream(rows).forEach(row -> sum.add(row, 1));
    List<Threshold> all = new ArrayList<>(constraints);
    all.add(sum.within(1, 1));
    return new Masks(space, 1, all, test, true);
  }

  private Masks(
      ActionSpace space,
      int limit,
      List<Threshold> constraints,
      @Nullable Predicate<Map<Long, Double>> test,
      boolean listed) {
    this.listed = listed;
    idle = new BitSet();
    this.space = space;
    this.limit = limit;
    this.constraints = constraints;
    this.test = test;
    testMasks = test != null && !listed && !space.hasNumbers() && space.size() <= MOST_TESTED;
    circuit = new Circuit(space, constraints, testMasks);
    start = new BoundsPropagator(circuit);
    contradictory = !start.requireRoots() || start.changes() > limit;
    long unchanged = 0;
    long fixed = 0;
    for (int node = 0; node < circuit.rows.length; node++) {
      fixed += start.isFixed(node) ? 1 : 0;
      unchanged += start.isFixed(node) && start.low(node) == circuit.defaults[node] ? 1 : 0;
    }
    openCount = candidates() - fixed;
    coupled = testMasks || space.size() - unchanged > limit;
  }

  private Masks(Masks all, BitSet idle) {
    this.idle = idle;
    listed = all.listed;
    space = all.space;
    constraints = all.constraints;
    circuit = all.circuit;
    start = all.start;
    contradictory = all.contradictory;
    limit = all.limit;
    test = all.test;
    testMasks = all.testMasks;
    openCount = all.openCount - idle.cardinality();
    coupled = all.coupled;
  }

  /** The same masks, whose open rows leave out some that no constraint mentions. */
  public Masks without(BitSet pointless) {
    BitSet rows = (BitSet) pointless.clone();
    Arrays.stream(circuit.rows).forEach(row -> rows.clear((int) row));
    return new Masks(this, rows);
  }

  public ActionSpace space() {
    return space;
  }

  public List<Threshold> constraints() {
    return constraints;
  }

  /** How many rows there are to consider. */
  public long candidates() {
    return listed ? circuit.rows.length : space.size();
  }

  public int limit() {
    return limit;
  }

  /** Whether some changes keep to the limit and the constraints. The test is not asked. */
  public boolean fits(Map<Long, Double> changes) {
    return changes.size() <= limit
        && constraints.stream()
            .allMatch(
                constraint ->
                    constraint.holds(row -> changes.getOrDefault(row, space.defaultValue(row))));
  }

  boolean passesTest(Map<Long, Double> values) {
    return test == null || test.test(values);
  }

  /** The rows that may have more than one value, in order. Callers must not change it. */
  public long[] openRows() {
    return open.get();
  }

  /** The open rows, divided so that a choice in one group says nothing about another. */
  public List<Group> groups() {
    return groups.get();
  }

  /** Whether a search finds a way to meet the constraints and the limit. */
  public boolean canBeMet() {
    return new PartialAssignment(this).anySolution() != null;
  }

  /** Whether the no-op is legal, and there is nothing else to consider. */
  public boolean leavesOnlyTheNoop() {
    return openCount == 0 && !contradictory && start.changes() == 0 && test == null;
  }

  /** Whether the number of actions, or a test, makes all rows one group. */
  public boolean isCoupled() {
    return coupled;
  }

  /** A group with every constraint, for choosing without listing the rows. */
  public Group everything() {
    return new Group(circuit.rows, circuit.roots);
  }

  private long[] listOpenRows() {
    if (listed) {
      return IntStream.range(0, circuit.rows.length)
          .filter(node -> !start.isFixed(node))
          .mapToLong(node -> circuit.rows[node])
          .toArray();
    }
    int size = space.listedSize();
    long[] rows = new long[(int) openCount];
    for (int row = idle.nextClearBit(0), node = 0, next = 0;
        row < size;
        row = idle.nextClearBit(row + 1)) {
      if (node == circuit.rows.length || circuit.rows[node] != row || !start.isFixed(node++)) {
        rows[next++] = row;
      }
    }
    return rows;
  }

  private List<Group> findGroups() {
    if (coupled) {
      return List.of(new Group(openRows(), circuit.roots));
    }
    int[] leaders = leaders();
    Map<Long, List<Long>> rows = new LinkedHashMap<>();
    for (long row : openRows()) {
      int node = circuit.node(row);
      rows.computeIfAbsent(node < 0 ? -1 - row : leaders[node], key -> new ArrayList<>()).add(row);
    }
    ListMultimap<Long, Integer> roots = ArrayListMultimap.create();
    for (int root : circuit.roots) {
      roots.put((long) leaders[root], root);
    }
    return rows.entrySet().stream()
        .map(
            group ->
                new Group(Longs.toArray(group.getValue()), Ints.toArray(roots.get(group.getKey()))))
        .toList();
  }

  /** Joins each threshold whose truth still depends on a choice with its terms that do. */
  private int[] leaders() {
    int[] leaders = IntStream.range(0, circuit.size()).toArray();
    boolean[] settled = new boolean[circuit.size()];
    for (int node = 0; node < circuit.size(); node++) {
      if (circuit.isAction(node)) {
        settled[node] = start.isFixed(node);
        continue;
      }
      double least = 0;
      double greatest = 0;
      for (int i = 0; i < circuit.terms[node].length; i++) {
        int term = circuit.terms[node][i];
        double weight = circuit.weights[node][i];
        double low =
            settled[term] ? start.resting(term) : circuit.isAction(term) ? start.low(term) : 0;
        double high =
            settled[term] ? start.resting(term) : circuit.isAction(term) ? start.high(term) : 1;
        least += weight * (weight > 0 ? low : high);
        greatest += weight * (weight > 0 ? high : low);
      }
      settled[node] =
          (circuit.accepts(node, least) && circuit.accepts(node, greatest))
              || greatest < circuit.low[node]
              || least > circuit.high[node];
    }
    boolean[] matters = new boolean[circuit.size()];
    for (int root : circuit.roots) {
      matters[root] = !settled[root];
    }
    for (int node = circuit.size() - 1; node >= circuit.rows.length; node--) {
      for (int term : circuit.terms[node]) {
        if (matters[node] && !settled[term]) {
          matters[term] = true;
          leaders[leader(leaders, term)] = leader(leaders, node);
        }
      }
    }
    Arrays.setAll(leaders, node -> leader(leaders, node));
    return leaders;
  }

  private static int leader(int[] leaders, int node) {
    int at = node;
    while (leaders[at] != at) {
      leaders[at] = leaders[leaders[at]];
      at = leaders[at];
    }
    return at;
  }
}

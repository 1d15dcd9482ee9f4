package io.relata.constraints.shared;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.LongStream;

/**
 * One state's constraints as numbered nodes: first the ground actions that they mention, in order
 * of row, then the thresholds, each after its terms. Immutable.
 */
final class Circuit {
  final ActionSpace space;
  final long[] rows;
  final int[] roots;
  final int[][] terms;
  final double[][] weights;
  final int[][] parents;
  final double[][] parentWeights;

  /** For an action its range, and for a threshold its interval. */
  final double[] low;

  final double[] high;
  final double[] defaults;

  /** Whether an action's value, or a threshold's sum, is always an integer. */
  final boolean[] whole;

  /** With {@code everyRow}, the actions that no constraint mentions get nodes too. */
  Circuit(ActionSpace space, List<Threshold> constraints, boolean everyRow) {
    this.space = space;
    List<Threshold> required = new ArrayList<>();
    constraints.forEach(constraint -> flatten(constraint, required));
    IdentityHashMap<Threshold, Integer> positions = new IdentityHashMap<>();
    List<Threshold> ordered = new ArrayList<>();
    required.forEach(root -> order(root, positions, ordered));
    rows = everyRow ? LongStream.range(0, space.size()).toArray() : mentioned(ordered);
    int count = rows.length + ordered.size();
    roots =
        required.stream()
            .mapToInt(root -> rows.length + requireNonNull(positions.get(root)))
            .toArray();
    terms = new int[count][];
    weights = new double[count][];
    low = new double[count];
    high = new double[count];
    whole = new boolean[count];
    defaults = new double[rows.length];
    for (int node = 0; node < rows.length; node++) {
      low[node] = space.least(rows[node]);
      high[node] = space.greatest(rows[node]);
      whole[node] = space.kind(rows[node]) != ActionSpace.Kind.REAL;
      defaults[node] = space.defaultValue(rows[node]);
    }
    int[] uses = new int[count];
    for (int node = rows.length; node < count; node++) {
      Threshold threshold = ordered.get(node - rows.length);
      weights[node] = threshold.weights;
      terms[node] = new int[threshold.weights.length];
      whole[node] = true;
      for (int i = 0; i < terms[node].length; i++) {
        int term =
            i < threshold.rows.length
                ? node(threshold.rows[i])
                : rows.length
                    + requireNonNull(positions.get(threshold.parts[i - threshold.rows.length]));
        terms[node][i] = term;
        whole[node] &= isWholeValued(term) && weights[node][i] == Math.rint(weights[node][i]);
        uses[term]++;
      }
      low[node] = whole[node] ? Math.ceil(threshold.low) : threshold.low;
      high[node] = whole[node] ? Math.floor(threshold.high) : threshold.high;
    }
    parents = new int[count][];
    parentWeights = new double[count][];
    linkParents(uses);
  }

  private void linkParents(int[] uses) {
    Arrays.setAll(parents, node -> new int[uses[node]]);
    Arrays.setAll(parentWeights, node -> new double[uses[node]]);
    for (int node = rows.length; node < size(); node++) {
      for (int i = 0; i < terms[node].length; i++) {
        int term = terms[node][i];
        parents[term][--uses[term]] = node;
        parentWeights[term][uses[term]] = weights[node][i];
      }
    }
  }

  private static long[] mentioned(List<Threshold> thresholds) {
    long[] all =
        Longs.concat(thresholds.stream().map(threshold -> threshold.rows).toArray(long[][]::new));
    Arrays.sort(all);
    int count = 0;
    for (long row : all) {
      if (count == 0 || all[count - 1] != row) {
        all[count++] = row;
      }
    }
    return Arrays.copyOf(all, count);
  }

  private static void flatten(Threshold constraint, List<Threshold> required) {
    if (constraint.isConjunction()) {
      Arrays.stream(constraint.parts).forEach(part -> flatten(part, required));
    } else {
      required.add(constraint);
    }
  }

  private static void order(
      Threshold threshold, IdentityHashMap<Threshold, Integer> positions, List<Threshold> ordered) {
    if (!positions.containsKey(threshold)) {
      for (Threshold part : threshold.parts) {
        order(part, positions, ordered);
      }
      positions.put(threshold, ordered.size());
      ordered.add(threshold);
    }
  }

  int size() {
    return terms.length;
  }

  boolean isAction(int node) {
    return node < rows.length;
  }

  boolean isWholeValued(int node) {
    return !isAction(node) || whole[node];
  }

  /** A row's node, or a negative number if no constraint mentions it. */
  int node(long row) {
    return Arrays.binarySearch(rows, row);
  }

  boolean accepts(int threshold, double sum) {
    return sum >= low[threshold] - Threshold.rounding(low[threshold])
        && sum <= high[threshold] + Threshold.rounding(high[threshold]);
  }

  /** The smallest step away from a value that counts as leaving it. */
  static double step(boolean whole, double value) {
    return whole ? 1 : 1e-9 * Math.max(1, Math.abs(value));
  }
}

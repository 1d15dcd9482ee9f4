package io.relata.gnn.shared;

import com.google.common.collect.Iterables;
import com.google.common.math.StatsAccumulator;
import com.google.common.primitives.Doubles;
import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.model.FactTable;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the numbers whose values all drift one way through an episode, such as raw times. Their
 * differences within a state matter, and those are lost in how far they drift. So an object gets
 * its distance from the state's mean, which also holds in longer episodes than training saw, and
 * the graph gets that mean.
 */
final class Clocks {
  // Steps in one direction, for each in the other.
  private static final int STEADY = 3;
  // The variance of the states' means, for a variance of 1 within a state.
  private static final double DRIFT = 0.5;
  private static final int FEWEST_STEPS = 100;
  // The spread is that of untrained play, which leaves far wider gaps than those that decide.
  private static final double GAIN = 4;

  /** By predicate, the standard deviation within a state; 0 for what is no clock. */
  final double[] spreads;

  Clocks(int predicates) {
    spreads = new double[predicates];
  }

  boolean isOne(int predicate) {
    return spreads[predicate] > 0;
  }

  /** The feature of a value's distance from its state's mean. It is logarithmic far from that. */
  float lead(int predicate, double distance) {
    return (float) (GAIN * InputScales.inUnits(distance, spreads[predicate]));
  }

  /** Looks among some predicates, in graphs that mostly follow one another. */
  void find(boolean[] candidates, List<FactorGraph> graphs) {
    List<StatsAccumulator[]> states = graphs.stream().map(this::changingValues).toList();
    for (int p = 0; p < spreads.length; p++) {
      StatsAccumulator means = new StatsAccumulator();
      StatsAccumulator variances = new StatsAccumulator();
      double sampling = 0;
      int rises = 0;
      int falls = 0;
      double before = Double.NaN;
      for (int g = 0; candidates[p] && g < states.size(); g++) {
        StatsAccumulator values = states.get(g)[p];
        if (values.count() > 1) {
          means.add(values.mean());
          variances.add(values.sampleVariance());
          sampling += values.sampleVariance() / (double) values.count();
          rises += values.mean() > before ? 1 : 0;
          falls += values.mean() < before ? 1 : 0;
          before = values.mean();
        }
      }
      if (Math.max(rises, falls) > Math.max(FEWEST_STEPS, STEADY * Math.min(rises, falls))
          && means.populationVariance() - sampling / (double) means.count()
              > DRIFT * variances.mean()
          && Double.isFinite(variances.mean())) {
        spreads[p] = Math.sqrt(variances.mean());
      }
    }
  }

  private StatsAccumulator[] changingValues(FactorGraph graph) {
    StatsAccumulator[] values = new StatsAccumulator[spreads.length];
    Arrays.setAll(values, p -> new StatsAccumulator());
    for (FactTable table : Iterables.skip(graph.tables(), 1)) {
      for (int row = 0; row < table.size(); row++) {
        values[table.predicate(row)].add(table.number(row));
      }
    }
    return values;
  }

  /**
   * Each clock's mean among some facts of a batch, by predicate; nothing if there are no clocks.
   */
  double[] means(GraphBatch batch, int from, int to) {
    if (spreads.length == 0 || Doubles.max(spreads) == 0) {
      return new double[0];
    }
    double[] means = new double[spreads.length];
    int[] counts = new int[spreads.length];
    for (int fact = from; fact < to; fact++) {
      means[batch.predicate(fact)] += batch.value(fact);
      counts[batch.predicate(fact)]++;
    }
    Arrays.setAll(means, p -> means[p] / Math.max(1, counts[p]));
    return means;
  }
}

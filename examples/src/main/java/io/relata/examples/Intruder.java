package io.relata.examples;

import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;

/**
 * Counts where robots go from each place, and breaks in where those habits make a visit least
 * likely.
 */
final class Intruder {
  // So that a few sightings outweigh what it assumes at first.
  private static final double PRIOR = 0.2;

  private final Streets streets;
  private final RandomGenerator random;
  private final double[][] sightings;
  private final double[] totals;

  Intruder(Streets streets, RandomGenerator random) {
    this.streets = streets;
    this.random = random;
    totals = new double[streets.places().size()];
    sightings = new double[totals.length][totals.length];
    for (int from = 0; from < totals.length; from++) {
      for (int to : streets.from(from)) {
        sightings[from][to] = PRIOR;
        totals[from] += PRIOR;
      }
    }
  }

  void watch(int from, int to) {
    sightings[from][to]++;
    totals[from]++;
  }

  int choose(BitSet robots) {
    int best = 0;
    double safest = -1;
    for (int target = 0; target < totals.length; target++) {
      double[] misses = misses(target);
      double safety =
          robots.stream().mapToDouble(robot -> misses[robot]).reduce(1, (a, b) -> a * b)
              + 1e-6 * random.nextDouble();
      if (safety > safest) {
        best = target;
        safest = safety;
      }
    }
    return best;
  }

  /** For each place, the chance that a robot there does not reach the target in time. */
  private double[] misses(int target) {
    double[] misses = new double[totals.length];
    Arrays.fill(misses, 1);
    for (int step = 0; step < Patrol.BREAK_IN_STEPS; step++) {
      double[] later = misses;
      later[target] = 0;
      misses = new double[totals.length];
      for (int from = 0; from < totals.length; from++) {
        double sum = sightings[from][from] * later[from];
        for (int to : streets.from(from)) {
          sum += sightings[from][to] * later[to];
        }
        misses[from] = sum / totals[from];
      }
    }
    return misses;
  }
}

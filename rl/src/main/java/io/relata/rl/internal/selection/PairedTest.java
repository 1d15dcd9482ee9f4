package io.relata.rl.internal.selection;

import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Says whether one player is clearly better than another, from their returns by instance and
 * episode, on the same seeds.
 *
 * @param errors the lead that it takes, in standard errors
 * @param rareReward the size of the rewards that are too rare to show in a few episodes, or 0
 */
record PairedTest(double errors, double rareReward) {
  /** Stands for the return of an episode that was illegal or ended in an error. */
  static final double FAILED = Double.NEGATIVE_INFINITY;

  // Of the largest instance's unit. Or two trifles would outvote a goal that is reached on a third.
  private static final double LEAST_UNIT = 0.1;

  boolean wins(List<double[]> one, List<double[]> other) {
    // What n episodes did not show may still come in 3 of n (the rule of three).
    double unseen = rareReward * Math.min(0.5, 3.0 / one.get(0).length);
    return lead(one, other) > errors
        && (unseen == 0 || failures(one) < failures(other) || mean(one) - mean(other) >= unseen);
  }

  private static double mean(List<double[]> returns) {
    return returns.stream()
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  private static long failures(List<double[]> returns) {
    return returns.stream().flatMapToDouble(Arrays::stream).filter(one -> one == FAILED).count();
  }

  /**
   * How far one player is ahead of another, in standard errors of the paired episodes. Each
   * instance is measured in the spread of its returns, so that all count alike. No return makes up
   * for more failures.
   */
  static double lead(List<double[]> one, List<double[]> other) {
    if (failures(one) != failures(other)) {
      return failures(one) < failures(other) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    double[] spreads =
        IntStream.range(0, Math.min(one.size(), other.size()))
            .mapToObj(i -> Doubles.concat(one.get(i), other.get(i)))
            .mapToDouble(
                both ->
                    Doubles.contains(both, FAILED)
                        ? 0
                        : Stats.of(both).populationStandardDeviation())
            .toArray();
    double sum = 0;
    double variance = 0;
    for (int i = 0; i < spreads.length; i++) {
      double[] ours = one.get(i);
      double[] theirs = other.get(i);
      double unit = Math.max(spreads[i], LEAST_UNIT * Doubles.max(spreads));
      if (spreads[i] > 0) {
        Stats differences =
            Stats.of(
                IntStream.range(0, ours.length)
                    .mapToDouble(episode -> (ours[episode] - theirs[episode]) / unit));
        sum += differences.mean();
        variance += differences.sampleVariance() / ours.length;
      }
    }
    return sum == 0 ? 0 : sum / Math.sqrt(variance);
  }
}

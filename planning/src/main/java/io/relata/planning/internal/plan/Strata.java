package io.relata.planning.internal.plan;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Stratified sampling of scenarios. A few scenarios would miss a rare, large reward, and a plan
 * would run any risk that they lack. So many are scanned, and all those that stand out join a few
 * of the usual ones, each with its true probability.
 */
final class Strata {
  private static final int FIRST_SCANNED = 64;
  private static final int MOST_SCANNED = 1 << 20;
  // A rare return is so many times as far from the median as three in four are.
  private static final double STANDS_OUT = 10;
  private static final double ROUNDING = 1e-9;

  private final BitSet rare = new BitSet();
  private int scanned;

  /** Scenarios by number, with their probabilities. */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Selection(int[] numbers, double[] masses) {
    static Selection range(int first, int count) {
      double[] masses = new double[count];
      Arrays.fill(masses, 1.0 / count);
      return new Selection(IntStream.range(first, first + count).toArray(), masses);
    }
  }

  /** Plays a plan in some scenarios. */
  interface Player {
    /** The returns in at least one scenario, from this number on. */
    double[] returnsFrom(int first);
  }

  /**
   * Looks for scenarios in which a plan fares very differently, and says whether it found new ones.
   * A later scan, of another plan, plays the scenarios that the first did.
   *
   * @param enough rare scenarios for a first scan to end
   * @param most that can be kept
   * @param late is told whether some were found
   */
  boolean scan(Player player, int enough, int most, Predicate<Boolean> late) {
    boolean isRisky = !rare.isEmpty();
    double[] returns = new double[0];
    int count = 0;
    int limit = rare.isEmpty() ? MOST_SCANNED : scanned;
    for (int check = FIRST_SCANNED; count < limit && !late.test(isRisky); ) {
      double[] more = player.returnsFrom(count);
      returns = Doubles.ensureCapacity(returns, count + more.length, count);
      System.arraycopy(more, 0, returns, count, more.length);
      count = Math.min(limit, count + more.length);
      if (count >= check && rare.isEmpty()) {
        check = 2 * count;
        int found = outliers(Arrays.copyOf(returns, count)).cardinality();
        isRisky = found > 0;
        limit = found >= enough ? count : limit;
      }
    }
    BitSet found = count < FIRST_SCANNED ? new BitSet() : outliers(Arrays.copyOf(returns, count));
    found.or(rare);
    if (found.equals(rare) || found.cardinality() > most) {
      return false;
    }
    scanned = Math.max(scanned, count);
    rare.or(found);
    return true;
  }

  private static BitSet outliers(double[] returns) {
    double median = quartile(returns, 2);
    double[] distances = Arrays.stream(returns).map(one -> Math.abs(one - median)).toArray();
    double reach = STANDS_OUT * quartile(distances, 3) + ROUNDING * Math.abs(median);
    BitSet outliers = new BitSet();
    IntStream.range(0, returns.length).filter(i -> distances[i] > reach).forEach(outliers::set);
    return outliers;
  }

  // Guava's takes quadratic time where most values are equal.
  private static double quartile(double[] values, int which) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[which * sorted.length / 4];
  }

  /** So many usual scenarios, and then the rare ones. */
  Selection with(int usual) {
    int[] numbers =
        IntStream.concat(
                IntStream.iterate(0, i -> i + 1).filter(i -> !rare.get(i)).limit(usual),
                rare.stream())
            .toArray();
    double[] masses = new double[numbers.length];
    Arrays.fill(masses, 1.0 / scanned);
    Arrays.fill(masses, 0, usual, (1 - (double) rare.cardinality() / scanned) / usual);
    return new Selection(numbers, masses);
  }
}

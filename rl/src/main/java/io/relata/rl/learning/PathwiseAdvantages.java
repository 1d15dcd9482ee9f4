package io.relata.rl.learning;

import com.google.common.math.Quantiles;
import com.google.common.math.Stats;
import com.google.common.math.StatsAccumulator;
import io.relata.rl.internal.collect.PathwiseGains;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;

/** Mixes the model's credit into the advantages of the numbers of one group's samples. */
final class PathwiseAdvantages {
  // A chaotic stretch has gradients that would drown all others. A gain whose later part is more
  // than
  // so many times this percentile of those parts is scaled down.
  private static final double LARGEST = 2;
  private static final int PERCENTILE = 80;
  // How many steps' gains show in an advantage, and the share of its variance that they must make
  // up to count in full. Less means that what matters is a jump that they cannot see.
  private static final double ECHOES = 10;
  private static final double TELLING = 0.02;

  // By action predicate, since one action may matter a thousand times more than another.
  private final Map<Integer, Double> limits = new HashMap<>();
  private final Map<Integer, StatsAccumulator> squares = new HashMap<>();
  private final double trust;

  /**
   * The samples' advantages are in the rewards' units.
   *
   * @param leastSpread of the advantages, going by the rare rewards of earlier rollouts. The gains
   *     of one that has none would point as if there were none.
   * @param jumpiness the mean square of the change in the reward from one step to the next. What
   *     the advantages vary beyond that is not due to jumps, but to the critic or to chaos.
   */
  PathwiseAdvantages(Collection<Sample> samples, double leastSpread, double jumpiness) {
    Map<Integer, DoubleStream.Builder> later = new HashMap<>();
    forEachGain(
        samples,
        (credit, draw) ->
            later
                .computeIfAbsent(credit.predicates()[draw], key -> DoubleStream.builder())
                .add(credit.later()[draw]));
    later.forEach(
        (predicate, sizes) ->
            limits.put(
                predicate,
                LARGEST
                    * Quantiles.percentiles()
                        .index(PERCENTILE)
                        .computeInPlace(sizes.build().toArray())));
    forEachGain(
        samples,
        (credit, draw) ->
            squares
                .computeIfAbsent(credit.predicates()[draw], key -> new StatsAccumulator())
                .add(Math.pow(tamed(credit, draw), 2)));
    double explained =
        ECHOES
            * squares.values().stream().mapToDouble(StatsAccumulator::sum).sum()
            / samples.size();
    double wanted =
        TELLING
            * Math.max(
                leastSpread * leastSpread,
                Math.min(
                    ECHOES * jumpiness,
                    Stats.of(samples.stream().mapToDouble(Sample::advantage))
                        .populationVariance()));
    trust = explained < wanted ? explained / wanted : 1;
  }

  private static void forEachGain(
      Collection<Sample> samples, ObjIntConsumer<PathwiseGains> visitor) {
    for (Sample sample : samples) {
      PathwiseGains credit = sample.taken.credit();
      for (int draw = 0; credit != null && draw < credit.gains().length; draw++) {
        if (Math.abs(credit.gains()[draw]) > 0) {
          visitor.accept(credit, draw);
        }
      }
    }
  }

  private double tamed(PathwiseGains credit, int draw) {
    double limit = limits.getOrDefault(credit.predicates()[draw], 0.0);
    return credit.gains()[draw] * (credit.later()[draw] > limit ? limit / credit.later()[draw] : 1);
  }

  /** The sample's own advantage must be standardised by now. */
  Sample mixedInto(Sample sample) {
    PathwiseGains credit = sample.taken.credit();
    if (credit == null || sample.taken.isLed()) {
      return sample;
    }
    double share = (credit.calculus().isGentle() ? 1 : trust) * credit.calculus().share();
    double[] advantages = new double[credit.gains().length];
    Arrays.setAll(
        advantages,
        draw -> {
          StatsAccumulator square = squares.get(credit.predicates()[draw]);
          double standard =
              square == null ? Double.NaN : tamed(credit, draw) / Math.sqrt(square.mean());
          return Double.isFinite(standard)
              ? (1 - share) * sample.advantage(draw) + share * standard
              : sample.advantage(draw);
        });
    return sample.withAdvantages(advantages);
  }
}

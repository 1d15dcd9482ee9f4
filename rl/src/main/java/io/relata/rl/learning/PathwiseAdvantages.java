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

/** Mixes SHAC's gains into the advantages of the numbers of one group's samples. */
final class PathwiseAdvantages {

  // A chaotic stretch has gradients that would drown all others. So a gain is scaled down if its
  // later part is over so many times this percentile of those parts.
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
        (gains, draw) ->
            later
                .computeIfAbsent(gains.predicates()[draw], key -> DoubleStream.builder())
                .add(gains.later()[draw]));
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
        (gains, draw) ->
            squares
                .computeIfAbsent(gains.predicates()[draw], key -> new StatsAccumulator())
                .add(Math.pow(clipped(gains, draw), 2)));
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
      PathwiseGains gains = sample.taken.gains();
      for (int draw = 0; gains != null && draw < gains.gains().length; draw++) {
        if (Math.abs(gains.gains()[draw]) > 0) {
          visitor.accept(gains, draw);
        }
      }
    }
  }

  private double clipped(PathwiseGains gains, int draw) {
    double limit = limits.getOrDefault(gains.predicates()[draw], 0.0);
    return gains.gains()[draw] * (gains.later()[draw] > limit ? limit / gains.later()[draw] : 1);
  }

  /** The sample's own advantage must be standardised by now. */
  Sample mixedInto(Sample sample) {
    PathwiseGains gains = sample.taken.gains();
    if (gains == null || sample.taken.isDemonstrated()) {
      return sample;
    }
    double share = (gains.isTrusted() ? 1 : trust) * gains.share();
    double[] advantages = new double[gains.gains().length];
    Arrays.setAll(
        advantages,
        draw -> {
          StatsAccumulator square = squares.get(gains.predicates()[draw]);
          double standard =
              square == null ? Double.NaN : clipped(gains, draw) / Math.sqrt(square.mean());
          return Double.isFinite(standard)
              ? (1 - share) * sample.advantage(draw) + share * standard
              : sample.advantage(draw);
        });
    return sample.withAdvantages(advantages);
  }
}

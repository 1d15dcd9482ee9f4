package io.relata.rl.learning;

import com.google.common.math.Quantiles;
import com.google.common.primitives.Doubles;
import io.relata.rl.internal.collect.Credit;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Mixes the model's credit into the advantages of a rollout's numbers. */
final class Credits {
  // In units. A chaotic stretch has slopes that would drown all others.
  private static final double LARGEST = 2;
  private static final int UNIT_PERCENTILE = 70;

  // By group and action predicate, since one action may matter a thousand times more than another.
  private final Map<Long, Double> units = new HashMap<>();

  Credits(List<Sample> samples) {
    Map<Long, DoubleStream.Builder> sizes = new HashMap<>();
    for (Sample sample : samples) {
      Credit credit = sample.taken.credit();
      for (int draw = 0; credit != null && draw < credit.gains().length; draw++) {
        if (Math.abs(credit.gains()[draw]) > 0) {
          sizes
              .computeIfAbsent(key(sample, credit, draw), key -> DoubleStream.builder())
              .add(Math.abs(credit.gains()[draw]));
        }
      }
    }
    sizes.forEach(
        (key, all) ->
            units.put(
                key,
                Quantiles.percentiles()
                    .index(UNIT_PERCENTILE)
                    .computeInPlace(all.build().toArray())));
  }

  private static long key(Sample sample, Credit credit, int draw) {
    return ((long) sample.taken.group() << Integer.SIZE) + credit.predicates()[draw];
  }

  /** The sample's own advantage must be standardised already. */
  Sample mixedInto(Sample sample) {
    Credit credit = sample.taken.credit();
    if (credit == null || sample.taken.isLed()) {
      return sample;
    }
    double[] advantages = new double[credit.gains().length];
    Arrays.setAll(
        advantages,
        draw -> {
          Double size =
              Double.isNaN(credit.gains()[draw]) ? null : units.get(key(sample, credit, draw));
          return size == null
              ? sample.advantage()
              : (1 - credit.share()) * sample.advantage()
                  + credit.share()
                      * Doubles.constrainToRange(credit.gains()[draw] / size, -LARGEST, LARGEST);
        });
    return sample.withAdvantages(advantages);
  }
}

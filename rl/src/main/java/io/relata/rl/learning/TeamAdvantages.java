package io.relata.rl.learning;

import com.google.common.math.StatsAccumulator;
import io.relata.rl.internal.advantages.ObjectAdvantages;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Gives the draws of one group's samples the advantages of the objects that made them. */
final class TeamAdvantages {
  private final @Nullable AdvantageNormaliser units;

  TeamAdvantages(Collection<Sample> samples, double leastSpread, double valueUnit) {
    StatsAccumulator advantages = new StatsAccumulator();
    StatsAccumulator targets = new StatsAccumulator();
    StatsAccumulator objects = new StatsAccumulator();
    for (Sample sample : samples) {
      ObjectAdvantages ofObjects = sample.ofObjects;
      if (ofObjects != null) {
        advantages.addAll(ofObjects.ofActors(ofObjects.advantages()));
        targets.addAll(ofObjects.ofActors(ofObjects.targets()));
        objects.add(ofObjects.targets().length);
      }
    }
    units =
        advantages.count() == 0
            ? null
            : AdvantageNormaliser.of(
                advantages.snapshot(),
                targets.snapshot(),
                leastSpread / Math.sqrt(objects.mean()),
                valueUnit / objects.mean());
  }

  /** The sample's own advantage must be standardised by now. */
  Sample mixedInto(Sample sample) {
    ObjectAdvantages ofObjects = sample.ofObjects;
    if (units == null || ofObjects == null) {
      return sample;
    }
    double[] advantages = new double[ofObjects.actors().length];
    for (int draw = 0; draw < advantages.length; draw++) {
      int actor = ofObjects.actors()[draw];
      advantages[draw] =
          actor < 0 || sample.taken.isDemonstrated()
              ? sample.advantage()
              : units.standard(ofObjects.advantages()[actor]);
    }
    return sample.withAdvantages(advantages).withObjectScale(units.errorScale());
  }
}

package io.relata.rl.learning;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.math.Stats;
import com.google.common.math.StatsAccumulator;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.Shock;
import io.relata.rl.internal.collect.Taken;
import io.relata.support.shared.Settings;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** What one round collected, in sequences that each lie within one episode. */
public final class Rollout {
  private static final int SMALLEST_GROUP = 8;
  // Below 1, since a rare reward also takes more exploring to find.
  private static final double ENTROPY_POWER = 0.75;

  // A coach leads only where that is known to pay, which the critic may not see yet.
  private static final double LEAST_IF_LED = 1;
  // An error pulls on the weights by the critic's unit over its instance's scale. Unbounded, an
  // instance that earns nothing would drown all else.
  private static final double HARDEST_PULL = 4;

  private final List<Segment> segments;
  private final double boldness;
  private final int patience;
  private final double valueUnit;
  private final Map<Integer, Shock> shocks;

  Rollout(
      List<Segment> segments,
      Map<Integer, Shock> shocks,
      double boldness,
      int patience,
      double valueUnit) {
    this.patience = patience;
    this.valueUnit = valueUnit;
    this.boldness = boldness;
    this.segments = segments;
    this.shocks = shocks;
  }

  public Batch<Transition> transitions() {
    return Batch.ofSequences(Lists.transform(segments, Rollout::linked));
  }

  private static List<Transition> linked(Segment segment) {
    List<Taken> steps = segment.transitions();
    return IntStream.range(0, steps.size())
        .mapToObj(
            t ->
                new Transition(
                    steps.get(t),
                    t + 1 < steps.size() ? steps.get(t + 1).experience().input() : segment.last()))
        .toList();
  }

  /**
   * The same steps with generalised advantage estimates. A lambda of 0 trusts the critic after one
   * step, and 1 only where a sequence ends before its episode. Each instance is normalised apart,
   * so that large rewards do not drown the others. With numeric actions, a coach moves lambda three
   * quarters of the way to 1.
   */
  public Batch<Sample> samples(double lambda) {
    Settings.checkBetween("lambda", lambda, 0, 1);
    return samplesAt(patience == 1 ? lambda : 1 - (1 - lambda) / patience);
  }

  private Batch<Sample> samplesAt(double lambda) {
    Batch<Sample> raw =
        Batch.ofSequences(Lists.transform(segments, segment -> estimated(segment, lambda)));
    // A reward also shows, fainter and fainter, in the advantages of the steps before it.
    double echoes =
        Math.sqrt(
            Math.min(1 / (1 - lambda * lambda), (double) raw.size() / raw.sequences().size()));
    Map<Integer, Function<Sample, Sample>> normalisers = new HashMap<>();
    Multimaps.index(raw.steps(), sample -> sample.taken.group())
        .asMap()
        .forEach(
            (group, members) -> {
              double leastSpread = echoes * shocks.getOrDefault(group, Shock.NONE).spread();
              normalisers.put(
                  group,
                  normaliser(members.size() < SMALLEST_GROUP ? raw.steps() : members, leastSpread)
                      .andThen(new Credits(members, leastSpread, jumpiness(group))::mixedInto));
            });

    return Batch.ofSequences(
        Lists.transform(
            raw.sequences(),
            sequence ->
                Lists.transform(
                    sequence,
                    sample ->
                        requireNonNull(normalisers.get(sample.taken.group())).apply(sample))));
  }

  /**
   * What to multiply an entropy bonus by; usually 1. Rare, large rewards widen the unit that
   * advantages are standardised in, and a full bonus would then outweigh all that the usual rewards
   * say. A coach also lowers it as the run goes on.
   */
  public double entropyShare() {
    return boldness
        * segments.stream()
            .flatMap(segment -> segment.transitions().stream())
            .map(step -> shocks.getOrDefault(step.group(), Shock.NONE))
            .mapToDouble(
                shock -> Math.pow(Math.min(1, shock.usualSpread() / shock.spread()), ENTROPY_POWER))
            .average()
            .orElse(1);
  }

  boolean isLed() {
    return segments.stream()
        .flatMap(segment -> segment.transitions().stream())
        .anyMatch(Taken::isLed);
  }

  private double jumpiness(int group) {
    StatsAccumulator squares = new StatsAccumulator();
    for (Segment segment : segments) {
      List<Taken> steps = segment.transitions();
      for (int t = 1; t < steps.size() && steps.get(t).group() == group; t++) {
        double change = steps.get(t).reward() - steps.get(t - 1).reward();
        squares.add(change * change);
      }
    }
    return squares.count() == 0 ? Double.POSITIVE_INFINITY : squares.mean();
  }

  private static List<Sample> estimated(Segment segment, double lambda) {
    List<Taken> steps = segment.transitions();
    double[] advantages = segment.advantages(lambda);
    return IntStream.range(0, steps.size())
        .mapToObj(
            t -> new Sample(steps.get(t), advantages[t], steps.get(t).value() + advantages[t], 1))
        .toList();
  }

  private UnaryOperator<Sample> normaliser(Collection<Sample> reference, double leastSpread) {
    Stats advantages = Stats.of(reference.stream().mapToDouble(Sample::advantage));
    Stats targets = Stats.of(reference.stream().mapToDouble(Sample::target));
    double deviation = Math.max(advantages.populationStandardDeviation(), leastSpread);
    // The critic's error is part of the scale, so that constant targets do not make it zero.
    double errorSize = Math.hypot(advantages.mean(), deviation);
    double targetScale =
        Math.max(
            Math.max(targets.populationStandardDeviation(), errorSize),
            0.01 * Math.abs(targets.mean()));
    double spread = deviation + 1e-4 * targetScale;
    double errorScale = Math.max(targetScale, Math.sqrt(targetScale * valueUnit / HARDEST_PULL));
    return sample ->
        new Sample(
            sample.taken,
            Math.max(
                sample.taken.isLed() ? LEAST_IF_LED : Double.NEGATIVE_INFINITY,
                spread > 0 ? (sample.advantage() - advantages.mean()) / spread : 0),
            sample.target(),
            errorScale > 0 ? errorScale : 1);
  }
}

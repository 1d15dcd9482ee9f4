package io.relata.rl.learning;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.math.Stats;
import com.google.common.math.StatsAccumulator;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.Workers;
import io.relata.rl.internal.advantages.ObjectAdvantages;
import io.relata.rl.internal.advantages.Reevaluation;
import io.relata.rl.internal.collect.RawRollout;
import io.relata.rl.internal.collect.RewardOutliers;
import io.relata.rl.internal.collect.Segment;
import io.relata.rl.internal.collect.SharedBaseline;
import io.relata.rl.internal.collect.StepRecord;
import io.relata.support.shared.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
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

  private final List<Segment> segments;
  private final double scheduledShare;

  private final ActorCritic network;
  private final double valueUnit;
  private final Map<Integer, RewardOutliers> outliers;

  Rollout(RawRollout collected, double scheduledShare, ActorCritic network) {
    this.network = network;
    this.scheduledShare = scheduledShare;
    valueUnit = network.valueUnit();
    segments = collected.segments();
    outliers = collected.outliers();
  }

  public Batch<Transition> transitions() {
    return Batch.ofSequences(Lists.transform(segments, Rollout::linked));
  }

  private static List<Transition> linked(Segment segment) {
    List<StepRecord> steps = segment.transitions();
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
   * step, and 1 only where a sequence ends before its episode. The critic's own targets always take
   * 1. Each instance is normalised apart, so that large rewards do not drown the others. A
   * demonstrated step has the advantage 0, and an imitation loss. Where objects have rewards of
   * their own, so have their draws' advantages. Where a coach plays instances in groups, an
   * episode's lead over its group is the advantage, whatever lambda is.
   */
  public Batch<Sample> samples(double lambda) {
    return samples(lambda, Reevaluation::unchanged);
  }

  /**
   * The same with V-trace, for steps that {@linkplain Collecting#ahead older weights played}. Their
   * probabilities and values are the present weights', and a step counts less where its action has
   * become less likely.
   */
  public Batch<Sample> vTraceSamples(double lambda) {
    return samples(lambda, segment -> Reevaluation.by(network, segment));
  }

  private Batch<Sample> samples(double lambda, Function<Segment, Reevaluation> reevaluation) {
    Settings.checkBetween("lambda", lambda, 0, 1);

    BitSet rewarded = ObjectAdvantages.rewardedTypes(segments);
    List<List<Sample>> sequences = new ArrayList<>(Collections.nCopies(segments.size(), List.of()));
    Workers.run(
        network.backend().threads(),
        segments.size(),
        i -> sequences.set(i, estimated(reevaluation.apply(segments.get(i)), rewarded, lambda)));
    Batch<Sample> raw = Batch.ofSequences(sequences);
    // A reward also shows, fainter and fainter, in the advantages of the steps before it.
    double echoes =
        Math.sqrt(
            Math.min(1 / (1 - lambda * lambda), (double) raw.size() / raw.sequences().size()));
    Map<Integer, Function<Sample, Sample>> normalisers = new HashMap<>();
    Multimaps.index(raw.steps(), sample -> sample.taken.group())
        .asMap()
        .forEach(
            (group, members) -> {
              double leastSpread =
                  echoes * outliers.getOrDefault(group, RewardOutliers.NONE).spread();
              normalisers.put(
                  group,
                  normaliser(members.size() < SMALLEST_GROUP ? raw.steps() : members, leastSpread)
                      .andThen(new TeamAdvantages(members, leastSpread, valueUnit)::mixedInto)
                      .andThen(
                          new PathwiseAdvantages(members, leastSpread, jumpiness(group))
                              ::mixedInto));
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
    return scheduledShare
        * segments.stream()
            .flatMap(segment -> segment.transitions().stream())
            .map(step -> outliers.getOrDefault(step.group(), RewardOutliers.NONE))
            .mapToDouble(
                rare -> Math.pow(Math.min(1, rare.usualSpread() / rare.spread()), ENTROPY_POWER))
            .average()
            .orElse(1);
  }

  boolean hasDemonstrations() {
    return segments.stream()
        .flatMap(segment -> segment.transitions().stream())
        .anyMatch(StepRecord::isDemonstrated);
  }

  private double jumpiness(int group) {
    StatsAccumulator squares = new StatsAccumulator();
    for (Segment segment : segments) {
      List<StepRecord> steps = segment.transitions();
      for (int t = 1; t < steps.size() && steps.get(t).group() == group; t++) {
        double change = steps.get(t).reward() - steps.get(t - 1).reward();
        squares.add(change * change);
      }
    }
    return squares.count() == 0 ? Double.POSITIVE_INFINITY : squares.mean();
  }

  private List<Sample> estimated(Reevaluation segment, BitSet rewarded, double lambda) {
    // A critic that learns from its own guesses is too slow to see what comes hundreds of steps on.
    double[] far = segment.advantages(1);
    List<StepRecord> steps = segment.now().transitions();
    double[] advantages = segment.advantages(lambda);
    segment.played().advantage().ifPresent(shared -> Arrays.fill(advantages, shared));
    List<ObjectAdvantages> ofObjects =
        rewarded.isEmpty() ? null : ObjectAdvantages.of(segment, network, rewarded, lambda);
    return IntStream.range(0, steps.size())
        .mapToObj(
            t ->
                new Sample(
                    steps.get(t),
                    advantages[t],
                    steps.get(t).value() + far[t],
                    1,
                    ofObjects == null ? null : ofObjects.get(t)))
        .toList();
  }

  private UnaryOperator<Sample> normaliser(Collection<Sample> reference, double leastSpread) {
    AdvantageNormaliser units =
        AdvantageNormaliser.of(
            Stats.of(reference.stream().mapToDouble(Sample::advantage)),
            Stats.of(reference.stream().mapToDouble(Sample::target)),
            leastSpread,
            valueUnit);
    double slack =
        segments.stream().anyMatch(segment -> segment.advantage().isPresent())
            ? SharedBaseline.CRITIC_SLACK
            : 1;
    return sample ->
        new Sample(
            sample.taken,
            sample.taken.isDemonstrated() ? 0 : units.standard(sample.advantage()),
            sample.target(),
            slack * units.errorScale(),
            sample.ofObjects);
  }
}

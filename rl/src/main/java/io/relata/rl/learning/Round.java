package io.relata.rl.learning;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.math.StatsAccumulator;
import io.relata.policy.shared.ActorCritic;
import io.relata.rl.internal.collect.RawRollout;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One turn of collecting and updating. Metrics and checkpoints are written between rounds. */
public final class Round {
  private final ActorCritic network;
  private final double progress;
  private final double entropyShare;
  private final long seed;
  private final BooleanSupplier stop;
  private final Supplier<RawRollout> collector;
  private final Map<String, StatsAccumulator> reported = new LinkedHashMap<>();
  private @Nullable Rollout rollout;
  private boolean adapted;

  private Round(
      ActorCritic network,
      double progress,
      double entropyShare,
      long seed,
      BooleanSupplier stop,
      Supplier<RawRollout> collector) {
    this.network = network;
    this.progress = progress;
    this.entropyShare = entropyShare;
    this.seed = seed;
    this.stop = stop;
    this.collector = collector;
  }

  /**
   * Plays a round, and returns what was reported.
   *
   * @hidden
   */
  public static Map<String, Double> play(
      Update update,
      ActorCritic network,
      double progress,
      double entropyShare,
      long seed,
      BooleanSupplier stop,
      Supplier<RawRollout> collector) {
    Round round = new Round(network, progress, entropyShare, seed, stop, collector);
    network.weights().startTraining(seed);
    try {
      network.backend().occupy(() -> update.learn(round));
    } finally {
      network.weights().stopTraining();
    }
    round.adaptInputs();
    return Maps.transformValues(round.reported, StatsAccumulator::mean);
  }

  /**
   * Plays the steps of this round with the network as it is. If the run ends meanwhile, this does
   * not return, so call it before changing anything.
   */
  public Rollout collect() {
    checkState(
        rollout == null, "a learner must call collect() once in each round, but called it twice");
    rollout = new Rollout(collector.get(), entropyShare, network);
    return rollout;
  }

  /**
   * Adapts the scales of the network's numeric inputs to what was collected. Unless it is called
   * before, that happens after the update, which then sees the inputs as the rollout did.
   */
  public void adaptInputs() {
    checkState(rollout != null, "a learner must call collect() first in each round");
    if (!adapted) {
      network.observe(requireNonNull(rollout).transitions().inputs());
    }
    adapted = true;
  }

  /** The share of the budget that was spent before this round, from 0 to 1. */
  public double progress() {
    return progress;
  }

  /** For this round's random choices. A resumed run gets the same. */
  public long seed() {
    return seed;
  }

  /** Whether the time is up, or the run must stop at once. A long update should ask, and return. */
  public boolean shouldStop() {
    return stop.getAsBoolean();
  }

  /**
   * Adds to the round's metrics, which hold each name's mean. A value that is not finite is left
   * out.
   */
  public void report(String name, double value) {
    if (Double.isFinite(value)) {
      reported.computeIfAbsent(name, key -> new StatsAccumulator()).add(value);
    }
  }
}

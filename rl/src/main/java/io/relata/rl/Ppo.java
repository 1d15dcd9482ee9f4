package io.relata.rl;

import com.google.common.base.Stopwatch;
import com.google.common.collect.ImmutableList;
import io.relata.model.Environment;
import io.relata.model.internal.Seeds;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.internal.ActorCritic;
import io.relata.policy.internal.NotFiniteException;
import io.relata.policy.internal.Snapshot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/** Proximal policy optimisation (Schulman et al., 2017) over environments of any mix of sizes. */
public final class Ppo {
  private enum Stream {
    EPISODES,
    MINIBATCHES,
    TRIAL
  }

  private final PpoConfig config;
  private final long seed;
  private final List<Callback> callbacks;
  private final Metrics start;

  /** A learner with seed 0 and no callbacks. */
  public Ppo(PpoConfig config) {
    this(config, 0, List.of(), new Metrics(0, 0, Map.of()));
  }

  private Ppo(PpoConfig config, long seed, List<Callback> callbacks, Metrics start) {
    this.config = config;
    this.seed = seed;
    this.callbacks = callbacks;
    this.start = start;
  }

  /** A copy with another seed for the environments, the sampler and the minibatches. */
  public Ppo withSeed(long newSeed) {
    return new Ppo(config, newSeed, callbacks, start);
  }

  /** A copy with one more callback. */
  public Ppo withCallback(Callback callback) {
    return new Ppo(
        config,
        seed,
        ImmutableList.<Callback>builder().addAll(callbacks).add(callback).build(),
        start);
  }

  /** A copy that counts an earlier run's steps and seconds against the budget and the schedule. */
  public Ppo continuing(Metrics earlier) {
    return new Ppo(config, seed, callbacks, earlier);
  }

  /** Trains on one instance. The supplier makes a new environment per call. */
  public Metrics train(Agent agent, Supplier<? extends Environment> environments, Budget budget) {
    return train(agent, Tasks.of(List.of(environments)), budget);
  }

  /**
   * Trains until the budget is spent or a callback stops it. Then it plays a few episodes greedily
   * and by sampling, and sets the agent's {@link Agent#choice} to the better way.
   *
   * @return the last round's metrics
   * @throws DivergedException if the loss stops being finite
   */
  public Metrics train(Agent agent, Tasks tasks, Budget budget) {
    ActorCritic network = agent.actorCritic();
    Collector collector =
        new Collector(
            network,
            tasks,
            config.environments(),
            config.discount(),
            seed(Stream.EPISODES, start.steps()));
    PpoUpdate update = new PpoUpdate(config, network);
    network.settleOrdering(collector.observations());
    network.observe(collector.inputs());
    Snapshot good = network.snapshot();
    Metrics last = start;
    try {
      // Starting the engine is no part of the budget.
      network.backend().warmUp();
      network.values(collector.inputs());
      Stopwatch watch = Stopwatch.createStarted();
      DoubleSupplier seconds = () -> start.seconds() + watch.elapsed().toNanos() / 1e9;
      BooleanSupplier stop = () -> isAskedToStop() || budget.isOutOfTime(seconds.getAsDouble());
      while (budget.stepsLeft(last.steps()) > 0 && !stop.getAsBoolean()) {
        double progress = budget.progress(last.steps(), seconds.getAsDouble());
        Rollout rollout =
            collector.collect(
                Math.min(
                    (long) config.environments() * config.rolloutSteps(),
                    budget.stepsLeft(last.steps())),
                stop);
        if (stop.getAsBoolean()) {
          break;
        }
        // These weights have now played a whole rollout with finite outputs.
        good = network.snapshot();
        Map<String, Double> values = episodeMetrics(rollout.episodes());
        values.put("overflows", (double) rollout.overflows());
        values.put("fallbacks", (double) rollout.fallbacks());
        values.putAll(
            update.learn(rollout, progress, seed(Stream.MINIBATCHES, last.steps()), stop));
        // Fails before a callback can save weights that the last step broke.
        network.values(collector.inputs());
        last = new Metrics(last.steps() + rollout.steps(), seconds.getAsDouble(), values);
        for (Callback callback : callbacks) {
          callback.onUpdate(last);
        }
      }
      agent.setChoice(
          ChoiceTrial.better(
              agent, tasks, last.steps(), seed(Stream.TRIAL, 0), this::isAskedToStop));
      return last;
    } catch (NotFiniteException e) {
      network.restore(good);
      agent.setChoice(Choice.SAMPLE);
      throw new DivergedException(last.steps(), e);
    }
  }

  private boolean isAskedToStop() {
    return callbacks.stream().anyMatch(Callback::shouldStop);
  }

  private long seed(Stream stream, long steps) {
    return Seeds.split(Seeds.split(seed, stream.name().hashCode()), steps);
  }

  private static Map<String, Double> episodeMetrics(List<Play> episodes) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("episodes", (double) episodes.size());
    episodes.stream()
        .mapToDouble(Play::totalReward)
        .average()
        .ifPresent(mean -> values.put(Metrics.MEAN_RETURN, mean));
    episodes.stream()
        .mapToInt(Play::length)
        .average()
        .ifPresent(mean -> values.put("meanLength", mean));
    return values;
  }
}

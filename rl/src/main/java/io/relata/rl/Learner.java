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
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A way to train an agent. Immutable. */
public abstract sealed class Learner permits Ppo, Imitation, Sac {
  /** The streams of random numbers that one seed is split into. */
  enum Stream {
    EPISODES,
    UPDATES,
    TRIAL
  }

  /** What all learners are told besides their own settings. */
  record Run(long seed, List<Callback> callbacks, Metrics start) {
    static final Run FIRST = new Run(0, List.of(), new Metrics(0, 0, Map.of()));
  }

  /** The learning half of a round. */
  interface Update {
    /** Updates the network, and returns the means of the diagnostics. */
    Map<String, Double> learn(Rollout rollout, double progress, long seed, BooleanSupplier stop);
  }

  /** How a learner collects: this many environments take this many steps in a round. */
  record Collection(
      int environments, int rolloutSteps, double discount, @Nullable Guidance guidance) {}

  private final Run run;

  Learner(Run run) {
    this.run = run;
  }

  abstract Learner with(Run newRun);

  abstract Collection collection();

  abstract Update begin(Agent agent, long seed);

  /**
   * A copy with another seed for the environments, the sampler and the minibatches. It is 0 at
   * first.
   */
  public final Learner withSeed(long seed) {
    return with(new Run(seed, run.callbacks(), run.start()));
  }

  /** A copy with one more callback. */
  public final Learner withCallback(Callback callback) {
    return with(
        new Run(
            run.seed(),
            ImmutableList.<Callback>builder().addAll(run.callbacks()).add(callback).build(),
            run.start()));
  }

  /** A copy that counts an earlier run's steps and seconds against the budget and the schedule. */
  public final Learner continuing(Metrics earlier) {
    return with(new Run(run.seed(), run.callbacks(), earlier));
  }

  /** Trains on one instance. The supplier makes a new environment per call. */
  public final Metrics train(
      Agent agent, Supplier<? extends Environment> environments, Budget budget) {
    return train(agent, Tasks.of(List.of(environments)), budget);
  }

  /**
   * Trains until the budget is spent or a callback stops it. Then it plays a few episodes greedily
   * and by sampling, and sets the agent's {@link Agent#choice} to the better way.
   *
   * <p>Different environments may be stepped by different threads at the same time.
   *
   * @return the last round's metrics
   * @throws DivergedException if the loss stops being finite
   */
  public final Metrics train(Agent agent, Tasks tasks, Budget budget) {
    ActorCritic network = agent.actorCritic();
    Collection collection = collection();
    Metrics last = run.start();
    Collector collector =
        new Collector(network, tasks, collection, seed(Stream.EPISODES, last.steps()));
    network.settleOrdering(collector.observations());
    network.observe(collector.inputs());
    Update update = begin(agent, seed(Stream.UPDATES, -1));
    Snapshot good = network.snapshot();
    try {
      // Starting the engine is no part of the budget.
      network.backend().warmUp();
      network.values(collector.inputs());
      Stopwatch watch = Stopwatch.createStarted();
      DoubleSupplier seconds = () -> run.start().seconds() + watch.elapsed().toNanos() / 1e9;
      BooleanSupplier stop = () -> isAskedToStop() || budget.isOutOfTime(seconds.getAsDouble());
      while (budget.stepsLeft(last.steps()) > 0 && !stop.getAsBoolean()) {
        double progress = budget.progress(last.steps(), seconds.getAsDouble());
        Rollout rollout =
            collector.collect(
                Math.min(
                    (long) collection.environments() * collection.rolloutSteps(),
                    budget.stepsLeft(last.steps())),
                progress,
                stop);
        if (stop.getAsBoolean()) {
          break;
        }
        // These weights have now played a whole rollout with finite outputs.
        good = network.snapshot();
        Map<String, Double> values = rollout.metrics();
        values.putAll(update.learn(rollout, progress, seed(Stream.UPDATES, last.steps()), stop));
        // Fails before a callback can save weights that the last step broke.
        network.values(collector.inputs());
        last = new Metrics(last.steps() + rollout.steps(), seconds.getAsDouble(), values);
        for (Callback callback : run.callbacks()) {
          callback.onUpdate(last);
        }
      }
      agent.setChoice(
          tasks.areRecorded()
              ? Choice.GREEDY
              : ChoiceTrial.better(
                  agent, tasks, last.steps(), seed(Stream.TRIAL, 0), this::isAskedToStop));
      return last;
    } catch (NotFiniteException e) {
      network.restore(good);
      agent.setChoice(Choice.SAMPLE);
      throw new DivergedException(last.steps(), e);
    }
  }

  private boolean isAskedToStop() {
    return run.callbacks().stream().anyMatch(Callback::shouldStop);
  }

  private long seed(Stream stream, long steps) {
    return Seeds.split(Seeds.split(run.seed(), stream.name().hashCode()), steps);
  }
}

package io.relata.rl;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Stopwatch;
import com.google.common.base.Suppliers;
import io.relata.data.shared.JsonText;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperiencePacker;
import io.relata.policy.shared.ExperienceUnpacker;
import io.relata.policy.shared.Snapshot;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.rl.internal.collect.ChoiceTrial;
import io.relata.rl.internal.collect.Collector;
import io.relata.rl.internal.collect.Harvest;
import io.relata.rl.internal.collect.Play;
import io.relata.support.shared.Seeds;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@link Learner#train}: rounds of collecting and updating, with checkpoints between
 * them.
 */
final class Training {
  // How long a run that is asked to stop may take to reach the end of a round, where it can be
  // saved.
  private static final long GRACE_NANOS = 5_000_000_000L;

  /** The streams of random numbers that one seed is split into. */
  private enum Stream {
    EPISODES,
    UPDATES,
    TRIAL
  }

  private final Learner learner;
  private final Learner.Run run;
  private final Agent agent;
  private final ActorCritic network;
  private final Tasks tasks;
  private final Collector collector;
  private final @Nullable Checkpoints checkpoints;
  private final Supplier<Long> askedToStopAt = Suppliers.memoize(System::nanoTime);
  private Learner.Update update;
  private Metrics last = new Metrics(0, 0, Map.of());
  private Snapshot good;

  Training(Learner learner, Learner.Run run, Agent agent, Tasks tasks) {
    this.learner = learner;
    this.run = run;
    this.agent = agent;
    this.tasks = tasks;
    network = agent.actorCritic();
    update = learner.begin(agent, seed(Stream.UPDATES, -1));
    collector =
        new Collector(
            network,
            tasks.sources(),
            learner.collection(),
            !run.metrics().isEmpty(),
            seed(Stream.EPISODES, 0));
    checkpoints =
        run.checkpoints() == null
            ? null
            : new Checkpoints(run.checkpoints(), run.everySteps(), terms());
    good = network.snapshot();
  }

  private JsonNode terms() {
    ObjectNode terms =
        JsonText.object()
            .put("learner", learner.name())
            .put("seed", run.seed())
            .put("tasks", tasks.sources().size());
    terms.set("settings", JsonText.MAPPER.valueToTree(learner.settings()));
    terms.set("network", JsonText.MAPPER.valueToTree(agent.network()));
    terms.set("graph", JsonText.MAPPER.valueToTree(agent.graph()));
    agent
        .model()
        .predicates()
        .forEach(predicate -> terms.withArrayProperty("predicates").add(predicate.name()));
    return terms;
  }

  Metrics run(Budget budget) {
    try {
      try {
        start();
        rounds(budget);
      } finally {
        collector.close();
      }
      agent.setChoice(
          tasks.areRecorded()
              ? Choice.GREEDY
              : ChoiceTrial.better(
                  agent,
                  tasks.sources(),
                  last.steps(),
                  seed(Stream.TRIAL, 0),
                  this::isAskedToStop));
      return last;
    } catch (NotFiniteException e) {
      network.restore(good);
      agent.setChoice(Choice.SAMPLE);
      throw new DivergedException(last.steps(), e);
    }
  }

  private void start() {
    Optional<Metrics> restored =
        checkpoints == null ? Optional.empty() : checkpoints.restore(this::restore, run.notes());
    if (restored.isPresent()) {
      last = restored.get();
    } else {
      network.settleOrdering(collector.observations());
      network.observe(collector.inputs());
      save();
    }
    good = network.snapshot();
    run.callbacks().forEach(callback -> callback.onStart(last));
    // Starting the engine is no part of the budget.
    network.backend().warmUp();
    network.values(collector.inputs());
  }

  private void rounds(Budget budget) {
    Stopwatch watch = Stopwatch.createStarted();
    double secondsBefore = last.seconds();
    DoubleSupplier seconds = () -> secondsBefore + watch.elapsed().toNanos() / 1e9;
    BooleanSupplier stop = () -> mustStopNow() || budget.isOutOfTime(seconds.getAsDouble());
    long roundSteps =
        (long) learner.collection().environments() * learner.collection().rolloutSteps();
    while (budget.stepsLeft(last.steps()) > 0 && !isAskedToStop() && !stop.getAsBoolean()) {
      double progress = budget.progress(last.steps(), seconds.getAsDouble());
      Harvest rollout =
          collector.collect(Math.min(roundSteps, budget.stepsLeft(last.steps())), progress, stop);
      if (stop.getAsBoolean()) {
        break;
      }
      // These weights have now played a whole rollout with finite outputs.
      good = network.snapshot();
      Map<String, Double> values = measure(rollout);
      values.putAll(update.learn(rollout, progress, seed(Stream.UPDATES, last.steps()), stop));
      // Fails before a callback can save weights that the last step broke.
      network.values(collector.inputs());
      last = new Metrics(last.steps() + rollout.steps(), seconds.getAsDouble(), values);
      run.callbacks().forEach(callback -> callback.onUpdate(last));
      if (checkpoints != null && checkpoints.isDue(last)) {
        save();
      }
    }
    if (budget.isOutOfTime(seconds.getAsDouble()) && !budget.isOutOfTime(secondsBefore)) {
      // So that resuming finds the budget spent.
      last = new Metrics(last.steps(), seconds.getAsDouble(), last.values());
    }
    save();
  }

  /** Saves nothing of a round that was broken off, since no whole run passes through that state. */
  private void save() {
    if (checkpoints != null && !mustStopNow()) {
      ExperiencePacker out = new ExperiencePacker(network);
      out.network(network);
      update.pack(out);
      collector.pack(out);
      checkpoints.write(last, out.toBytes());
    }
  }

  private void restore(byte[] state) {
    Consumer<Consumer<String>> replay;
    try {
      ExperienceUnpacker in = new ExperienceUnpacker(network, state);
      in.networkInto(network);
      update = learner.begin(agent, seed(Stream.UPDATES, -1));
      update.unpack(in);
      replay = collector.unpack(in);
    } catch (RuntimeException e) {
      network.restore(good);
      throw new Checkpoints.Damage(e);
    }
    replay.accept(run.notes());
  }

  private boolean isAskedToStop() {
    return run.callbacks().stream().anyMatch(Callback::shouldStop);
  }

  private boolean mustStopNow() {
    return isAskedToStop()
        && (checkpoints == null || -askedToStopAt.get() + System.nanoTime() > GRACE_NANOS);
  }

  private long seed(Stream stream, long steps) {
    return Seeds.split(Seeds.split(run.seed(), stream.name().hashCode()), steps);
  }

  private Map<String, Double> measure(Harvest rollout) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("episodes", (double) rollout.episodes().size());
    rollout.episodes().stream()
        .mapToDouble(Play::totalReward)
        .average()
        .ifPresent(mean -> values.put(Metrics.MEAN_RETURN, mean));
    rollout.episodes().stream()
        .mapToInt(Play::length)
        .average()
        .ifPresent(mean -> values.put("meanLength", mean));
    values.put("fallbacks", (double) rollout.fallbacks());
    values.put("overflows", (double) rollout.overflows());
    for (Metric metric : run.metrics()) {
      rollout.mean(metric::measure).ifPresent(mean -> values.putIfAbsent(metric.name(), mean));
    }
    return values;
  }
}

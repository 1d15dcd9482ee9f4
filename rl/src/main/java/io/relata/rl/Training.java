package io.relata.rl;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Stopwatch;
import com.google.common.base.Suppliers;
import io.relata.data.shared.JsonText;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.Snapshot;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.rl.internal.coach.Coach;
import io.relata.rl.internal.coach.GeneratedInstances;
import io.relata.rl.internal.collect.AsyncActor;
import io.relata.rl.internal.collect.Collector;
import io.relata.rl.internal.collect.Practice;
import io.relata.rl.internal.collect.RawRollout;
import io.relata.rl.internal.collect.ShacSettings;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.rl.internal.probes.FixedCosts;
import io.relata.rl.internal.selection.ChoiceTrial;
import io.relata.rl.internal.update.LearnerState;
import io.relata.rl.internal.update.UpdateSettings;
import io.relata.rl.learning.Round;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import io.relata.support.shared.Deadline;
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
  // Of a budget in time: for each probe before the rounds, and for each choice after them.
  private static final double PROBE_SHARE = 0.05;
  private static final double CHOICE_SHARE = 0.1;
  private static final double LEAST_PHASE_SECONDS = 0.5;
  // Keeps the plans that a coach proposes from dawdling. They are judged by their true returns.
  private static final double PLAN_DISCOUNT = 0.99;

  /** The streams of random numbers that one seed is split into. */
  private enum Stream {
    EPISODES,
    UPDATES,
    TRIAL,
    MADE_UP,
    COACH,
    PROBES
  }

  private record Begun(Update update, LearnerState kept) {}

  /** Leaves a learner's update when the run ends while it collects. */
  private static final class BrokenOff extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Learner.Method method;
  private final Learner.Run run;
  private final Agent agent;
  private final ActorCritic network;
  private final Tasks tasks;
  private final AsyncActor relay;
  private final Collector collector;
  private final @Nullable Coach coach;
  private final @Nullable Checkpoints checkpoints;
  private final Supplier<Long> askedToStopAt = Suppliers.memoize(System::nanoTime);
  private final UpdateSettings technique;
  private Begun learner;
  private Metrics last = new Metrics(0, 0, Map.of());
  private Snapshot good;

  Training(
      Learner.Method method,
      Learner.Run run,
      @Nullable CoachConfig coaching,
      Agent agent,
      Tasks tasks) {
    this.method = method;
    this.run = run;
    this.agent = agent;
    this.tasks = tasks;
    network = agent.actorCritic();
    technique =
        coaching == null
            ? UpdateSettings.PLAIN
            : UpdateSettings.coached(coaching.rotation(), coaching.weightDecay());
    learner = begin(technique);
    coach = coaching == null || tasks.areRecorded() ? null : coach(coaching);
    relay = new AsyncActor(network, method.plan().isAhead());
    collector =
        new Collector(
            relay.player(),
            tasks.sources(),
            coach == null ? Practice.NONE : coach,
            method.plan(),
            !run.metrics().isEmpty(),
            seed(Stream.EPISODES, 0));
    checkpoints =
        run.checkpoints() == null
            ? null
            : new Checkpoints(run.checkpoints(), run.everySteps(), terms(coaching));
    good = network.snapshot();
  }

  private Begun begin(UpdateSettings updates) {
    LearnerState kept = new LearnerState();
    Update update =
        method.begin().apply(new Setup(network, seed(Stream.UPDATES, -1), kept, updates));
    kept.complete();
    return new Begun(update, kept);
  }

  private Coach coach(CoachConfig config) {
    return new Coach(
        agent,
        tasks.sources(),
        tasks.names(),
        new GeneratedInstances(
            tasks.maker().orElse((seed, scale) -> Optional.empty())::make,
            tasks.maker().isPresent() ? config.madeUpShare() : 0,
            config.largestScale(),
            seed(Stream.MADE_UP, 0)),
        new Coach.Effort(
            config.validations(),
            config.searchShare(),
            config.alternatives(),
            ShacSettings.of(config.gradientShare(), config.gradientLambda()),
            Math.min(PLAN_DISCOUNT, method.plan().discount())),
        seed(Stream.COACH, 0));
  }

  private JsonNode terms(@Nullable CoachConfig coaching) {
    ObjectNode terms =
        JsonText.object()
            .put("learner", method.name())
            .put("seed", run.seed())
            .put("tasks", tasks.sources().size());
    terms.set("settings", JsonText.MAPPER.valueToTree(method.settings()));
    if (coaching != null) {
      terms
          .put("learner", method.name() + " with a coach")
          .set("coach", JsonText.MAPPER.valueToTree(coaching));
    }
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
        start(budget);
        rounds(budget);
      } finally {
        collector.close();
      }
      double rareReward = rareReward();
      // A sampling agent sooner or later takes every action that is not masked.
      agent.setChoice(
          tasks.areRecorded() || collector.hasMetIllegalActions()
              ? Choice.GREEDY
              : ChoiceTrial.better(
                      agent,
                      tasks.sources(),
                      last.steps(),
                      collector.longestEpisode(),
                      rareReward,
                      seed(Stream.TRIAL, 0),
                      deadline(budget, CHOICE_SHARE))
                  .orElse(isAskedToStop() ? Choice.SAMPLE : Choice.GREEDY));
      if (coach != null) {
        coach.finish(rareReward, run.notes(), deadline(budget, CHOICE_SHARE));
      }
      return last;
    } catch (NotFiniteException e) {
      network.restore(good);
      agent.setChoice(Choice.SAMPLE);
      throw new DivergedException(last.steps(), e);
    }
  }

  /** For a phase outside the rounds. Under a budget in time, it gets so large a share on top. */
  private BooleanSupplier deadline(Budget budget, double share) {
    double minutes = budget.inMinutes().orElse(Double.POSITIVE_INFINITY);
    return Deadline.in(LEAST_PHASE_SECONDS + share * 60 * minutes, this::isAskedToStop)::isOver;
  }

  /** Finds out how an agent that has learned nothing should draw its numbers. */
  private void probe(Budget budget) {
    if (coach != null && coach.begin(agent, deadline(budget, PROBE_SHARE))) {
      learner = begin(technique.startingSlowly());
    }
    network.setOptionalNumbers(
        FixedCosts.find(
            agent.model(), tasks.sources(), seed(Stream.PROBES, 0), deadline(budget, PROBE_SHARE)));
  }

  private void start(Budget budget) {
    Optional<Metrics> restored =
        checkpoints == null ? Optional.empty() : checkpoints.restore(this::restore, run.notes());
    if (restored.isPresent()) {
      last = restored.get();
    } else {
      network.settleOrdering(collector.observations());
      network.observe(collector.inputs());
      if (!network.hasValueScale() && !tasks.areRecorded()) {
        probe(budget);
      }
      save();
    }
    good = network.snapshot();
    collector.gapsInTheModels().forEach(run.notes());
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
    while (budget.stepsLeft(last.steps()) > 0 && !isAskedToStop() && !stop.getAsBoolean()) {
      try {
        last = round(budget, seconds, stop);
      } catch (BrokenOff e) {
        break;
      }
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

  private Metrics round(Budget budget, DoubleSupplier seconds, BooleanSupplier stop) {
    double progress = budget.progress(last.steps(), seconds.getAsDouble());
    Supplier<RawRollout> harvest =
        Suppliers.memoize(
            () -> {
              RawRollout collected =
                  relay.take(
                      (steps, until) -> collector.collect(steps, progress, until),
                      (long) method.plan().environments() * method.plan().rolloutSteps(),
                      budget.stepsLeft(last.steps()),
                      stop);
              if (stop.getAsBoolean()) {
                throw new BrokenOff();
              }
              // These weights have now played a whole rollout with finite outputs.
              good = network.snapshot();
              return collected;
            });
    Map<String, Double> reported =
        relay.during(
            () ->
                Round.play(
                    learner.update(),
                    network,
                    progress,
                    seed(Stream.UPDATES, last.steps()),
                    stop,
                    harvest));
    // Fails before a callback can save weights that the last step broke.
    network.values(collector.inputs());
    Map<String, Double> values = measure(harvest.get());
    reported.forEach(values::putIfAbsent);
    long done = last.steps() + harvest.get().steps();
    if (coach != null) {
      values.putAll(
          coach.afterRound(
              harvest.get().episodes().size(),
              collector.rareReward(),
              new Coach.Moment(
                  done,
                  () -> budget.progress(done, seconds.getAsDouble()),
                  budget.inMinutes(),
                  collector.waits(),
                  stop)));
    }
    if (rareReward() > 0) {
      values.put(Metrics.RARE_REWARD, rareReward());
    }
    return new Metrics(done, seconds.getAsDouble(), values);
  }

  /** Saves nothing of a round that was broken off, since no whole run passes through that state. */
  private void save() {
    if (checkpoints != null && !mustStopNow()) {
      ExperienceWriter out = new ExperienceWriter(network);
      out.network(network);
      learner.kept().pack(out);
      collector.pack(out);
      if (coach != null) {
        coach.pack(out);
      }
      checkpoints.write(last, out.toBytes());
    }
  }

  private void restore(byte[] state, int version) {
    Consumer<Consumer<String>> replay;
    try {
      ExperienceReader in = new ExperienceReader(network, state, version);
      in.networkInto(network);
      learner = begin(technique);
      learner.kept().unpack(in);
      replay = collector.unpack(in);
      if (coach != null) {
        coach.unpack(in);
      }
    } catch (RuntimeException e) {
      network.restore(good);
      throw new Checkpoints.Damage(e);
    }
    replay.accept(run.notes());
  }

  private double rareReward() {
    return Math.max(collector.rareReward(), coach == null ? 0 : coach.hiddenReward());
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

  private Map<String, Double> measure(RawRollout rollout) {
    Map<String, Double> values = new LinkedHashMap<>();
    values.put("episodes", (double) rollout.episodes().size());
    rollout.episodes().stream()
        .mapToDouble(RunningEpisode::totalReward)
        .average()
        .ifPresent(mean -> values.put(Metrics.MEAN_RETURN, mean));
    if (rollout.episodes().stream().anyMatch(play -> play.environment().discount() < 1)) {
      values.put(
          "meanDiscountedReturn",
          rollout.episodes().stream()
              .mapToDouble(RunningEpisode::discountedReward)
              .average()
              .orElseThrow());
    }
    rollout.episodes().stream()
        .mapToInt(RunningEpisode::length)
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

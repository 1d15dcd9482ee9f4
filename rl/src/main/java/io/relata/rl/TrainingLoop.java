package io.relata.rl;

import com.google.common.base.Stopwatch;
import com.google.common.base.Suppliers;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.Snapshot;
import io.relata.policy.shared.choice.DrawRules;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.rl.internal.collect.AsyncActor;
import io.relata.rl.internal.collect.Collector;
import io.relata.rl.internal.collect.RawRollout;
import io.relata.rl.internal.episodes.EpisodeModel;
import io.relata.rl.internal.episodes.RunClock;
import io.relata.rl.internal.experts.Demonstrations;
import io.relata.rl.internal.probes.FixedCosts;
import io.relata.rl.internal.probes.LooseBounds;
import io.relata.rl.internal.selection.Selection;
import io.relata.rl.internal.selection.Validation;
import io.relata.rl.internal.update.LearnerState;
import io.relata.rl.learning.Round;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One call of {@link Learner#train}, for any learner.
 *
 * <pre>
 * repeat:
 *   rollout = play the sampler's tasks, some along an expert's demonstration
 *   correct its rewards and gains with the advantage estimator, or compare plays of one instance
 *   update: the learner's loss + weight * imitation(demonstrated steps)
 *   now and then: validate, and ask an expert where the policy is behind
 * select the agent to keep
 * </pre>
 */
final class TrainingLoop {
  // How long a run that is asked to stop may take to reach the end of a round, where it can be
  // saved.
  private static final long GRACE_NANOS = 5_000_000_000L;
  // Of a budget in time: for each probe before the rounds, and for the selection after them.
  private static final double PROBE_SHARE = 0.05;
  private static final double SELECTION_SHARE = 0.2;
  private static final double LEAST_PHASE_SECONDS = 0.5;

  /** The streams of random numbers that one seed is split into. */
  private enum Stream {
    EPISODES,
    UPDATES,
    COACH,
    PROBES
  }

  /** Leaves a learner's update when the run ends while it collects. */
  private static final class BrokenOff extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private final Learner.Method method;
  private final Learner.Run run;
  private final Agent agent;
  private final ActorCritic network;
  private final Tasks tasks;
  private final Budget budget;
  private final Coach coach;
  private final AsyncActor actor;
  private final Collector collector;
  private final @Nullable Checkpoints checkpoints;
  private final Supplier<Long> askedToStopAt = Suppliers.memoize(System::nanoTime);
  private final Stopwatch watch = Stopwatch.createUnstarted();
  private double secondsBefore;
  private Update update;
  private LearnerState learnerState;
  private Metrics last = new Metrics(0, 0, Map.of());
  // The last weights that played a whole rollout with finite outputs.
  private Snapshot good;

  TrainingLoop(
      Learner.Method method,
      Learner.Run run,
      CoachConfig config,
      Agent agent,
      Tasks tasks,
      Budget budget) {
    this.method = method;
    this.run = run;
    this.agent = agent;
    this.tasks = tasks;
    this.budget = budget;
    network = agent.actorCritic();
    network.setTrainedModel(agent.model());
    coach =
        new Coach(
            tasks.areRecorded() ? CoachConfig.NONE : config, agent, tasks, seed(Stream.COACH, 0));
    beginLearner();
    actor = new AsyncActor(network, method.plan().isAhead());
    collector =
        new Collector(
            actor.player(),
            coach.sampler,
            coach.experts.demonstrations(),
            method.plan(),
            coach::noiseCorrelation,
            !run.metrics().isEmpty(),
            seed(Stream.EPISODES, 0));
    checkpoints =
        run.checkpoints() == null
            ? null
            : new Checkpoints(
                run.checkpoints(),
                run.everySteps(),
                Checkpoints.terms(method, run.seed(), config, agent, tasks));
    good = network.snapshot();
  }

  Metrics run() {
    try {
      try {
        start();
        rounds();
      } finally {
        collector.close();
      }
      select();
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
      coach.probeRewards(method.plan(), deadline(PROBE_SHARE));
      coach.sharedBaseline().ifPresent(collector::playInGroups);
      network.settleOrdering(collector.observations());
      network.observe(collector.inputs());
      if (!network.hasValueScale() && !tasks.areRecorded()) {
        probe();
      }
      save();
    }
    good = network.snapshot();
    if (coach.usesGradients()) {
      EpisodeModel.gapsOf(collector.episodes()).forEach(run.notes());
    }
    run.callbacks().forEach(callback -> callback.onStart(last));
    // Starting the engine is no part of the budget.
    network.backend().warmUp();
    network.values(collector.inputs());
  }

  /** Finds out how an agent that has learned nothing should draw its numbers. */
  private void probe() {
    coach.probeStability(deadline(PROBE_SHARE));
    if (coach.traits.isUnstable()) {
      beginLearner();
    }
    long seed = seed(Stream.PROBES, 0);
    network.drawBy(
        new DrawRules(
            FixedCosts.find(agent.model(), tasks.sources(), seed, deadline(PROBE_SHARE)),
            LooseBounds.find(agent.model(), tasks.sources(), seed, deadline(PROBE_SHARE))));
  }

  private void rounds() {
    secondsBefore = last.seconds();
    watch.start();
    while (budget.stepsLeft(last.steps()) > 0 && !isAskedToStop() && !isOver()) {
      try {
        last = round();
      } catch (BrokenOff e) {
        break;
      }
      run.callbacks().forEach(callback -> callback.onUpdate(last));
      if (checkpoints != null && checkpoints.isDue(last)) {
        save();
      }
    }
    if (budget.isOutOfTime(seconds()) && !budget.isOutOfTime(secondsBefore)) {
      // So that resuming finds the budget spent.
      last = new Metrics(last.steps(), seconds(), last.values());
    }
    save();
  }

  private Metrics round() {
    double progress = budget.progress(last.steps(), seconds());
    // The learner says when in its update it wants the rollout.
    Supplier<RawRollout> collected = Suppliers.memoize(() -> collect(progress));
    Map<String, Double> reported =
        actor.during(
            () ->
                Round.play(
                    update,
                    network,
                    progress,
                    coach.entropyShare(progress),
                    seed(Stream.UPDATES, last.steps()),
                    this::isOver,
                    collected));
    // Fails before a callback can save weights that the last step broke.
    network.values(collector.inputs());

    RawRollout rollout = collected.get();
    Map<String, Double> metrics = rollout.metrics();
    for (Metric metric : run.metrics()) {
      rollout.mean(metric::measure).ifPresent(mean -> metrics.putIfAbsent(metric.name(), mean));
    }
    reported.forEach(metrics::putIfAbsent);

    long steps = last.steps() + rollout.steps();
    RunClock clock =
        new RunClock(
            steps, () -> budget.progress(steps, seconds()), budget.inMinutes(), this::isOver);
    coach.probeChance(collector.rareReward(), this::isOver);
    if (coach.asksExperts()) {
      coach.experts.warmStart(clock);
    }
    Demonstrations demonstrations = coach.experts.demonstrations();
    Optional<Validation> validation =
        coach.selection.offer(
            rollout.episodes().size(), clock, collector.waits(), demonstrations.inUse() > 0);
    if (validation.isPresent()) {
      metrics.putAll(validation.get().metrics(tasks.names()));
      if (coach.asksExperts()) {
        coach.experts.improveOn(validation.get().byTask(), clock);
        metrics.put("ledTasks", (double) demonstrations.inUse());
      }
    }
    if (rareReward() > 0) {
      metrics.put(Metrics.RARE_REWARD, rareReward());
    }
    return new Metrics(steps, seconds(), metrics);
  }

  private RawRollout collect(double progress) {
    RawRollout rollout =
        actor.take(
            (steps, stop) ->
                collector.collect(
                    steps,
                    budget.stepsLeft(last.steps()),
                    progress,
                    coach.estimator(actor.player(), progress),
                    stop),
            (long) method.plan().environments() * method.plan().rolloutSteps(),
            budget.stepsLeft(last.steps()),
            this::isOver);
    if (isOver()) {
      throw new BrokenOff();
    }
    good = network.snapshot();
    return rollout;
  }

  private void select() {
    // A sampling agent sooner or later takes every action that is not masked.
    boolean maySample = !tasks.areRecorded() && !collector.hasMetIllegalActions();
    if (isAskedToStop()) {
      // Half trained, a greedy agent often goes round in circles.
      agent.setChoice(maySample ? Choice.SAMPLE : Choice.GREEDY);
      return;
    }
    coach
        .selection
        .choose(
            coach.candidates(maySample),
            rareReward(),
            coach.traits.isUnstable(),
            deadline(SELECTION_SHARE))
        .flatMap(Selection.Candidate::note)
        .ifPresent(run.notes());
  }

  private void beginLearner() {
    learnerState = new LearnerState();
    update =
        method
            .begin()
            .apply(new Setup(network, seed(Stream.UPDATES, -1), learnerState, coach.updates()));
    learnerState.complete();
  }

  /** Saves nothing of a round that was broken off, since no whole run passes through that state. */
  private void save() {
    if (checkpoints != null && !mustStopNow()) {
      ExperienceWriter out = new ExperienceWriter(network);
      out.network(network);
      learnerState.pack(out);
      collector.pack(out);
      coach.pack(out);
      checkpoints.write(last, out.toBytes());
    }
  }

  private void restore(byte[] state, int version) {
    int workers = method.plan().environments();
    IntSupplier lostEpisodes;
    try {
      ExperienceReader in = new ExperienceReader(network, state, version);
      in.networkInto(network);
      beginLearner();
      learnerState.unpack(in);
      // Version 2 stepped half of them where it used gradients.
      lostEpisodes =
          collector.unpack(
              in,
              version < 3 && coach.usesGradients() && !tasks.sources().isGenerated()
                  ? (workers + 1) / 2
                  : workers);
      coach.unpack(in);
    } catch (RuntimeException e) {
      network.restore(good);
      throw new Checkpoints.Damage(e);
    }
    coach.sharedBaseline().ifPresent(collector::playInGroups);
    int lost = lostEpisodes.getAsInt();
    if (lost > 0) {
      run.notes()
          .accept(
              lost
                  + " episode(s) start anew, so this run will differ from an uninterrupted one: the"
                  + " seed and the actions did not bring them back, or they had passed 20,000"
                  + " steps.");
    }
  }

  private double rareReward() {
    return Math.max(collector.rareReward(), coach.traits.chanceReward());
  }

  private double seconds() {
    return secondsBefore + watch.elapsed().toNanos() / 1e9;
  }

  /** For a phase outside the rounds. Under a budget in time, it gets so large a share on top. */
  private BooleanSupplier deadline(double share) {
    double minutes = budget.inMinutes().orElse(Double.POSITIVE_INFINITY);
    return Deadline.in(LEAST_PHASE_SECONDS + share * 60 * minutes, this::isAskedToStop)::isOver;
  }

  private boolean isOver() {
    return mustStopNow() || budget.isOutOfTime(seconds());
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
}

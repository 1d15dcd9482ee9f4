package io.relata.rl.internal.collect;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Iterators;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import com.google.common.math.IntMath;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Observation;
import io.relata.model.OverflowException;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.policy.shared.Actor;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.Workers;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Request;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.rl.internal.episodes.BatchedEpisodes;
import io.relata.rl.internal.episodes.BlockingDetector;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Steps many environments side by side with the sampling policy. */
public final class Collector {
  private final ActorCritic network;
  private final RolloutSettings settings;
  private final DoubleUnaryOperator noiseCorrelation;
  private final List<EnvironmentWorker> workers;
  private final BlockingDetector blocking = new BlockingDetector();
  private final RareRewards rareRewards = new RareRewards();
  private final boolean hasNumericActions;
  private volatile boolean metIllegal;
  private @Nullable SharedBaseline shared;

  /**
   * The settings' teacher, if they have one, takes the demonstrator's place.
   *
   * @param noiseCorrelation by progress, the share of a number's draws that repeat the noise of the
   *     steps around them
   */
  public Collector(
      ActorCritic network,
      TaskSampler tasks,
      Demonstrator demonstrator,
      RolloutSettings settings,
      DoubleUnaryOperator noiseCorrelation,
      boolean keepsSteps,
      long seed) {
    this.network = network;
    this.settings = settings;
    workers =
        blocking.each(
            settings.environments(),
            i -> {
              EnvironmentWorker worker =
                  new EnvironmentWorker(
                      tasks,
                      Objects.requireNonNullElse(settings.teacher(), demonstrator),
                      i,
                      settings.environments(),
                      keepsSteps ? RunningEpisode.Keeps.STEPS : RunningEpisode.Keeps.ACTIONS,
                      seed);
              blocking.met(worker.episode());
              return worker;
            });
    BatchedEpisodes.distinct(Lists.transform(episodes(), RunningEpisode::environment));
    hasNumericActions = observations().get(0).instance().actionRows().space().hasNumbers();
    this.noiseCorrelation = hasNumericActions ? noiseCorrelation : progress -> 0;
  }

  /** Those in progress. */
  public List<RunningEpisode> episodes() {
    return Lists.transform(workers, EnvironmentWorker::episode);
  }

  public List<Observation> observations() {
    return episodes().stream().map(RunningEpisode::observation).toList();
  }

  /** What the network would see next. */
  public List<Input> inputs() {
    return workers.stream().map(worker -> worker.input(network)).toList();
  }

  /**
   * The size of the rewards that are large and too rare to show in a few episodes; 0 if there are
   * none.
   */
  public double rareReward() {
    return rareRewards.largest();
  }

  /** Whether an action has turned out illegal, though the observation allowed it. */
  public boolean hasMetIllegalActions() {
    return metIllegal;
  }

  /** Whether the environments were found to wait, so that each has a thread. */
  public boolean waits() {
    return blocking.isFound();
  }

  /** From new episodes on, each group of workers plays the same instances, an episode at a time. */
  public void playInGroups(SharedBaseline baseline) {
    shared = baseline;
    for (List<EnvironmentWorker> group : Lists.partition(workers, baseline.size())) {
      IntStream.range(0, group.size()).forEach(i -> group.get(i).follow(group.get(0), i));
    }
  }

  /**
   * Takes {@code steps} steps over all workers together, or fewer if asked to stop. Groups go on to
   * the ends of their episodes, as far as {@code most} allows.
   */
  public RawRollout collect(
      long steps, long most, double progress, AdvantageEstimator estimator, BooleanSupplier stop) {
    SharedBaseline baseline = shared;
    if (baseline == null) {
      return play(buffers(steps, false), progress, estimator, stop);
    }
    RawRollout all = new RawRollout(List.of(), Map.of(), List.of(), 0, 0);
    while (all.steps() < steps && !stop.getAsBoolean()) {
      List<RolloutBuffer> buffers =
          buffers(
              Math.min(most - all.steps(), (long) SharedBaseline.LONGEST_EPISODE * workers.size()),
              true);
      RawRollout played = play(buffers, progress, estimator, stop);
      Iterator<Segment> segments = played.segments().iterator();
      List<Segment> judged = new ArrayList<>();
      for (List<RolloutBuffer> group : Lists.partition(buffers, baseline.size())) {
        int count = group.stream().mapToInt(buffer -> buffer.segments.size()).sum();
        judged.addAll(baseline.judged(ImmutableList.copyOf(Iterators.limit(segments, count))));
      }
      buffers.forEach(RolloutBuffer::endEpisode);
      all = all.plus(played, judged);
    }
    return all;
  }

  private List<RolloutBuffer> buffers(long steps, boolean isOneEpisode) {
    return IntStream.range(0, workers.size())
        .mapToObj(
            i ->
                new RolloutBuffer(
                    workers.get(i),
                    network,
                    (steps + workers.size() - 1 - i) / workers.size(),
                    isOneEpisode))
        .toList();
  }

  private RawRollout play(
      List<RolloutBuffer> buffers,
      double progress,
      AdvantageEstimator estimator,
      BooleanSupplier stop) {
    // A worker's steps do not depend on which others share its batch.
    int threads = network.backend().threads();
    List<List<RolloutBuffer>> shares =
        Lists.partition(buffers, IntMath.divide(buffers.size(), threads, RoundingMode.UP));
    Consumer<List<RolloutBuffer>> advance = running -> advance(running, estimator, progress);
    WorkStealing<RolloutBuffer> inTurns =
        new WorkStealing<>(
            advance,
            buffer -> buffer.stepsLeft == 0,
            () -> stop.getAsBoolean() || blocking.isFound());
    Workers.run(threads, shares.size(), share -> inTurns.work(shares.get(share)));

    List<List<Segment>> played = new ArrayList<>(Collections.nCopies(shares.size(), List.of()));
    List<List<Segment>> corrected = new ArrayList<>(played);
    Workers.run(
        threads,
        shares.size(),
        share -> {
          played.set(share, finish(shares.get(share), advance, stop));
          corrected.set(share, estimator.corrected(played.get(share)));
        });

    Set<StateDraws> failed = Sets.newIdentityHashSet();
    buffers.forEach(buffer -> failed.addAll(buffer.failed));
    return new RawRollout(
        charged(corrected, failed, progress),
        // The one reward of an episode is no rare event.
        shared != null ? Map.of() : rareRewards.after(charged(played, failed, progress)),
        buffers.stream().flatMap(buffer -> buffer.episodes.stream()).toList(),
        buffers.stream().mapToInt(buffer -> buffer.fallbacks).sum(),
        buffers.stream().mapToInt(buffer -> buffer.overflows).sum());
  }

  private List<Segment> charged(
      List<List<Segment>> shares, Set<StateDraws> failed, double progress) {
    List<Segment> all = ImmutableList.copyOf(Iterables.concat(shares));
    return FailureCosts.chargedTo(
        hasNumericActions ? Explosions.cutShort(all, failed) : all, failed, progress);
  }

  /**
   * Returns the segments, with the values that they bootstrap from. Steps are left to take only if
   * the environments were found to wait.
   */
  private List<Segment> finish(
      List<RolloutBuffer> buffers, Consumer<List<RolloutBuffer>> advance, BooleanSupplier stop) {
    List<RolloutBuffer> running = buffers.stream().filter(buffer -> buffer.stepsLeft > 0).toList();
    BlockingDetector.atOnce(
        running.size(),
        i -> {
          while (running.get(i).stepsLeft > 0 && !stop.getAsBoolean()) {
            advance.accept(List.of(running.get(i)));
          }
        });
    buffers.forEach(RolloutBuffer::cut);
    List<Segment> segments = buffers.stream().flatMap(buffer -> buffer.segments.stream()).toList();
    PrimitiveIterator.OfDouble values =
        Arrays.stream(
                network.values(
                    segments.stream().map(Segment::last).filter(Objects::nonNull).toList()))
            .iterator();
    return segments.stream()
        .map(
            segment ->
                segment.last() == null
                    ? segment
                    : new Segment(segment.transitions(), values.nextDouble(), segment.last()))
        .toList();
  }

  /**
   * A step in each worker. An error in a generated instance is no fault of the user's, and only
   * costs its episode.
   */
  private void advance(List<RolloutBuffer> running, AdvantageEstimator estimator, double progress) {
    List<Optional<ExpertLabel>> labels =
        running.stream().map(buffer -> buffer.worker.label(progress)).toList();
    List<Request> requests = new ArrayList<>();
    // Where a label is learned but the policy acts, it decides twice.
    List<Request> unlabelled = new ArrayList<>();
    for (int i = 0; i < running.size(); i++) {
      RunningEpisode episode = running.get(i).worker.episode();
      requests.add(request(episode, labels.get(i).map(ExpertLabel::shown).orElse(null), progress));
      if (labels.get(i).filter(label -> label.taken() == null).isPresent()) {
        unlabelled.add(request(episode, null, progress));
      }
    }
    List<ActorOutput> decisions;
    try {
      decisions = new Actor(network).decide(requests);
    } catch (BadInputException e) {
      if (running.stream().noneMatch(buffer -> buffer.worker.isGenerated())) {
        throw e;
      }
      running.stream()
          .filter(buffer -> buffer.worker.isGenerated())
          .forEach(RolloutBuffer::abandon);
      return;
    }
    Iterator<ActorOutput> own =
        (unlabelled.isEmpty() ? List.<ActorOutput>of() : new Actor(network).decide(unlabelled))
            .iterator();
    List<Action> actions = new ArrayList<>();
    for (int i = 0; i < running.size(); i++) {
      actions.add(
          labels
              .get(i)
              .map(label -> label.taken() != null ? label.taken() : own.next().action())
              .orElse(decisions.get(i).action()));
      running.get(i).worker.episode().announce(actions.get(i));
    }
    for (int i = 0; i < running.size(); i++) {
      RolloutBuffer buffer = running.get(i);
      RunningEpisode episode = buffer.worker.episode();
      PendingStep step =
          new PendingStep(
              episode,
              decisions.get(i),
              actions.get(i),
              episode.discount(settings.discount(), progress),
              next -> settings.teacher() == null && new Actor(network).canSkip(next));
      try {
        // A teacher's learner has an imitation loss of its own.
        buffer.add(
            take(step, estimator, buffer)
                .demonstrated(labels.get(i).isPresent() && settings.teacher() == null));
      } catch (BadInputException e) {
        if (!buffer.worker.isGenerated()) {
          throw e;
        }
        buffer.abandon();
      }
    }
  }

  private Request request(RunningEpisode episode, @Nullable Action target, double progress) {
    return new Request(
        episode.observation(),
        episode.memory(),
        episode.sampler(noiseCorrelation.applyAsDouble(progress)),
        episode.random(),
        target);
  }

  private StepRecord take(PendingStep step, AdvantageEstimator estimator, RolloutBuffer buffer) {
    RunningEpisode episode = step.episode();
    ActorOutput decision = step.decision();
    int group = buffer.worker.group();
    MacroStep taken = null;
    try {
      taken = estimator.take(step, action -> blocking.watch(() -> episode.step(action)));
    } catch (OverflowException e) {
      if (!hasNumericActions) {
        throw e;
      }
    }
    if (taken == null || (hasNumericActions && taken.reward() < -FailureCosts.LARGEST)) {
      buffer.overflows++;
      buffer.failed.add(decision.experience());
      return new StepRecord(
          decision.experience(),
          decision.scores(),
          0,
          step.discount(),
          Step.Status.TERMINATED,
          group);
    }
    if (taken.first().isFallback()) {
      buffer.failed.add(decision.experience());
      metIllegal = true;
    }
    buffer.fallbacks += decision.usedFallback() || taken.first().isFallback() ? 1 : 0;
    episode.remember(decision.memory());
    if (taken.last().isLast()) {
      buffer.episodes.add(episode);
    }
    return new StepRecord(
            decision.experience(),
            decision.scores(),
            taken.reward(),
            taken.weight(),
            episode.status(),
            group)
        .withObjectRewards(taken.objectRewards());
  }

  public void close() {
    workers.forEach(EnvironmentWorker::close);
  }

  public void pack(ExperienceWriter out) {
    workers.forEach(worker -> worker.pack(out));
    rareRewards.pack(out);
    out.flag(metIllegal);
  }

  /**
   * Reads a checkpoint with the positions of the first so many workers, and returns what then
   * brings their episodes back and counts those that it cannot.
   */
  public IntSupplier unpack(ExperienceReader in, int stored) {
    if (in.version() < 3) {
      // The floors of rewards, by group.
      in.list(() -> Map.entry(in.integer(), in.real()));
    }
    List<EnvironmentWorker.Position> positions =
        Stream.generate(() -> EnvironmentWorker.Position.unpack(in, network.pipeline().model()))
            .limit(stored)
            .toList();
    if (in.version() > 1) {
      rareRewards.unpack(in);
    }
    metIllegal = in.version() >= 3 && in.flag();
    Policy teacher = settings.teacher() == null ? null : settings.teacher().policy();
    return () ->
        (int)
            IntStream.range(0, stored)
                .filter(i -> !workers.get(i).returnTo(positions.get(i), teacher))
                .count();
  }
}

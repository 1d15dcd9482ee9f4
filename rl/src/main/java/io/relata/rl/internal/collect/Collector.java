package io.relata.rl.internal.collect;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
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
import io.relata.policy.shared.choice.Sampler;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Request;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.rl.internal.episodes.BatchedEpisodes;
import io.relata.rl.internal.episodes.BlockingDetector;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeModel;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Steps many environments side by side with the sampling policy. */
public final class Collector {

  private final ActorCritic network;
  private final Practice practice;
  private final double discount;
  private final @Nullable Teacher guidance;
  private final List<EnvironmentWorker> lanes;
  private final BlockingDetector waiting = new BlockingDetector();

  private final RareRewards rareRewards = new RareRewards();
  private final boolean hasNumericActions;
  private volatile boolean metIllegal;

  public Collector(
      ActorCritic network,
      EnvironmentFactory tasks,
      Practice practice,
      RolloutSettings collection,
      boolean keepsSteps,
      long seed) {
    this.network = network;
    this.practice = practice;
    discount = collection.discount();
    guidance = collection.guidance();
    int laneCount = practice.lanes(collection.environments());
    lanes =
        waiting.each(
            laneCount,
            i ->
                new EnvironmentWorker(
                    tasks,
                    practice,
                    i,
                    laneCount,
                    keepsSteps ? RunningEpisode.Keeps.STEPS : RunningEpisode.Keeps.ACTIONS,
                    seed));
    BatchedEpisodes.distinct(lanes.stream().map(lane -> lane.play().environment()).toList());
    hasNumericActions = observations().get(0).instance().actionRows().space().hasNumbers();
  }

  private ShacSettings calculus() {
    return hasNumericActions && guidance == null ? practice.calculus() : ShacSettings.NONE;
  }

  /** What has no derivative in the episodes in progress, if one is wanted. */
  public Set<String> gapsInTheModels() {
    Set<String> gaps = new LinkedHashSet<>();
    if (calculus().share() > 0) {
      lanes.forEach(
          lane ->
              EpisodeModel.of(
                  lane.play().environment(), lane.play().observation().instance(), gaps::add));
    }
    return gaps;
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

  /** The steps of the longest that is in progress. */
  public int longestEpisode() {
    return lanes.stream().mapToInt(lane -> lane.play().length()).max().orElse(0);
  }

  /** Whether the environments were found to wait, so that each has a thread. */
  public boolean waits() {
    return waiting.isFound();
  }

  public void close() {
    lanes.forEach(EnvironmentWorker::close);
  }

  public void pack(ExperienceWriter out) {

    lanes.forEach(lane -> lane.pack(out));
    rareRewards.pack(out);
    out.flag(metIllegal);
  }

  /**
   * Reads a checkpoint, and returns what then brings the episodes back. That takes a receiver of
   * notes.
   */
  public Consumer<Consumer<String>> unpack(ExperienceReader in) {
    if (in.version() < 3) {
      // The floors of rewards, by group.
      in.list(() -> Map.entry(in.integer(), in.real()));
    }
    List<EnvironmentWorker.Position> positions =
        lanes.stream()
            .map(lane -> EnvironmentWorker.Position.unpack(in, network.pipeline().model()))
            .toList();
    if (in.version() > 1) {
      rareRewards.unpack(in);
    }
    metIllegal = in.version() >= 3 && in.flag();
    return notes -> {
      int lost = 0;
      for (int i = 0; i < lanes.size(); i++) {
        lost +=
            lanes.get(i).returnTo(positions.get(i), guidance == null ? null : guidance.teacher())
                ? 0
                : 1;
      }
      if (lost > 0) {
        notes.accept(
            lost
                + " episode(s) start anew, so this run will differ from an uninterrupted one: the"
                + " seed and the actions did not bring them back, or they had passed 20,000"
                + " steps.");
      }
    };
  }

  public List<Observation> observations() {
    return lanes.stream().map(lane -> lane.play().observation()).toList();
  }

  /** What the network would see next. */
  public List<Input> inputs() {
    return lanes.stream().map(lane -> input(lane.play())).toList();
  }

  private Input input(RunningEpisode play) {
    return network.input(play.observation(), play.memory());
  }

  /** Takes {@code steps} steps over all lanes together, or fewer if asked to stop. */
  public RawRollout collect(long steps, double progress, BooleanSupplier stop) {
    List<Tape> tapes = new ArrayList<>();
    for (EnvironmentWorker lane : lanes) {
      tapes.add(new Tape(lane, (steps + lanes.size() - 1 - tapes.size()) / lanes.size()));
    }
    // A lane's steps do not depend on which others share its batch.
    int threads = network.backend().threads();
    List<List<Tape>> shares = Lists.partition(tapes, (tapes.size() + threads - 1) / threads);
    Shac backtrack = new Shac(network, calculus().at(progress));
    WorkStealing<Tape> lanesInTurns =
        new WorkStealing<>(
            running -> advance(running, backtrack, progress),
            tape -> tape.stepsLeft == 0,
            () -> stop.getAsBoolean() || waiting.isFound());
    Workers.run(threads, shares.size(), share -> lanesInTurns.work(shares.get(share)));
    Workers.run(
        threads, shares.size(), share -> finish(shares.get(share), backtrack, progress, stop));
    List<Segment> played = tapes.stream().flatMap(tape -> tape.segments.stream()).toList();
    List<Segment> evened = tapes.stream().flatMap(tape -> tape.evened.stream()).toList();
    Set<StateDraws> failed = Sets.newIdentityHashSet();
    tapes.forEach(tape -> failed.addAll(tape.failed));
    List<Segment> charged = FailureCosts.chargedTo(played, failed, progress);
    // Luck is taken out only without numeric actions, and credit given only with them.
    return new RawRollout(
        hasNumericActions ? charged : FailureCosts.chargedTo(evened, failed, progress),
        rareRewards.after(charged),
        practice.boldness(progress),
        hasNumericActions ? practice.patienceWithNumbers() : 1,
        tapes.stream().flatMap(tape -> tape.episodes.stream()).toList(),
        tapes.stream().mapToInt(tape -> tape.fallbacks).sum(),
        tapes.stream().mapToInt(tape -> tape.overflows).sum());
  }

  /** Steps are left only if the run must stop, or the environments were found to wait. */
  private void finish(List<Tape> tapes, Shac backtrack, double progress, BooleanSupplier stop) {
    List<Tape> running = tapes.stream().filter(tape -> tape.stepsLeft > 0).toList();
    BlockingDetector.atOnce(
        running.size(),
        i -> {
          while (running.get(i).stepsLeft > 0 && !stop.getAsBoolean()) {
            advance(List.of(running.get(i)), backtrack, progress);
          }
        });
    tapes.forEach(Tape::cut);
    PrimitiveIterator.OfDouble values =
        Arrays.stream(
                network.values(
                    tapes.stream().flatMap(tape -> tape.cutAt.values().stream()).toList()))
            .iterator();
    for (Tape tape : tapes) {
      tape.cutAt
          .keySet()
          .forEach(
              index ->
                  tape.segments.set(
                      index,
                      new Segment(
                          tape.segments.get(index).transitions(),
                          values.nextDouble(),
                          tape.cutAt.get(index))));

      tape.evened = tape.segments.stream().map(tape.luck.remover()).toList();
    }
    backtrack.credit(Lists.transform(tapes, tape -> tape.segments));
  }

  /**
   * A step in each lane. An error in a made-up instance is no fault of the user's, and only costs
   * its episode.
   */
  private void advance(List<Tape> running, Shac backtrack, double progress) {
    List<Request> requests = running.stream().map(Tape::request).toList();
    List<ActorOutput> outcomes;
    try {
      outcomes = new Actor(network).decide(requests);
    } catch (BadInputException e) {
      if (running.stream().noneMatch(tape -> tape.lane.isMadeUp())) {
        throw e;
      }
      running.stream().filter(tape -> tape.lane.isMadeUp()).forEach(Tape::abandon);
      return;
    }
    List<Action> actions =
        guidance == null
            ? Lists.transform(outcomes, ActorOutput::action)
            : mixed(
                requests,
                guidance.teacherShare().applyAsDouble(progress),
                guidance.randomShare().applyAsDouble(progress));
    for (int i = 0; i < running.size(); i++) {
      try {
        running.get(i).step(outcomes.get(i), actions.get(i), backtrack, progress);
      } catch (BadInputException e) {
        if (!running.get(i).lane.isMadeUp()) {
          throw e;
        }
        running.get(i).abandon();
      }
    }
  }

  /** For each state the teacher's action or, by chance, a random one or the agent's own. */
  private List<Action> mixed(List<Request> labelled, double teacherShare, double randomShare) {
    List<ActorOutput> own =
        teacherShare == 1
            ? List.of()
            : new Actor(network)
                .decide(
                    labelled.stream()
                        .map(
                            request ->
                                new Request(
                                    request.observation(),
                                    request.memory(),
                                    request.sampler(),
                                    request.random()))
                        .toList());
    return IntStream.range(0, labelled.size())
        .mapToObj(
            i ->
                labelled.get(i).random().nextDouble() < randomShare
                    ? Policy.random().act(labelled.get(i).observation(), labelled.get(i).random())
                    : labelled.get(i).random().nextDouble() < teacherShare
                        ? requireNonNull(labelled.get(i).target())
                        : own.get(i).action())
        .toList();
  }

  /** What one lane adds to a rollout. */
  private final class Tape {
    final EnvironmentWorker lane;
    final List<Segment> segments = new ArrayList<>();
    // The same without their luck, once the rollout is over.
    List<Segment> evened = List.of();
    final List<RunningEpisode> episodes = new ArrayList<>();
    // The segments whose episode did not terminate, and the states that they bootstrap from.
    final Map<Integer, Input> cutAt = new LinkedHashMap<>();
    final ControlVariate luck = new ControlVariate(network);
    final List<StateDraws> failed = new ArrayList<>();

    List<StepRecord> open = new ArrayList<>();
    long stepsLeft;
    @Nullable ExpertLabel cue;
    int fallbacks;
    int overflows;

    Tape(EnvironmentWorker lane, long steps) {
      this.lane = lane;
      stepsLeft = steps;
    }

    Request request() {
      RunningEpisode play = lane.play();
      cue = guidance == null ? lane.lead() : null;
      Action lead = cue == null ? null : cue.shown();
      return new Request(
          play.observation(),
          play.memory(),
          hasNumericActions && guidance == null
              ? play.picker(practice.steadiness())
              : Sampler.sampling(play.random()),
          play.random(),
          guidance == null ? lead : play.ask(guidance.teacher()));
    }

    void step(ActorOutput outcome, Action chosen, Shac backtrack, double progress) {
      Action action = cue == null ? chosen : cue.taken();
      RunningEpisode play = lane.play();
      double rate = play.discount(discount, progress);
      MacroStep stride;
      double reward;
      try {
        OptionalDouble mean = practice.meanReward(play.environment(), action, play.random());
        List<MacroStep> alternatives =
            ControlVariate.alternatives(
                play.environment(),
                mean.isPresent() || hasNumericActions ? 0 : practice.alternatives(),
                play.random(),
                copy -> stride(copy::step, action, rate));
        stride =
            stride(next -> waiting.watch(() -> backtrack.step(play, outcome, next)), action, rate);
        reward = mean.orElse(stride.first().reward()) + stride.laterReward();
        if (!alternatives.isEmpty()) {
          luck.compare(outcome, stride, alternatives);
        }
      } catch (OverflowException e) {
        if (!hasNumericActions) {
          throw e;
        }
        explode(outcome, rate);
        return;
      }
      if (hasNumericActions && reward < -FailureCosts.LARGEST) {
        explode(outcome, rate);
        return;
      }
      if (stride.first().isFallback()) {
        failed.add(outcome.experience());
        metIllegal = true;
      }
      fallbacks += outcome.usedFallback() || stride.first().isFallback() ? 1 : 0;
      play.remember(outcome.memory());
      if (stride.last().isLast()) {
        episodes.add(play);
      }
      record(outcome, reward, stride.objectRewards(), stride.weight(), play.status());
    }

    private void explode(ActorOutput outcome, double rate) {
      overflows++;
      failed.add(outcome.experience());
      record(outcome, 0, Map.of(), rate, Step.Status.TERMINATED);
    }

    private MacroStep stride(Function<Action, Step> environment, Action action, double rate) {
      return MacroStep.take(
          environment, action, rate, next -> guidance == null && new Actor(network).canSkip(next));
    }

    private void record(
        ActorOutput outcome,
        double reward,
        Map<String, Double> parts,
        double weight,
        Step.Status status) {
      stepsLeft--;
      open.add(
          new StepRecord(
                  outcome.experience(),
                  outcome.scores(),
                  reward,
                  weight,
                  status,
                  lane.group(),
                  cue != null)
              .withObjectRewards(parts));
      if (status != Step.Status.RUNNING || lane.isCutShort()) {
        cut();
        lane.restart();
      }
    }

    void abandon() {
      stepsLeft += open.size();
      open = new ArrayList<>();
      lane.restart();
    }

    void cut() {
      if (!open.isEmpty()) {
        if (open.get(open.size() - 1).status() != Step.Status.TERMINATED) {
          cutAt.put(segments.size(), input(lane.play()));
        }
        segments.add(new Segment(open, 0));
        open = new ArrayList<>();
      }
    }
  }
}

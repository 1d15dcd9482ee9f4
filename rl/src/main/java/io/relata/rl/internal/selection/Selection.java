package io.relata.rl.internal.selection;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Doubles;
import io.relata.model.BadInputException;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.Snapshot;
import io.relata.policy.shared.Workers;
import io.relata.rl.internal.collect.TaskSampler;
import io.relata.rl.internal.episodes.BatchedEpisodes;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.rl.internal.episodes.RunClock;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which agent a run ends with. It validates the greedy agent now and then, always on the
 * same seeds, and remembers it at its best. At the end, some candidates challenge the last agent.
 */
public final class Selection {
  private static final int FEWEST_EPISODES = 4;
  private static final int MOST_EPISODES = 32;
  private static final int MOST_FOR_RARE_REWARDS = 10_000;
  // Of the training's steps: for all validations, and for each candidate at the end. A step without
  // an update costs about a quarter.
  private static final double VALIDATION_SHARE = 0.1;
  private static final double CANDIDATE_SHARE = 0.04;
  // Where environments wait, a step costs as much without an update, so only one validation in so
  // many is played.
  private static final int WAITING_STAGES = 3;
  // In standard errors. A falling learning rate makes the last agent the likely best.
  private static final double CLEAR_LEAD = 2;

  private final Agent agent;
  private final TaskSampler tasks;
  private final int validations;
  private final long seed;
  private int stage;
  private long trainingEpisodes;
  // For each instance; 0 until enough can be afforded.
  private int episodes;
  private @Nullable Snapshot best;
  private List<double[]> bestReturns = List.of();

  /** What may replace the last agent's greedy play. */
  public enum Candidate {
    /** The best that was validated. */
    EARLIER,
    /** The last agent, drawing its actions. */
    SAMPLING,
    /** Each real stays in the middle of its range, which keeps many a system stable. */
    CONSTANT;

    /** What a user is told if it wins. */
    public Optional<String> note() {
      return switch (this) {
        case EARLIER ->
            Optional.of("An earlier agent validated better than the last, and is kept.");
        case SAMPLING -> Optional.empty();
        case CONSTANT ->
            Optional.of(
                "Training found nothing better than to hold each real in the middle of its range,"
                    + " so the agent does that. Give it more time.");
      };
    }
  }

  public Selection(Agent agent, TaskSampler tasks, int validations, long seed) {
    this.agent = agent;
    this.tasks = tasks;
    this.validations = validations;
    this.seed = seed;
  }

  /**
   * Validates the agent if that is due, after a round in which some episodes ended.
   *
   * @param isNeeded whether to do so even if the run is too brief to afford it
   */
  public Optional<Validation> offer(int ended, RunClock clock, boolean waits, boolean isNeeded) {
    trainingEpisodes += ended;
    int reached = (int) (clock.now() * validations);
    int every = waits ? WAITING_STAGES : 1;
    boolean isDue = reached / every != stage / every && reached > 0 && reached < validations;
    stage = reached;
    // Where environments wait, a batch takes as long as one episode does.
    int fewest = waits ? BatchedEpisodes.EPISODES_AT_ONCE : FEWEST_EPISODES;
    if (isDue && episodes == 0 && (isNeeded || afforded(VALIDATION_SHARE / stage) >= fewest)) {
      episodes =
          (int)
              Doubles.constrainToRange(
                  afforded(VALIDATION_SHARE / stage), fewest, waits ? fewest : MOST_EPISODES);
    }
    if (!isDue || episodes == 0) {
      return Optional.empty();
    }
    Validation played = play(Choice.GREEDY, episodes, seed, clock.stop());
    if (clock.stop().getAsBoolean()) {
      return Optional.empty();
    }
    if (best == null || PairedTest.lead(played.returns(), bestReturns) >= 0) {
      best = agent.actorCritic().snapshot();
      bestReturns = played.returns();
    }
    fitEpisodes(VALIDATION_SHARE * clock.steps() / stage / played.steps());
    return Optional.of(played);
  }

  /** The episodes on each instance that take this share of the training's. */
  private double afforded(double share) {
    return share * trainingEpisodes / tasks.validationSetSize();
  }

  /** Plays fewer from now on if they have grown so long that under half of them can be afforded. */
  private void fitEpisodes(double affordedShare) {
    if (affordedShare < 0.5) {
      episodes = Math.max(FEWEST_EPISODES, (int) (episodes * affordedShare));
      bestReturns =
          bestReturns.stream()
              .map(returns -> Arrays.copyOf(returns, Math.min(episodes, returns.length)))
              .toList();
    }
  }

  /**
   * Lets each candidate in turn play the agent on new seeds, and take its place if it wins.
   *
   * @param isUnstable whether any lead wins, since one explosion is a lead of one standard error
   *     however large it is
   * @return the last that won
   */
  public Optional<Candidate> choose(
      Set<Candidate> candidates, double rareReward, boolean isUnstable, BooleanSupplier stop) {
    PairedTest test = isUnstable ? new PairedTest(0, 0) : new PairedTest(CLEAR_LEAD, rareReward);
    int count =
        (int)
            Doubles.constrainToRange(
                afforded(CANDIDATE_SHARE),
                Math.max(2, episodes),
                rareReward > 0 ? MOST_FOR_RARE_REWARDS : MOST_EPISODES);
    ActorCritic network = agent.actorCritic();
    Snapshot last = network.snapshot();
    Snapshot kept = last;
    Candidate winner = null;
    List<double[]> toBeat =
        candidates.isEmpty() ? List.of() : play(Choice.GREEDY, count, ~seed, stop).returns();
    for (Candidate candidate : candidates) {
      // A constant is no result of training, so a run that is too brief to judge it keeps what it
      // has learned.
      if ((candidate == Candidate.EARLIER && best == null)
          || (candidate == Candidate.CONSTANT && count < FEWEST_EPISODES)) {
        continue;
      }
      network.restore(candidate == Candidate.EARLIER ? requireNonNull(best) : last);
      if (candidate == Candidate.CONSTANT) {
        network.narrowReals();
      }
      List<double[]> returns = play(choice(candidate), count, ~seed, stop).returns();
      if (!stop.getAsBoolean() && test.wins(returns, toBeat)) {
        winner = candidate;
        kept = network.snapshot();
        toBeat = returns;
      }
    }
    network.restore(kept);
    agent.setChoice(choice(winner));
    return Optional.ofNullable(winner);
  }

  private static Choice choice(@Nullable Candidate candidate) {
    return candidate == Candidate.SAMPLING ? Choice.SAMPLE : Choice.GREEDY;
  }

  private Validation play(Choice choice, int count, long episodesSeed, BooleanSupplier stop) {
    List<EnvironmentFactory> instances = tasks.validationSet();
    List<List<EpisodeResult>> played =
        new ArrayList<>(Collections.nCopies(instances.size(), List.of()));
    Workers.run(
        agent.actorCritic().backend().threads(),
        instances.size(),
        i -> {
          try {
            played.set(
                i,
                EpisodeResult.by(
                    agent.choosing(choice),
                    instances.get(i),
                    count,
                    Seeds.split(episodesSeed, i),
                    stop));
          } catch (BadInputException failed) {
            played.set(i, List.of());
          }
        });
    return new Validation(tasks.validated(), played, count);
  }

  public void pack(ExperienceWriter out) {
    out.whole(episodes);
    out.flag(best != null);
    if (best != null) {
      out.snapshot(best);
      out.list(bestReturns, out::reals);
    }
    out.whole(stage);
    out.whole(trainingEpisodes);
  }

  public void unpack(ExperienceReader in) {
    episodes = in.integer();
    best = in.flag() ? in.snapshotOf(agent.actorCritic()) : null;
    bestReturns =
        best == null ? List.of() : in.list(() -> Validation.orFailed(in.reals(), episodes));
    if (in.version() >= 3) {
      stage = in.integer();
      trainingEpisodes = in.whole();
    }
  }
}

package io.relata.rl.internal.selection;

import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.model.BadInputException;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.shared.ExperienceReader;
import io.relata.policy.shared.ExperienceWriter;
import io.relata.policy.shared.Snapshot;
import io.relata.policy.shared.Workers;
import io.relata.rl.internal.episodes.BatchedEpisodes;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays the agent on some instances now and then, always on the same seeds, and remembers it at its
 * best.
 */
public final class Validation {
  private static final int FEWEST_EPISODES = 4;
  private static final int MOST_EPISODES = 32;

  static final double FAILED = Double.NEGATIVE_INFINITY;

  private final Agent agent;
  private final long seed;
  private int episodes;
  private @Nullable Snapshot best;
  private List<double[]> bestReturns = List.of();

  /** What it takes to replace the last agent: a lead in standard errors, and a gain in the mean. */
  public record Margin(double lead, double gain) {
    /** One explosion is a lead of one standard error, however large it is. */
    public static final Margin ANY = new Margin(0, 0);

    /** A falling learning rate makes the last agent the likely best. */
    public static Margin clear(double gain) {
      return new Margin(2, gain);
    }
  }

  public Validation(Agent agent, long seed) {
    this.agent = agent;
    this.seed = seed;
  }

  /**
   * Settles on a number of episodes for each instance, the first time that enough can be afforded,
   * or that they are needed.
   */
  public boolean affords(double episodesEach, boolean waits, boolean isNeeded) {
    // Where environments wait, a batch takes as long as one episode does.
    int fewest = waits ? BatchedEpisodes.EPISODES_AT_ONCE : FEWEST_EPISODES;
    if (episodes == 0 && (isNeeded || episodesEach >= fewest)) {
      episodes =
          (int) Doubles.constrainToRange(episodesEach, fewest, waits ? fewest : MOST_EPISODES);
    }
    return episodes > 0;
  }

  /** Plays fewer from now on if episodes have grown so long that these took far too many steps. */
  public void fitTo(double steps, List<List<EpisodeResult>> played) {
    long taken = played.stream().flatMap(List::stream).mapToLong(EpisodeResult::length).sum();
    if (taken > 2 * steps) {
      episodes = Math.max(FEWEST_EPISODES, (int) (episodes * steps / taken));
      bestReturns =
          bestReturns.stream()
              .map(returns -> Arrays.copyOf(returns, Math.min(episodes, returns.length)))
              .toList();
    }
  }

  /** The greedy agent's episodes on each instance: none where they end in an error. */
  public List<List<EpisodeResult>> measure(
      List<EnvironmentFactory> instances, BooleanSupplier stop) {
    List<List<EpisodeResult>> played = play(Choice.GREEDY, instances, seed, stop);
    List<double[]> returns = discounted(played);
    if (!stop.getAsBoolean() && (best == null || lead(returns, bestReturns) >= 0)) {
      best = agent.actorCritic().snapshot();
      bestReturns = returns;
    }
    return played;
  }

  /** Goes back to the best agent if that clearly beats the present one, and says whether it did. */
  public boolean restoreBest(
      Supplier<List<EnvironmentFactory>> instances, Margin margin, BooleanSupplier stop) {
    Snapshot earlier = best;
    return earlier != null
        && tries(() -> agent.actorCritic().restore(earlier), instances, margin, stop);
  }

  /** The same for holding every real still, which a drifting body may never learn. */
  public boolean holdStill(
      Supplier<List<EnvironmentFactory>> instances, Margin margin, BooleanSupplier stop) {
    return episodes > 0 && tries(agent.actorCritic()::narrowReals, instances, margin, stop);
  }

  /** Keeps a change of the agent if that then clearly wins on new seeds. */
  private boolean tries(
      Runnable change,
      Supplier<List<EnvironmentFactory>> instances,
      Margin margin,
      BooleanSupplier stop) {
    Snapshot last = agent.actorCritic().snapshot();
    List<double[]> lastReturns = discounted(play(agent.choice(), instances.get(), ~seed, stop));
    change.run();
    boolean better =
        wins(discounted(play(Choice.GREEDY, instances.get(), ~seed, stop)), lastReturns, margin)
            && !stop.getAsBoolean();
    if (better) {
      agent.setChoice(Choice.GREEDY);
    } else {
      agent.actorCritic().restore(last);
    }
    return better;
  }

  private List<List<EpisodeResult>> play(
      Choice choice, List<EnvironmentFactory> instances, long episodesSeed, BooleanSupplier stop) {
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
                    episodes,
                    Seeds.split(episodesSeed, i),
                    stop));
          } catch (BadInputException failed) {
            played.set(i, List.of());
          }
        });
    return played;
  }

  /** An illegal episode has {@link #FAILED}, and so have all on an instance with an error. */
  private List<double[]> discounted(List<List<EpisodeResult>> played) {
    return played.stream()
        .map(
            some ->
                orFailed(
                    some.stream()
                        .mapToDouble(one -> one.isIllegal() ? FAILED : one.discountedReward())
                        .toArray()))
        .toList();
  }

  private double[] orFailed(double[] returns) {
    return returns.length > 0
        ? returns
        : DoubleStream.generate(() -> FAILED).limit(episodes).toArray();
  }

  static boolean wins(List<double[]> one, List<double[]> other, Margin margin) {
    return lead(one, other) > margin.lead()
        && (margin.gain() == 0
            || failures(one) < failures(other)
            || mean(one) - mean(other) >= margin.gain());
  }

  private static double mean(List<double[]> returns) {
    return returns.stream()
        .flatMapToDouble(Arrays::stream)
        .filter(Double::isFinite)
        .average()
        .orElse(0);
  }

  private static long failures(List<double[]> returns) {
    return returns.stream().flatMapToDouble(Arrays::stream).filter(one -> one == FAILED).count();
  }

  /**
   * How far one player is ahead of another, in standard errors of the paired episodes. Each
   * instance is measured in the spread of its returns, so that all count alike. No return makes up
   * for more failures.
   */
  static double lead(List<double[]> one, List<double[]> other) {
    if (failures(one) != failures(other)) {
      return failures(one) < failures(other) ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    }
    double sum = 0;
    double variance = 0;
    for (int i = 0; i < Math.min(one.size(), other.size()); i++) {
      double[] ours = one.get(i);
      double[] theirs = other.get(i);
      double[] both = Doubles.concat(ours, theirs);
      double unit =
          Doubles.contains(both, FAILED) ? 0 : Stats.of(both).populationStandardDeviation();
      if (unit > 0) {
        Stats differences =
            Stats.of(
                IntStream.range(0, ours.length)
                    .mapToDouble(episode -> (ours[episode] - theirs[episode]) / unit));
        sum += differences.mean();
        variance += differences.sampleVariance() / ours.length;
      }
    }
    return sum == 0 ? 0 : sum / Math.sqrt(variance);
  }

  public void pack(ExperienceWriter out) {
    out.whole(episodes);
    out.flag(best != null);
    if (best != null) {
      out.snapshot(best);
      out.list(bestReturns, out::reals);
    }
  }

  public void unpack(ExperienceReader in) {
    episodes = in.integer();
    best = in.flag() ? in.snapshotOf(agent.actorCritic()) : null;
    bestReturns = best == null ? List.of() : in.list(() -> orFailed(in.reals()));
  }
}

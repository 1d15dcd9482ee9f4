package io.relata.rl.internal.coach;

import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.model.BadInputException;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.shared.ExperiencePacker;
import io.relata.policy.shared.ExperienceUnpacker;
import io.relata.policy.shared.Snapshot;
import io.relata.policy.shared.Workers;
import io.relata.rl.internal.collect.Played;
import io.relata.rl.internal.collect.SideBySide;
import io.relata.rl.internal.collect.Sources;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Plays the agent on some instances now and then, always on the same seeds, and remembers it at its
 * best.
 */
final class Validation {
  private static final int FEWEST_EPISODES = 4;
  private static final int MOST_EPISODES = 32;
  // In standard errors. A falling learning rate makes the last agent the likely best.
  private static final double CLEAR_LEAD = 2;

  private final Agent agent;
  private final long seed;
  private int episodes;
  private @Nullable Snapshot best;
  private List<double[]> bestReturns = List.of();

  Validation(Agent agent, long seed) {
    this.agent = agent;
    this.seed = seed;
  }

  /**
   * Settles on a number of episodes for each instance, the first time that enough can be afforded,
   * or that they are needed.
   */
  boolean affords(double episodesEach, boolean waits, boolean isNeeded) {
    // Where environments wait, a batch takes as long as one episode does.
    int fewest = waits ? SideBySide.EPISODES_AT_ONCE : FEWEST_EPISODES;
    if (episodes == 0 && (isNeeded || episodesEach >= fewest)) {
      episodes =
          (int) Doubles.constrainToRange(episodesEach, fewest, waits ? fewest : MOST_EPISODES);
    }
    return episodes > 0;
  }

  /** Plays fewer from now on if episodes have grown so long that these took far too many steps. */
  void fitTo(double steps, List<List<Played>> played) {
    long taken = played.stream().flatMap(List::stream).mapToLong(Played::length).sum();
    if (taken > 2 * steps) {
      episodes = Math.max(FEWEST_EPISODES, (int) (episodes * steps / taken));
      bestReturns =
          bestReturns.stream()
              .map(returns -> Arrays.copyOf(returns, Math.min(episodes, returns.length)))
              .toList();
    }
  }

  /** The greedy agent's episodes on each instance: none where they end in an error. */
  List<List<Played>> measure(List<Sources> instances, BooleanSupplier stop) {
    List<List<Played>> played = play(Choice.GREEDY, instances, seed, stop);
    List<double[]> returns = discounted(played);
    if (!stop.getAsBoolean() && (best == null || lead(returns, bestReturns) >= 0)) {
      best = agent.actorCritic().snapshot();
      bestReturns = returns;
    }
    return played;
  }

  /** Goes back to the best agent if that clearly beats the present one, and says whether it did. */
  boolean restoreBest(Supplier<List<Sources>> instances, double leastGain, BooleanSupplier stop) {
    Snapshot earlier = best;
    return earlier != null
        && tries(() -> agent.actorCritic().restore(earlier), instances, leastGain, stop);
  }

  /** The same for holding every real still, which a drifting body may never learn. */
  boolean holdStill(Supplier<List<Sources>> instances, double leastGain, BooleanSupplier stop) {
    return episodes > 0 && tries(agent.actorCritic()::narrowReals, instances, leastGain, stop);
  }

  /** Keeps a change of the agent if that then clearly wins on new seeds. */
  private boolean tries(
      Runnable change, Supplier<List<Sources>> instances, double leastGain, BooleanSupplier stop) {
    Snapshot last = agent.actorCritic().snapshot();
    List<double[]> lastReturns = discounted(play(agent.choice(), instances.get(), ~seed, stop));
    change.run();
    boolean better =
        wins(discounted(play(Choice.GREEDY, instances.get(), ~seed, stop)), lastReturns, leastGain)
            && !stop.getAsBoolean();
    if (better) {
      agent.setChoice(Choice.GREEDY);
    } else {
      agent.actorCritic().restore(last);
    }
    return better;
  }

  private List<List<Played>> play(
      Choice choice, List<Sources> instances, long episodesSeed, BooleanSupplier stop) {
    List<List<Played>> played = new ArrayList<>(Collections.nCopies(instances.size(), List.of()));
    Workers.run(
        agent.actorCritic().backend().threads(),
        instances.size(),
        i -> {
          try {
            played.set(
                i,
                Played.by(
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

  private static List<double[]> discounted(List<List<Played>> played) {
    return played.stream()
        .map(some -> some.stream().mapToDouble(Played::discountedReward).toArray())
        .toList();
  }

  /** Whether one player leads clearly and, if a least gain is asked for, by that in the mean. */
  static boolean wins(List<double[]> one, List<double[]> other, double leastGain) {
    return lead(one, other) > CLEAR_LEAD
        && (leastGain == 0 || mean(one) - mean(other) >= leastGain);
  }

  private static double mean(List<double[]> returns) {
    return returns.stream().flatMapToDouble(Arrays::stream).average().orElse(0);
  }

  /**
   * How far one player is ahead of another, in standard errors of the paired episodes. Each
   * instance is measured in the spread of its returns, so that all count alike.
   */
  static double lead(List<double[]> one, List<double[]> other) {
    double sum = 0;
    double variance = 0;
    for (int i = 0; i < Math.min(one.size(), other.size()); i++) {
      double[] ours = one.get(i);
      double[] theirs = other.get(i);
      double unit =
          ours.length == 0 || theirs.length == 0
              ? 0
              : Stats.of(Doubles.concat(ours, theirs)).populationStandardDeviation();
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

  void pack(ExperiencePacker out) {
    out.whole(episodes);
    out.flag(best != null);
    if (best != null) {
      out.snapshot(best);
      out.list(bestReturns, out::reals);
    }
  }

  void unpack(ExperienceUnpacker in) {
    episodes = in.integer();
    best = in.flag() ? in.snapshotOf(agent.actorCritic()) : null;
    bestReturns = best == null ? List.of() : in.list(in::reals);
  }
}

package io.relata.rl.internal.episodes;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.policy.Decision;
import io.relata.policy.Player;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Plays several episodes at once, so that a policy sees batches. */
public final class BatchedEpisodes {
  public static final int EPISODES_AT_ONCE = 16;
  // At a batch's end, all wait for the longest episode.
  private static final int WAITING_BATCH = 96;

  private final BlockingDetector waiting = new BlockingDetector();
  private final Policy policy;
  private final int maxSteps;
  private final BooleanSupplier stop;

  public BatchedEpisodes(Policy policy, int maxSteps, BooleanSupplier stop) {
    this.policy = policy;
    this.maxSteps = maxSteps;
    this.stop = stop;
  }

  public boolean waits() {
    return waiting.isFound();
  }

  /** How many episodes to play at once if results may be wanted between them. */
  public int batch() {
    return waiting.isFound() ? WAITING_BATCH : EPISODES_AT_ONCE;
  }

  /**
   * Plays some episodes to their ends, each in the place of an earlier one once there are more than
   * places. Where the environments wait, a place goes on to its next episode without the others.
   *
   * @param starter begins the episode of a number in a place
   * @param ender is given each episode and its number, on any thread
   */
  public void play(
      int episodes,
      BiFunction<Integer, Integer, RunningEpisode> starter,
      ObjIntConsumer<RunningEpisode> ender) {
    int first = 0;
    for (; first < episodes && !waiting.isFound(); first += EPISODES_AT_ONCE) {
      int before = first;
      List<RunningEpisode> plays =
          waiting.each(
              Math.min(EPISODES_AT_ONCE, episodes - first),
              place -> waiting.met(starter.apply(before + place, place)));
      try {
        inStep(plays);
      } finally {
        IntStream.range(0, plays.size())
            .forEach(place -> ender.accept(plays.get(place), before + place));
      }
    }
    AtomicInteger next = new AtomicInteger(first);
    BlockingDetector.atOnce(
        Math.max(0, Math.min(EPISODES_AT_ONCE, episodes - first)),
        place -> {
          for (int episode = next.getAndIncrement();
              episode < episodes;
              episode = next.getAndIncrement()) {
            RunningEpisode play = starter.apply(episode, place);
            try {
              alone(play);
            } finally {
              ender.accept(play, episode);
            }
          }
        });
  }

  private void inStep(List<RunningEpisode> plays) {
    List<RunningEpisode> running = new ArrayList<>(plays);
    running.removeIf(play -> !play.goesOn(maxSteps));
    while (!running.isEmpty() && !stop.getAsBoolean() && !waiting.isFound()) {
      List<Action> actions =
          policy instanceof Agent || policy instanceof Player
              ? Lists.transform(
                  Player.decideAll(
                      Lists.transform(running, play -> (Player) play.player(policy)),
                      Lists.transform(running, RunningEpisode::observation),
                      Lists.transform(running, RunningEpisode::random)),
                  Decision::action)
              : running.stream().map(play -> play.ask(policy)).toList();
      IntStream.range(0, running.size()).forEach(i -> running.get(i).announce(actions.get(i)));
      waiting.each(running.size(), i -> running.get(i).step(actions.get(i)));
      running.removeIf(play -> !play.goesOn(maxSteps));
    }
    BlockingDetector.atOnce(running.size(), i -> alone(running.get(i)));
  }

  private void alone(RunningEpisode play) {
    while (play.goesOn(maxSteps) && !stop.getAsBoolean()) {
      play.step(ask(play));
    }
  }

  // A user's policy need not be safe for many threads.
  private synchronized Action ask(RunningEpisode play) {
    return play.ask(policy);
  }

  /** Refuses environments that would be stepped side by side but are one object. */
  public static List<Environment> distinct(List<Environment> environments) {
    Set<Environment> seen = Sets.newIdentityHashSet();
    if (!environments.stream().allMatch(seen::add)) {
      throw new BadInputException(
          "the supplier returned the same environment twice; it must make a new one per call");
    }
    return environments;
  }
}

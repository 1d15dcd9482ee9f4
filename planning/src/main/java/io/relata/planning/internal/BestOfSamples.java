package io.relata.planning.internal;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.model.Action;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.policy.Agent;
import io.relata.policy.shared.Actor;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.Workers;
import io.relata.policy.shared.choice.Sampler;
import io.relata.policy.shared.experience.ActorOutput;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The best episodes that an agent draws from one reset, without replacement. As the budget is
 * spent, all draws keep more and more of the best one's first steps, so that a good start is not
 * lost to a bad end ("take a step and reconsider"; Pirnay and Grimm, 2024).
 */
public final class BestOfSamples implements AutoCloseable {
  // For one thread. A batch saves little on large graphs, and leaves fewer rounds.
  private static final int LARGEST_BATCH = 8;
  private static final int OBJECTS_IN_A_BATCH = 200;

  // Of the probabilities that draws go by: at first, and the spread of its logarithm.
  private static final double FIRST_POWER = 1.5;
  private static final double POWER_SPREAD = 0.5;

  private final ActorCritic network;
  private final @Nullable Supplier<? extends Environment> more;
  private final long seed;
  private final int mostSteps;
  private final List<Environment> pool = new ArrayList<>();
  private final List<SampledEpisode> best = new ArrayList<>();
  // Of the best episode's steps, how many all draws keep, and what was drawn after those.
  private int kept;
  private DrawnPaths drawn = new DrawnPaths();

  /**
   * An episode without a horizon is cut after so many steps.
   *
   * @param more makes the environments for batches, which are closed with this
   */
  public BestOfSamples(
      Agent agent,
      Environment first,
      @Nullable Supplier<? extends Environment> more,
      long seed,
      int mostSteps) {
    network = agent.actorCritic();
    pool.add(first);
    this.more = more;
    this.seed = seed;
    this.mostSteps = mostSteps;
  }

  /**
   * Up to {@code count} different episodes with their returns, the best first. The greedy one is
   * always played to its end.
   *
   * @param watcher is told the share of the budget and the best return after each round
   */
  public Map<List<Action>, Double> search(
      int count, Allowance allowance, BiConsumer<Double, Double> watcher) {

    int objects = pool.get(0).reset(seed).instance().objects().size();
    int batch =
        more == null
            ? 1
            : Ints.constrainToRange(OBJECTS_IN_A_BATCH / (objects + 1), 1, LARGEST_BATCH);
    int threads = more == null ? 1 : network.backend().threads();
    while (more != null && pool.size() < threads * batch) {
      pool.add(more.get());
    }
    SampledEpisode greedy =
        begin(pool.get(0), Sampler.greedy(), FIRST_POWER, new SplittableRandom(seed));
    play(List.of(greedy), () -> false);
    offer(greedy, count);
    for (int done = 1; allowance.spent(done) < 1 && !drawn.isExhausted(); done += pool.size()) {
      watcher.accept(allowance.spent(done), best.get(0).earned());
      keepUpTo(allowance.spent(done));
      int before = done;
      SampledEpisode[] round = new SampledEpisode[pool.size()];
      Workers.run(
          threads,
          threads,
          thread -> {
            for (int i = thread * batch; i < (thread + 1) * batch; i++) {
              RandomGenerator random = new SplittableRandom(Seeds.split(seed, before + i));

              round[i] = begin(pool.get(i), Sampler.sampling(random), power(random), random);
            }
            play(
                Arrays.asList(round).subList(thread * batch, (thread + 1) * batch),
                () -> allowance.spent(before) >= 1);
          });
      Stream.of(round).filter(SampledEpisode::isOver).forEach(episode -> offer(episode, count));
    }
    Map<List<Action>, Double> found = new LinkedHashMap<>();
    best.forEach(episode -> found.put(episode.actions(), episode.earned()));
    return found;
  }

  /**
   * Near that of the best episode, as in an evolution strategy. A long episode has too many slips
   * at the agent's own temperature, and an agent that is too sure has too few.
   */
  private double power(RandomGenerator random) {
    return Doubles.constrainToRange(
        best.get(0).power * Math.exp(POWER_SPREAD * random.nextGaussian()), 0.2, 5);
  }

  /** Later draws are shorter, so this gives each step about as many. */
  private void keepUpTo(double spent) {
    SampledEpisode leader = best.get(0);
    int next =
        Math.max(kept, (int) (leader.steps.size() * (1 - Math.sqrt(Math.max(0, 1 - spent)))));
    drawn = drawn.after(leader.picks(kept, next));
    kept = next;
  }

  private SampledEpisode begin(
      Environment environment, Sampler sampler, double power, RandomGenerator random) {
    List<SampledEpisode.Taken> first = kept == 0 ? List.of() : best.get(0).steps.subList(0, kept);
    Observation observation = environment.reset(seed);
    for (SampledEpisode.Taken step : first) {
      observation = environment.step(step.action()).observation().withLastAction(step.action());
    }
    return new SampledEpisode(environment, observation, first, drawn, sampler, power, random);
  }

  private void play(List<SampledEpisode> episodes, BooleanSupplier stop) {
    List<SampledEpisode> running = new ArrayList<>(episodes);
    running.removeIf(SampledEpisode::isOver);
    while (!running.isEmpty() && !stop.getAsBoolean()) {
      Iterator<ActorOutput> decisions =
          new Actor(network)
              .decide(running.stream().map(SampledEpisode::request).toList())
              .iterator();
      running.forEach(episode -> episode.take(decisions.next(), mostSteps));
      running.removeIf(SampledEpisode::isOver);
    }
  }

  private void offer(SampledEpisode episode, int count) {
    drawn.remove(episode.picks(kept, episode.steps.size()));
    // Several orders of drawing may give one action.
    if (best.stream()
        .noneMatch(
            other ->
                other.earned() == episode.earned() && other.actions().equals(episode.actions()))) {
      best.add(episode);
      best.sort(Comparator.comparingDouble(SampledEpisode::earned).reversed());
      best.subList(Math.min(count, best.size()), best.size()).clear();
    }
  }

  @Override
  public void close() {
    pool.stream().skip(1).forEach(Environment::close);
  }
}

package io.relata.rl.internal.experts;

import static java.util.Objects.requireNonNull;

import com.google.common.math.IntMath;
import com.google.common.math.Stats;
import io.relata.policy.shared.Workers;
import io.relata.rl.internal.collect.TaskSampler;
import io.relata.rl.internal.episodes.RunClock;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import io.relata.support.shared.Seeds;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when an expert is asked. Numeric actions with a derivative get a warm start by {@link
 * TrajectoryOptimisation}, since gradients alone lead to the nearest optimum, which is often to do
 * nothing. A task on which the policy gets nowhere gets {@link GoExplore}.
 */
public final class Experts {
  private static final int SEARCHES = 3;
  // A step of search costs far less than one of training.
  private static final double STEPS_FOR_ONE = 40;
  // The following are shares of the budget. The warm start is followed in all episodes until here.
  private static final double WARM_START_END = 0.2;

  // Trying a long plan can take far longer than making it.
  private static final double PLANNING_END = 0.5;

  private final TaskSampler tasks;
  private final Demonstrations demonstrations;
  private final double share;
  private final @Nullable Expert warmStart;
  private final int threads;
  private final long seed;
  private int searches;

  /** All searches together get this share of the budget. */
  public Experts(
      TaskSampler tasks,
      Demonstrations demonstrations,
      double share,
      @Nullable TrajectoryOptimisation warmStart,
      int threads,
      long seed) {
    this.tasks = tasks;
    this.demonstrations = demonstrations;
    this.share = tasks.given().isGenerated() ? 0 : share;
    this.warmStart = warmStart;
    this.threads = threads;
    this.seed = seed;
  }

  public Demonstrations demonstrations() {
    return demonstrations;
  }

  public boolean isOn() {
    return share > 0;
  }

  /**
   * Makes the warm start after the first round, in place of all searches but one, and ends it in
   * time.
   */
  public void warmStart(RunClock clock) {
    if (isOn() && warmStart != null && searches == 0) {
      searches = SEARCHES - 1;
      BooleanSupplier late =
          () ->
              clock.stop().getAsBoolean()
                  || (clock.minutes().isPresent() && clock.now() > PLANNING_END);
      ask(warmStart, tasks.validated(), share * searches / SEARCHES, threads, clock, late)
          .forEach(demonstrations::add);
      demonstrations.followAlways(true);
    }
    if (clock.now() >= WARM_START_END) {
      demonstrations.followAlways(false);
    }
  }

  /**
   * Keeps the demonstrations that are still ahead of the policy's returns, by task, and searches
   * where it is stuck.
   */
  public void improveOn(Map<Integer, Stats> returns, RunClock clock) {

    List<Integer> stuck = new ArrayList<>();
    returns.forEach(
        (task, earned) -> {
          demonstrations.compareWith(task, earned);
          if (searches < SEARCHES
              && !demonstrations.has(task)
              && GoExplore.isNeeded(tasks.given().only(task), earned, seed, clock.stop())) {
            stuck.add(task);
          }
        });
    if (!stuck.isEmpty()) {
      // One at a time, since each archive may be large.
      ask(GoExplore::search, stuck, share / SEARCHES, 1, clock, clock.stop())
          .forEach(
              (task, plan) -> demonstrations.offer(task, plan, requireNonNull(returns.get(task))));
      searches++;
    }
  }

  /** The plans that an expert finds for some tasks, in a share of the run's budget. */
  private Map<Integer, OpenLoopPlan> ask(
      Expert expert,
      List<Integer> asked,
      double spent,
      int atOnce,
      RunClock clock,
      BooleanSupplier stop) {
    Expert.Effort effort =
        new Expert.Effort(
            clock.minutes().isPresent()
                ? Double.POSITIVE_INFINITY
                : STEPS_FOR_ONE * spent * clock.allSteps() / asked.size(),
            60
                * clock.minutes().orElse(Double.POSITIVE_INFINITY)
                * spent
                / IntMath.divide(asked.size(), atOnce, RoundingMode.UP),
            stop);
    Map<Integer, OpenLoopPlan> plans = new ConcurrentSkipListMap<>();
    Workers.run(
        atOnce,
        asked.size(),
        i -> {
          int task = asked.get(i);
          if (!stop.getAsBoolean()) {
            expert
                .improve(
                    tasks.given().only(task),
                    effort,
                    Seeds.split(Seeds.split(seed, searches), task))
                .ifPresent(plan -> plans.put(task, plan));
          }
        });
    return plans;
  }

  public void pack(BinaryWriter out) {
    out.whole(searches);
    demonstrations.pack(out);
  }

  public void unpack(BinaryReader in) {
    searches = in.integer();
    demonstrations.unpack(in);
  }
}

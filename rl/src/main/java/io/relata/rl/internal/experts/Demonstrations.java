package io.relata.rl.internal.experts;

import com.google.common.math.Stats;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.rl.internal.collect.Demonstrator;
import io.relata.rl.internal.collect.ExpertLabel;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.support.shared.BinaryReader;
import io.relata.support.shared.BinaryWriter;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The experts' plans, by task. While the policy does worse than one, half of the episodes follow it
 * for a random number of steps, so that the last steps are learned first (as in jump-start RL).
 */
public final class Demonstrations implements Demonstrator {
  private static final double SHARE = 0.5;
  // Of a tracked plan's length, for an episode that the policy plays itself.
  private static final double OVERTIME = 1.5;

  private final BaseModel model;
  private final Tracking tracking;
  private final SortedMap<Integer, Demonstration> byTask = new TreeMap<>();
  private boolean isAlwaysFollowed;

  /** Gives a task's plan feedback, where it can have any. */
  public interface Tracking {
    Optional<LqrPolicy> of(int task, OpenLoopPlan plan);
  }

  private static final class Demonstration {
    final OpenLoopPlan plan;
    final @Nullable LqrPolicy feedback;
    boolean isInUse = true;

    Demonstration(OpenLoopPlan plan, @Nullable LqrPolicy feedback) {
      this.plan = plan;
      this.feedback = feedback;
    }
  }

  public Demonstrations(BaseModel model, Tracking tracking) {
    this.model = model;
    this.tracking = tracking;
  }

  boolean has(int task) {
    return byTask.containsKey(task);
  }

  /** The number of tasks whose plans are followed. */
  public int inUse() {
    return (int) byTask.values().stream().filter(one -> one.isInUse).count();
  }

  /** Keeps a plan if it beats the policy's returns. */
  void offer(int task, OpenLoopPlan plan, Stats returns) {
    if (beats(plan, returns)) {
      add(task, plan);
    }
  }

  void add(int task, OpenLoopPlan plan) {
    byTask.put(task, new Demonstration(plan, tracking.of(task, plan).orElse(null)));
  }

  /** Whether every episode follows its plan to the end. */
  void followAlways(boolean on) {
    isAlwaysFollowed = on;
  }

  void compareWith(int task, Stats returns) {
    Demonstration one = byTask.get(task);
    if (one != null) {
      one.isInUse = beats(one.plan, returns);
    }
  }

  private static boolean beats(OpenLoopPlan plan, Stats returns) {
    return !plan.actions().isEmpty() && plan.worth() > GoExplore.atBest(returns);
  }

  @Override
  public Optional<ExpertLabel> label(int task, long seed, RunningEpisode episode, double progress) {
    Demonstration one = byTask.get(task);
    int step = episode.length();
    if (one == null
        || !one.isInUse
        || (!isAlwaysFollowed && step >= followedSteps(one.plan, seed))) {
      return Optional.empty();
    }
    return Optional.of(
        one.feedback != null
            ? one.feedback.label(episode, ~seed)
            : ExpertLabel.of(
                step < one.plan.actions().size() ? one.plan.actions().get(step) : Action.noop()));
  }

  @Override
  public boolean cutsOff(int task, int steps) {
    Demonstration one = byTask.get(task);
    return one != null
        && one.isInUse
        && one.feedback != null
        && steps >= (isAlwaysFollowed ? 1 : OVERTIME) * one.feedback.length();
  }

  private static int followedSteps(OpenLoopPlan plan, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    if (random.nextDouble() >= SHARE) {
      return 0;
    }
    // Some go on to show that staying put pays.
    return 1
        + random.nextInt(
            Math.max(plan.actions().size(), random.nextInt(4) == 0 ? plan.length() : 0));
  }

  void pack(BinaryWriter out) {
    out.flag(isAlwaysFollowed);
    out.list(
        byTask.entrySet(),
        entry -> {
          Demonstration one = entry.getValue();
          out.whole(entry.getKey());
          out.list(one.plan.actions(), action -> out.text(FactsJson.write(action).toString()));
          out.real(one.plan.worth());
          out.whole(one.plan.length());
          out.flag(one.isInUse);
        });
  }

  void unpack(BinaryReader in) {
    isAlwaysFollowed = in.flag();
    byTask.clear();
    for (int left = in.count(); left > 0; left--) {
      int task = in.integer();
      OpenLoopPlan plan =
          new OpenLoopPlan(
              in.list(() -> FactsJson.readAction(JsonText.parse(in.text(), "an action"), model)),
              in.real(),
              in.integer());
      Demonstration one = new Demonstration(plan, tracking.of(task, plan).orElse(null));
      one.isInUse = in.flag();

      byTask.put(task, one);
    }
  }
}

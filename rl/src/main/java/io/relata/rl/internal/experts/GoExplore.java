package io.relata.rl.internal.experts;

import com.google.common.math.Stats;
import io.relata.constraints.shared.Masks;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Step;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.support.shared.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/**
 * Go-Explore (Ecoffet et al., 2021) searches for a rare reward: it goes back to a state of its
 * {@link Archive}, and walks on at random. A noisy domain fills that with lucky draws, so a find
 * counts only for what it earns when it is played again.
 */
final class GoExplore {
  private static final int FLOOR_EPISODES = 16;
  private static final int LONGEST_WALK_BITS = 6;
  private static final int REDRAWS = 8;

  private final CopyableEnvironment start;
  private final RandomGenerator random;
  private final long seed;
  private final BooleanSupplier stop;
  private final Archive archive;
  private final Peak richest = new Peak();
  private final Peak nearest = new Peak();
  private final Peak ending = new Peak();
  private OpenLoopPlan best;
  private long steps;

  /** The highest that some measure has been, and the fewest steps that led there. */
  private static final class Peak {
    private double height = Double.NEGATIVE_INFINITY;
    private int length;

    boolean isRaisedBy(double value, int steps) {
      boolean raised = value > height || (value == height && steps < length);
      if (raised) {
        height = value;
        length = steps;
      }
      return raised;
    }
  }

  private GoExplore(CopyableEnvironment start, long seed, BooleanSupplier stop) {
    this.stop = stop;
    this.start = start;
    this.seed = seed;
    random = new SplittableRandom(seed);
    archive = new Archive(random);
    best = OpenLoopPlan.tried(List.of(), start, seed, stop);
  }

  /**
   * Whether a task can be searched, and some returns on it are no better than those of doing
   * nothing or acting at random.
   */
  static boolean isNeeded(EnvironmentFactory task, Stats returns, long seed, BooleanSupplier stop) {
    Environment environment = task.create(0, seed);
    try {
      return environment instanceof CopyableEnvironment
          && returns.mean()
              <= Math.max(
                  OpenLoopPlan.tried(List.of(), environment, seed, stop).worth()
                      + 1e-9 * Math.abs(returns.mean()),
                  atBest(
                      Stats.of(
                          EpisodeResult.by(Policy.random(), task, FLOOR_EPISODES, seed, stop)
                              .stream()
                              .mapToDouble(EpisodeResult::discountedReward))));
    } catch (BadInputException failed) {
      return false;
    } finally {
      environment.close();
    }
  }

  /** The most that the true mean of some returns is likely to be. */
  static double atBest(Stats returns) {
    return returns.mean()
        + 2 * returns.populationStandardDeviation() / Math.sqrt((double) returns.count())
        + 1e-9 * Math.abs(returns.mean());
  }

  /** As an {@link Expert}: it walks until its effort is spent, and then confirms its find. */
  static Optional<OpenLoopPlan> search(EnvironmentFactory task, Expert.Effort effort, long seed) {
    BooleanSupplier stop = effort.stop();
    Deadline enough = Deadline.in(effort.seconds(), stop);
    CopyableEnvironment start = (CopyableEnvironment) task.create(0, seed);
    GoExplore search = new GoExplore(start, seed, stop);
    try {
      Observation first = start.reset(seed);
      if (first.isFinal()) {
        return Optional.empty();
      }
      search.archive.offer(start, first, Archive.Trail.START, start.distanceToGoal());
      while (search.steps < effort.steps() && !enough.isOver()) {
        search.walk(search.archive.draw());
      }
      OpenLoopPlan found =
          search
              .best
              .shortened(start, seed, search.steps / 4, stop)
              .confirmed(start, ~seed, search.steps / 4, stop);
      OpenLoopPlan idle = OpenLoopPlan.tried(List.of(), start, seed, stop);
      return Optional.of(found).filter(plan -> plan.worth() > idle.worth() && !stop.getAsBoolean());
    } finally {
      search.archive.close();
      start.close();
    }
  }

  /** A random action, which is drawn again for a while if it is known to have no effect. */
  private Action useful(Observation observation) {
    Masks useful = observation.legality().usefulMasks(observation.instance());
    Action action = Policy.random().act(observation, random);
    // The actions may be too many to list.
    if (useful.equals(observation.legality().masks(observation.instance()))) {
      return action;
    }
    long[] open = useful.openRows();
    for (int tries = 0;
        tries < REDRAWS
            && observation.instance().actionRows().changes(action).keySet().stream()
                .anyMatch(row -> Arrays.binarySearch(open, row) < 0);
        tries++) {
      action = Policy.random().act(observation, random);
    }
    return action;
  }

  /** Some walks hold each action for a while, which is what gets a body moving. */
  private void walk(Archive.Entry from) {
    CopyableEnvironment environment = from.environment.copy(random.nextLong());
    Observation observation = from.observation;
    Archive.Trail trail = from.trail;
    double repeats = random.nextBoolean() ? 0 : 0.9;
    try {
      for (int left = 1 << random.nextInt(LONGEST_WALK_BITS); left > 0; left--) {
        steps++;
        Action action =
            random.nextDouble() < repeats && observation.allows(trail.action())
                ? trail.action()
                : useful(observation);
        Step step = environment.step(action);
        observation = step.observation();
        trail = trail.then(action);
        double distance = environment.distanceToGoal();
        boolean isRecord = richest.isRaisedBy(step.reward(), trail.length());
        isRecord |= nearest.isRaisedBy(-distance, trail.length());
        isRecord |=
            step.status() == Step.Status.TERMINATED
                && ending.isRaisedBy(step.reward(), trail.length());
        if (isRecord) {
          OpenLoopPlan plan = OpenLoopPlan.tried(trail.actions(), start, seed, stop);
          steps += plan.cost();
          best = plan.worth() > best.worth() ? plan : best;
        }
        if (step.isLast() || trail.length() >= EpisodeResult.MAX_STEPS_WITHOUT_HORIZON) {
          return;
        }
        archive.offer(environment, observation, trail, distance);
      }
    } catch (BadInputException deadEnd) {
      // Random play may get where no sound policy would.
    } finally {
      environment.close();
    }
  }
}

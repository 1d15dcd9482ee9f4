package io.relata.rl.internal.experts;

import com.google.common.math.StatsAccumulator;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.rl.internal.episodes.RunningEpisode;
import io.relata.support.shared.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Actions from a task's start, after which nothing more need be done.
 *
 * @param worth the mean discounted return of playing them blindly
 * @param length of the longest of those episodes
 */
public record OpenLoopPlan(List<Action> actions, double worth, int length) {
  private static final int TRIALS = 8;
  private static final int MOST_TRIALS = 5000;

  /**
   * A quick estimate, which flatters a plan that runs a rare risk. One that is stopped is
   * worthless.
   */
  static OpenLoopPlan tried(
      List<Action> actions, Environment environment, long seed, BooleanSupplier stop) {
    return tried(actions, environment, seed, TRIALS, 0, stop);
  }

  /** With the least that it is likely to be worth, going by about this many steps. */
  OpenLoopPlan confirmed(Environment environment, long seed, long steps, BooleanSupplier stop) {
    return tried(
        actions,
        environment,
        seed,
        (int) Math.min(MOST_TRIALS, TRIALS + steps / Math.max(1, length)),
        2,
        stop);
  }

  /** Where an action is illegal, or none is left, it does nothing or else acts at random. */
  private static OpenLoopPlan tried(
      List<Action> actions,
      Environment environment,
      long seed,
      int trials,
      double errors,
      BooleanSupplier stop) {
    StatsAccumulator returns = new StatsAccumulator();
    int length = 0;
    for (int trial = 0; trial < trials; trial++) {
      RunningEpisode play =
          new RunningEpisode(environment, Seeds.split(seed, trial), RunningEpisode.Keeps.NOTHING);
      Policy blind =
          (observation, random) -> {
            Action next =
                play.length() < actions.size() ? actions.get(play.length()) : Action.noop();
            return observation.allows(next) ? next : Policy.random().act(observation, random);
          };
      try {
        while (play.goesOn(Math.max(actions.size(), EpisodeResult.MAX_STEPS_WITHOUT_HORIZON))) {
          if (stop.getAsBoolean()) {
            return new OpenLoopPlan(actions, Double.NEGATIVE_INFINITY, 0);
          }
          play.step(play.ask(blind));
        }
      } catch (BadInputException failed) {
        return new OpenLoopPlan(actions, Double.NEGATIVE_INFINITY, 0);
      }
      returns.add(play.discountedReward());
      length = Math.max(length, play.length());
    }
    return new OpenLoopPlan(
        actions,
        returns.mean() - errors * returns.populationStandardDeviation() / Math.sqrt(trials),
        length);
  }

  /** The steps that it took to try it. */
  long cost() {
    return (long) TRIALS * Math.max(length, actions.size());
  }

  /** Without the actions that it does as well without, as far as some steps can show. */
  OpenLoopPlan shortened(Environment environment, long seed, long mostSteps, BooleanSupplier stop) {
    OpenLoopPlan best = this;
    long steps = 0;
    for (int span = Integer.highestOneBit(Math.max(1, actions.size() / 8)); span > 0; span /= 2) {
      for (int end = best.actions.size(); end >= span && steps < mostSteps; end -= span) {
        steps += best.cost();
        List<Action> fewer = new ArrayList<>(best.actions);
        fewer.subList(end - span, end).clear();
        OpenLoopPlan shorter = tried(fewer, environment, seed, stop);
        best = shorter.worth >= best.worth ? shorter : best;
      }
    }
    return best;
  }
}

package io.relata.rl.internal.experts;

import io.relata.model.Action;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Environment;
import io.relata.rl.internal.collect.ExpertLabel;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeModel;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.Collections;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A route with feedback. An agent that has only seen the route itself is lost after its first small
 * error, so episodes are pushed off it, and shown the way back (Laskey et al., 2017). Safe for many
 * threads.
 *
 * @param paysLate whether its first half earns no more than doing nothing, so that rewards do not
 *     point the way
 * @param holds whether it can be followed. A plan may thread a chaos that no feedback tames.
 */
public record LqrPolicy(
    EpisodeModel model,
    Trajectory course,
    FeedbackGains steering,
    boolean paysLate,
    boolean holds) {
  // In the actions' units.
  private static final double HARDEST_PUSH = 0.4;
  private static final double SOFT_PUSH = 0.05;
  // Of the gain over doing nothing, what softly pushed runs must keep.
  private static final double KEPT = 0.8;
  // Of the route's length: a run that is behind needs a little more.
  private static final double OVERRUN = 1.25;
  // How many ranges of the state it is worth to be the whole course early or late.
  private static final double PUNCTUALITY = 0.2;
  // The steering takes the cube of the entries for each step.
  private static final double MOST_WORK = 1e9;
  // Steps times entries.
  private static final long WORK_ON_MARGINS = 1_000_000;

  /** Empty where there is no derivative or no real to steer with, or the state is too large. */
  public static Optional<LqrPolicy> along(
      OpenLoopPlan route, EnvironmentFactory task, double discount, long seed) {
    Environment environment = task.create(0, seed);
    try {
      RunningEpisode play = new RunningEpisode(environment, seed, RunningEpisode.Keeps.NOTHING);
      if (!play.observation().instance().actionRows().space().hasNumbers()) {
        return Optional.empty();
      }
      int length =
          Math.min(
              play.observation().stepsLeft().orElse(Integer.MAX_VALUE),
              (int) (OVERRUN * route.length()));
      return play.model()
          .filter(model -> fits(model, length))
          .map(
              model ->
                  along(
                      model,
                      Trajectory.of(
                          model.dynamics,
                          ((DifferentiableEnvironment) environment).state(),
                          Stream.concat(route.actions().stream(), Stream.generate(Action::noop))
                              .limit(length)
                              .map(model::values)
                              .toList(),
                          seed),
                      Math.min(discount, environment.discount())));
    } finally {
      environment.close();
    }
  }

  private static LqrPolicy along(EpisodeModel model, Trajectory course, double discount) {
    FeedbackGains steering = new FeedbackGains(model, course);
    Trajectory idle =
        Trajectory.of(
            model.dynamics,
            course.states().get(0),
            Collections.nCopies(course.length(), model.values(Action.noop())),
            course.seed());
    PathIntegralSmoothing margins = new PathIntegralSmoothing(model.dynamics, steering, discount);
    if (course.firstHalf(model.dynamics) > idle.firstHalf(model.dynamics)) {
      double enough =
          KEPT * course.worth(model.dynamics, discount)
              + (1 - KEPT) * idle.worth(model.dynamics, discount);
      return new LqrPolicy(
          model, course, steering, false, margins.worth(course, SOFT_PUSH) >= enough);
    }
    Trajectory clear = margins.widen(course, WORK_ON_MARGINS / entries(model), course.seed());
    return new LqrPolicy(model, clear, steering, true, true);
  }

  private static int entries(EpisodeModel model) {
    return model.dynamics.states().size() + model.dynamics.actions().size();
  }

  private static boolean fits(EpisodeModel model, int length) {
    return length > 0
        && !model.dynamics.states().isEmpty()
        && IntStream.range(0, model.dynamics.actions().size()).anyMatch(model::isReal)
        && Math.pow(entries(model), 3) * length <= MOST_WORK;
  }

  /**
   * For a state at some step of the episode with this seed. Some are pushed hard, and some hardly.
   */
  ExpertLabel cue(int step, double[] state, long seed) {
    double[] shown = steering.action(course, place(step, state), state);
    double strength = HARDEST_PUSH * new SplittableRandom(seed).nextDouble();
    return new ExpertLabel(
        model.action(shown), model.action(steering.pushed(shown, strength, seed, step)));
  }

  /** Goes mostly by the state, since the agent must. */
  private int place(int step, double[] state) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int place = 0; place < course.length(); place++) {
      double late = PUNCTUALITY * (step - place) / course.length();
      double distance = late * late + steering.squaredDistance(state, course.states().get(place));
      if (distance < least) {
        least = distance;
        nearest = place;
      }
    }
    return nearest;
  }
}

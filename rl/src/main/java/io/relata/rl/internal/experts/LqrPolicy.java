package io.relata.rl.internal.experts;

import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Environment;
import io.relata.rl.internal.collect.ExpertLabel;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeModel;
import io.relata.rl.internal.episodes.RunningEpisode;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Tracks a plan with a time-varying linear-quadratic regulator. A policy that has only seen the
 * plan itself is lost after its first small error, so noise is added to the actions that are taken,
 * and the regulator's own are shown (DART; Laskey et al., 2017). Safe for many threads.
 */
public record LqrPolicy(EpisodeModel model, Trajectory nominal, FeedbackGains gains) {
  // In the actions' units.
  private static final double MOST_NOISE = 0.4;

  // Of the plan's length: an episode that is behind needs a little more.
  private static final double OVERRUN = 1.25;
  // How many ranges of the state it is worth to be the whole plan early or late.
  private static final double PUNCTUALITY = 0.2;
  // The gains take the cube of the entries for each step.
  private static final double MOST_WORK = 1e9;
  // Steps times entries.
  private static final long SMOOTHING_WORK = 1_000_000;

  /** Empty where there is no derivative or no real to steer with, or the state is too large. */
  public static Optional<LqrPolicy> along(
      OpenLoopPlan plan, EnvironmentFactory task, boolean smooths, long seed) {
    Environment environment = task.create(0, seed);
    try {
      RunningEpisode episode = new RunningEpisode(environment, seed, RunningEpisode.Keeps.NOTHING);
      int length =
          Math.min(
              episode.observation().stepsLeft().orElse(Integer.MAX_VALUE),
              (int) (OVERRUN * plan.length()));
      return episode
          .model()
          .filter(model -> fits(model, length))
          .map(
              model ->
                  along(
                      model,
                      Trajectory.of(model, episode, plan.actions(), length, seed),
                      Trajectory.of(model, episode, List.of(), length, seed),
                      environment.discount(),
                      smooths));
    } finally {
      environment.close();
    }
  }

  private static LqrPolicy along(
      EpisodeModel model, Trajectory planned, Trajectory idle, double discount, boolean smooths) {
    Dynamics dynamics = model.dynamics();
    FeedbackGains gains = new FeedbackGains(model, planned);
    // Where the first half earns nothing, the policy cannot mend a near miss from its rewards.
    boolean paysLate = planned.firstHalf(dynamics) <= idle.firstHalf(dynamics);
    return new LqrPolicy(
        model,
        paysLate && smooths
            ? new PathIntegralSmoothing(dynamics, gains, discount)
                .smoothed(planned, SMOOTHING_WORK / entries(model))
            : planned,
        gains);
  }

  private static int entries(EpisodeModel model) {
    return model.dynamics().states().size() + model.dynamics().actions().size();
  }

  private static boolean fits(EpisodeModel model, int length) {
    return length > 0
        && !model.dynamics().states().isEmpty()
        && IntStream.range(0, model.dynamics().actions().size()).anyMatch(model.actions()::isReal)
        && Math.pow(entries(model), 3) * length <= MOST_WORK;
  }

  private static double[] state(RunningEpisode episode) {
    return ((DifferentiableEnvironment) episode.environment()).state();
  }

  int length() {
    return nominal.length();
  }

  /** The seed is the episode's, and decides how much noise that gets. */
  ExpertLabel label(RunningEpisode episode, long seed) {
    double[] shown = action(state(episode), episode.length());
    double noise = MOST_NOISE * new SplittableRandom(seed).nextDouble();
    return new ExpertLabel(
        model.actions().action(shown),
        model.actions().action(gains.noisy(shown, noise, seed, episode.length())));
  }

  /** Finds its place in the plan mostly by the state, since the policy must. */
  private double[] action(double[] state, int step) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int place = 0; place < length(); place++) {
      double late = PUNCTUALITY * (step - place) / length();
      double distance = late * late + gains.squaredDistance(state, nominal.states().get(place));
      if (distance < least) {
        least = distance;
        nearest = place;
      }
    }
    return gains.action(nominal, nearest, state);
  }
}

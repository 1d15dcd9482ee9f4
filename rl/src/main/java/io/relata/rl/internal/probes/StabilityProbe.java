package io.relata.rl.internal.probes;

import com.google.common.collect.Lists;
import com.google.common.math.Quantiles;
import io.relata.model.OverflowException;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.shared.Snapshot;
import io.relata.rl.internal.episodes.EnvironmentFactory;
import io.relata.rl.internal.episodes.EpisodeResult;
import io.relata.support.shared.Seeds;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/**
 * Finds out whether reals that are drawn from all of their range blow the system up. Nothing can be
 * learned from such episodes, so the agent then starts with narrow ones.
 */
final class StabilityProbe {
  private static final int EPISODES = 16;
  // Even the narrowest noise may blow up every other episode, so a few that it calms are enough.
  private static final int CALMED = 2;
  // A cost that grows with the square of the noise differs by less than a quarter of this.
  private static final double EXPLOSION = 1e4;

  private StabilityProbe() {}

  /** Narrows the agent's reals if that helps so much, and says whether it did. */
  static boolean calm(Agent agent, EnvironmentFactory tasks, long seed, BooleanSupplier stop) {
    if (!agent.actorCritic().hasRealActions()) {
      return false;
    }
    // Of one task, or the calmest episodes would only be those of the smallest.
    EnvironmentFactory task = tasks.only(tasks.size() / 2);
    List<Double> wide = returns(agent, task, EPISODES, seed, stop);
    double usual = Quantiles.median().compute(wide);
    if (usual >= 0) {
      return false;
    }
    Snapshot before = agent.actorCritic().snapshot();
    agent.actorCritic().narrowReals();
    // On the same seeds, so that a loss by chance or by a discrete choice is in both.
    List<Double> narrow = returns(agent, task, EPISODES, seed, stop);
    long calmed =
        IntStream.range(0, EPISODES)
            .filter(
                i ->
                    narrow.get(i) != 0
                        && -Math.max(usual, wide.get(i)) > EXPLOSION * Math.abs(narrow.get(i)))
            .count();
    boolean helps = !stop.getAsBoolean() && calmed >= CALMED;
    if (!helps) {
      agent.actorCritic().restore(before);
    }
    return helps;
  }

  private static List<Double> returns(
      Agent agent, EnvironmentFactory task, int episodes, long seed, BooleanSupplier stop) {
    try {
      return Lists.transform(
          EpisodeResult.by(agent.choosing(Choice.SAMPLE), task, episodes, seed, stop),
          EpisodeResult::reward);
    } catch (OverflowException exploded) {
      // That one has ended the others too.
      return episodes == 1
          ? List.of(Double.NEGATIVE_INFINITY)
          : IntStream.range(0, episodes)
              .mapToObj(i -> returns(agent, task, 1, Seeds.split(seed, i), stop).get(0))
              .toList();
    }
  }
}

package io.relata.rl.internal.coach;

import com.google.common.collect.Lists;
import com.google.common.math.Quantiles;
import io.relata.model.OverflowException;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.policy.shared.Snapshot;
import io.relata.rl.internal.collect.Played;
import io.relata.rl.internal.collect.Sources;
import java.util.function.BooleanSupplier;

/**
 * Finds out whether reals that are drawn from all of their range blow the system up. Nothing can be
 * learned from such episodes, so the agent then starts with narrow ones.
 */
final class Temper {
  private static final int EPISODES = 5;
  // A cost that grows with the square of the noise differs by less than a quarter of this.
  private static final double EXPLOSION = 1e4;

  // Of a whole episode with narrow reals.
  private static final double RUINOUS = 0.1;

  private Temper() {}

  /**
   * Narrows the agent's reals if that helps so much.
   *
   * @return the cost of a step that shows an explosion; infinite if the agent stays as it is
   */
  static double calm(Agent agent, Sources tasks, long seed, BooleanSupplier stop) {
    if (!agent.actorCritic().hasRealActions()) {
      return Double.POSITIVE_INFINITY;
    }
    double wide = usualReturn(agent, tasks, seed, stop);
    if (wide >= 0) {
      return Double.POSITIVE_INFINITY;
    }
    Snapshot before = agent.actorCritic().snapshot();
    agent.actorCritic().narrowReals();
    double narrow = usualReturn(agent, tasks, seed, stop);
    boolean helps = narrow != 0 && -wide > EXPLOSION * Math.abs(narrow);
    if (!helps) {
      agent.actorCritic().restore(before);
    }
    return helps ? RUINOUS * Math.abs(narrow) : Double.POSITIVE_INFINITY;
  }

  private static double usualReturn(Agent agent, Sources tasks, long seed, BooleanSupplier stop) {
    try {
      return Quantiles.median()
          .compute(
              Lists.transform(
                  Played.by(agent.choosing(Choice.SAMPLE), tasks, EPISODES, seed, stop),
                  Played::reward));
    } catch (OverflowException exploded) {
      return Double.NEGATIVE_INFINITY;
    }
  }
}

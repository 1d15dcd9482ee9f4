package io.relata.rl.internal.experts;

import io.relata.rl.internal.episodes.EnvironmentFactory;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Looks for a better way to play one task, with what its environment offers and no network. */
interface Expert {
  /** A plan that beats doing nothing, if it finds one. */
  Optional<OpenLoopPlan> improve(EnvironmentFactory task, Effort effort, long seed);

  /**
   * What an expert may spend: steps where the run's budget is in steps, and else seconds. The other
   * is infinite.
   *
   * @param stop ends the work at once, with no result
   */
  record Effort(double steps, double seconds, BooleanSupplier stop) {}
}

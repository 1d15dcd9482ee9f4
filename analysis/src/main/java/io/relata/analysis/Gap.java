package io.relata.analysis;

import io.relata.model.Action;
import io.relata.model.State;
import java.util.List;

/**
 * A policy's exact return beside the optimum. The losses of all states add up to the difference.
 *
 * @param worst the ten states that lose most, the worst first
 */
public record Gap(double policyReturn, double optimalReturn, List<Loss> worst) {
  public Gap {
    worst = List.copyOf(worst);
  }

  /**
   * What a policy loses in one state, in an average episode.
   *
   * @param visits how often an episode is in it
   * @param step the step, from 0, of its costliest mistake there
   * @param taken that mistake
   * @param best what is optimal then
   */
  public record Loss(
      State state, double loss, double visits, int step, Action taken, Action best) {}

  public double gap() {
    return optimalReturn - policyReturn;
  }
}

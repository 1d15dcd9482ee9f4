package io.relata.policy.shared.choice;

import java.util.Arrays;

/**
 * What some weights make of a {@link Trace}.
 *
 * @param logProbabilities of each draw, given those before it
 * @param entropy the sum of the draws' entropies
 * @param value the critic's, in the rewards' units
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Likelihood(double[] logProbabilities, double entropy, double value) {
  /** Of the whole sequence of draws. */
  public double logProbability() {
    return Arrays.stream(logProbabilities).sum();
  }
}

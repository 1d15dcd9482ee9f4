package io.relata.policy.shared.choice;

import java.util.function.DoubleUnaryOperator;

/**
 * A loss's derivatives by the parts of some {@link Scores}.
 *
 * @param numberEntropy by the entropy of a number whose values are not listed, given that entropy
 *     if the number is unbounded, and else NaN
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Slopes(
    double[] logProbabilities, double entropy, DoubleUnaryOperator numberEntropy, double value) {
  /**
   * With one slope for the entropy of all draws, rather than another for numbers that are not
   * listed.
   */
  public Slopes(double[] logProbabilities, double entropy, double value) {
    this(logProbabilities, entropy, own -> entropy, value);
  }
}

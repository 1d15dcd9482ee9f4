package io.relata.policy.shared.choice;

import java.util.function.DoubleUnaryOperator;

/**
 * A loss's derivatives by the draws' parts of a {@link Likelihood}.
 *
 * @param barrier by the mean log-probability of each draw's open candidates; it also keeps a real's
 *     spread from growing, and its peak from sticking to a bound
 * @param numberEntropy by the entropy of a number whose values are not listed, given that entropy
 *     if the number is unbounded, and else NaN
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record DrawGradients(
    double[] logProbabilities, double entropy, double barrier, DoubleUnaryOperator numberEntropy) {}

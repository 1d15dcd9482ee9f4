package io.relata.rl.internal.collect;

/**
 * What the model says that each of a step's draws added to the return, beside its likeliest value.
 *
 * @param gains by draw; NaN for one that is no number
 * @param later by draw, the size of the part that comes after the step and so rests on gradients;
 *     all 0 if none is to be clipped
 * @param predicates by draw, that of the action
 * @param share of a number's advantage, what comes from its gain
 * @param isTrusted whether that share holds however little the gains explain
 * @param leastSpread the head's output for a real's scale, below which it is pushed back up
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record PathwiseGains(
    double[] gains,
    double[] later,
    int[] predicates,
    double share,
    boolean isTrusted,
    double leastSpread) {}

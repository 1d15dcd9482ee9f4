package io.relata.rl.internal.collect;

/**
 * What the model says that each of a step's draws added to the return, beside its usual value.
 *
 * @param gains by draw; NaN for one that is no number
 * @param later by draw, the size of the part that comes after the step, and so rests on gradients
 * @param predicates by draw, that of the action
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record PathwiseGains(
    double[] gains, double[] later, int[] predicates, ShacSettings calculus) {}

package io.relata.rl.internal.collect;

/**
 * What the model says that each of a step's draws added to the return, beside its usual value.
 *
 * @param gains by draw; NaN for one that is no number
 * @param predicates by draw, that of the action
 * @param share of a number's advantage, what its gain is to make up
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record Credit(double[] gains, int[] predicates, double share) {}

package io.relata.planning.internal.plan;

/**
 * One step of a plan. Neither array ever changes, so plans share the moves that they have in
 * common.
 *
 * @param knobs what optimisers turn
 * @param values the action's entries that those stand for
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
record Move(double[] knobs, double[] values) {}

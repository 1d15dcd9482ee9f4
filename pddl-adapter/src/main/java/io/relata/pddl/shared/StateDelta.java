package io.relata.pddl.shared;

/**
 * What an action did in one state.
 *
 * @param flips the atoms whose truth it changed
 * @param reward PPDDL's, without the goal's
 */
// Never compared.
@SuppressWarnings("ArrayRecordComponent")
public record StateDelta(int[] flips, double cost, double reward) {}

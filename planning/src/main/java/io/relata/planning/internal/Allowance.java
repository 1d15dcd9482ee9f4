package io.relata.planning.internal;

/** A budget that has begun. */
public interface Allowance {
  /** The share of it that is spent, given how many plans have been played from start to end. */
  double spent(int simulations);
}

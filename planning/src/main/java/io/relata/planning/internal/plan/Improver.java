package io.relata.planning.internal.plan;

/** One way to look for a better plan. It keeps what it learns from one turn to the next. */
interface Improver {
  /** Takes a turn of some dozen plans, and has the scenarios adopt any that is better. */
  void improve(Scenarios scenarios);

  /** Says that the plan's first move has been played. */
  default void advance() {}
}

package io.relata.planning.internal.plan;

import java.util.function.BooleanSupplier;

/** Counts a search's work in simulated steps, and says when its share of a budget is spent. */
final class Meter {
  private long steps;
  private BooleanSupplier spent = () -> true;

  void count(long more) {
    steps += more;
  }

  long steps() {
    return steps;
  }

  void runUntil(BooleanSupplier condition) {
    spent = condition;
  }

  boolean isSpent() {
    return spent.getAsBoolean();
  }
}

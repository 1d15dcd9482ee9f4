package io.relata.compiler.internal.optimise;

import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Layout;

/** Estimates how many nodes an evaluation visits if nothing stops it early. */
public final class Cost {
  private Cost() {}

  /** Of evaluating an expression {@code times} times in one step. */
  public static double of(Expr expr, double times, Layout layout) {
    double cost = times;
    for (int child = 0; child < expr.children().size(); child++) {
      cost += of(expr.children().get(child), visits(expr, child, times, layout), layout);
    }
    return cost;
  }

  /** How often a child is evaluated if its parent is evaluated {@code times} times. */
  static double visits(Expr parent, int child, double times, Layout layout) {
    if (parent instanceof Expr.Aggregate aggregate) {
      return times
          * (aggregate.support() == null
              ? layout.bindings(aggregate.variables())
              : aggregate.support().typicalRows());
    }
    if (parent instanceof Expr.Memo memo) {
      return Math.min(times, layout.bindings(memo.key()));
    }
    if (parent instanceof Expr.ArrayCall call) {
      return Math.max(1, times / layout.bindings(call.entry()))
          * layout.bindings(call.axes().get(child));
    }
    return times;
  }
}

package io.relata.compiler.internal.optimise;

import io.relata.compiler.internal.interpret.Evaluator;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.step.Frame;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Evaluates what depends on constants alone for all its bindings, within a budget of load time. */
final class Tabulator {
  private static final int MOST_BINDINGS = 1 << 20;
  private static final double MOST_COST = 2e7;
  private static final double BUDGET = 2e8;

  private final Layout layout;
  private final Evaluator evaluator;
  private final IdentityHashMap<Expr, Boolean> fixed = new IdentityHashMap<>();
  private double spent;

  Tabulator(Instance instance) {
    layout = instance.layout();
    evaluator = new Evaluator(instance, new Frame(instance));
  }

  /** Whether an expression has the same value in every step. */
  boolean isFixed(Expr expr) {
    Boolean known = fixed.get(expr);
    if (known == null) {
      known =
          !expr.draws()
              && !(expr instanceof Expr.Read read && read.fluent().kind() != Fluent.Kind.CONSTANT);
      for (Expr child : expr.children()) {
        known = known && isFixed(child);
      }
      fixed.put(expr, known);
    }
    return known;
  }

  /** The values by ground index, or null if they cost too much or one of them is an error. */
  long @Nullable [] values(Expr expr, List<Variable> free) {
    double bindings = layout.bindings(free);
    double cost = Cost.of(expr, bindings, layout);
    if (bindings > MOST_BINDINGS || cost > MOST_COST || spent + cost > BUDGET) {
      return null;
    }
    spent += cost;
    long[] values = new long[(int) bindings];
    try {
      evaluator.forEach(
          free,
          () -> {
            values[(int) evaluator.index(free)] = evaluator.evaluate(expr);
            return true;
          });
      return values;
    } catch (EvaluationFailure onlyAnErrorIfReached) {
      return null;
    }
  }
}

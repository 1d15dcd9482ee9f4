package io.relata.compiler.shared.ir;

import com.google.common.collect.Iterables;
import io.relata.compiler.shared.ir.Expr.Variable;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds the variables that an expression's value depends on. */
public final class FreeVariables {
  private FreeVariables() {}

  /** In order of slot. A draw depends on its whole key, even where its parameters do not. */
  public static List<Variable> of(Expr expr) {
    SortedSet<Variable> free = new TreeSet<>(Comparator.comparingInt(Variable::slot));
    collect(expr, 0, free);
    return List.copyOf(free);
  }

  /** The slots of some variables, as bits. */
  public static long slots(List<Variable> variables) {
    long slots = 0;
    for (Variable variable : variables) {
      slots |= 1L << variable.slot();
    }
    return slots;
  }

  private static void collect(Expr expr, long bound, Set<Variable> free) {
    if (expr instanceof Variable variable) {
      if ((bound >> variable.slot() & 1) == 0) {
        free.add(variable);
      }
    } else if (expr instanceof Expr.ArrayCall call) {
      Iterables.concat(call.site().key(), call.entry())
          .forEach(variable -> collect(variable, bound, free));
      for (int i = 0; i < call.axes().size(); i++) {
        collect(call.children().get(i), bound | slots(call.axes().get(i)), free);
      }
    } else {
      if (expr instanceof Expr.Draw draw) {
        draw.site().key().forEach(variable -> collect(variable, bound, free));
      }
      if (expr instanceof Expr.Aggregate aggregate && aggregate.support() != null) {
        aggregate.support().key().forEach(variable -> collect(variable, bound, free));
      }
      if (expr instanceof Expr.Memo memo) {
        memo.key().forEach(variable -> collect(variable, bound, free));
      }
      long inner =
          expr instanceof Expr.Aggregate aggregate ? bound | slots(aggregate.variables()) : bound;
      for (Expr child : expr.children()) {
        collect(child, inner, free);
      }
    }
  }
}

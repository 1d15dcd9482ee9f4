package io.relata.rddl.internal.check;

import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a derived fluent's formula in its place wherever it has no cell to be read from: in
 * conditions, which are tested outside a step, and in the next state.
 */
final class DerivedFluents {
  private final Map<Fluent, Cpf> definitions = new HashMap<>();
  private int nodes;

  /**
   * What a variable of a formula that is being written out stands for, given the variables in scope
   * there.
   */
  private interface Binding {
    Expr at(int scope);
  }

  DerivedFluents(Collection<Cpf> cpfs) {
    cpfs.stream()
        .filter(cpf -> cpf.fluent().kind() == Fluent.Kind.DERIVED)
        .forEach(cpf -> definitions.put(cpf.fluent(), cpf));
  }

  Formula inCondition(Formula condition) {
    return new Formula(find(condition.expr(), 0, true, condition.position()), condition.position());
  }

  /** A CPF with this many parameters, or the reward. */
  Formula inStep(Formula formula, int parameters) {
    return new Formula(
        find(formula.expr(), parameters, false, formula.position()), formula.position());
  }

  private Expr find(Expr expr, int scope, boolean unprimedToo, Position at) {
    if (expr instanceof Expr.Read read
        && definitions.containsKey(read.fluent())
        && (unprimedToo || read.primed())) {
      return copy(read, Map.of(), scope, false, at);
    }
    List<Variable> bound =
        expr instanceof Expr.Aggregate aggregate
            ? aggregate.variables()
            : expr instanceof Expr.ArrayCall call
                ? call.axes().stream().flatMap(List::stream).toList()
                : List.of();
    int inner = bound.stream().mapToInt(variable -> variable.slot() + 1).reduce(scope, Math::max);
    return expr.map(child -> find(child, inner, unprimedToo, at));
  }

  private Expr copy(
      Expr expr, Map<Variable, Binding> bindings, int scope, boolean primed, Position at) {
    if (++nodes > Limits.TOKENS || scope > Limits.VARIABLES) {
      throw at.error(
          "with its derived fluents written out, this passes the limit of "
              + (scope > Limits.VARIABLES
                  ? Limits.VARIABLES + " variables in scope"
                  : Limits.count(Limits.TOKENS) + " terms"));
    }
    if (expr instanceof Expr.Draw || expr instanceof Expr.ArrayCall) {
      throw at.error(
          "here, derived fluents with a distribution or a matrix in their formulas or arguments are"
              + " not supported");
    }
    if (expr instanceof Variable variable) {
      return bindings.getOrDefault(variable, any -> variable).at(scope);
    }
    Map<Variable, Binding> inner = new HashMap<>();
    if (expr instanceof Expr.Aggregate aggregate) {
      inner.putAll(bindings);
      List<Variable> renumbered = new ArrayList<>();
      for (Variable variable : aggregate.variables()) {
        Variable fresh = new Variable(variable.name(), variable.type(), scope + renumbered.size());
        renumbered.add(fresh);
        inner.put(variable, any -> fresh);
      }
      return new Expr.Aggregate(
          aggregate.reduction(),
          renumbered,
          copy(aggregate.body(), inner, scope + renumbered.size(), primed, at));
    }
    Cpf definition = expr instanceof Expr.Read read ? definitions.get(read.fluent()) : null;
    if (definition != null) {
      for (int i = 0; i < definition.parameters().size(); i++) {
        Expr argument = expr.children().get(i);
        inner.put(
            definition.parameters().get(i), there -> copy(argument, bindings, there, primed, at));
      }
      return copy(
          definition.formula().expr(), inner, scope, primed || ((Expr.Read) expr).primed(), at);
    }
    Expr copied = expr.map(child -> copy(child, bindings, scope, primed, at));
    return primed && copied instanceof Expr.Read read && read.fluent().kind() == Fluent.Kind.STATE
        ? new Expr.Read(read.fluent(), true, read.children())
        : copied;
  }
}

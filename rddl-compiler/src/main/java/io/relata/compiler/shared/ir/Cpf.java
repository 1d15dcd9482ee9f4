package io.relata.compiler.shared.ir;

import java.util.List;

/** How a fluent gets its values; for a state fluent, its next ones. */
public record Cpf(Fluent fluent, List<Expr.Variable> parameters, Formula formula) {
  public boolean primed() {
    return fluent.kind() == Fluent.Kind.STATE;
  }
}

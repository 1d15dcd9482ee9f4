package io.relata.rddl.internal.check;

import com.google.common.collect.Lists;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.internal.syntax.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.antlr.v4.runtime.Token;

/** The variables that are bound at one point of an expression, and the sites numbered so far. */
final class Scope {
  private final List<Variable> variables = new ArrayList<>();
  private int siteCount;

  Scope(int firstSite) {
    siteCount = firstSite;
  }

  /**
   * The variables from slot {@code first} on were bound together with this one, so it cannot hide
   * them.
   */
  Variable bind(Token name, Type type, int first) {
    if (find(name).filter(other -> other.slot() >= first).isPresent()) {
      throw Places.of(name)
          .error("the variable " + name.getText() + " is in use already; choose another name");
    }
    return bindHidden(name.getText(), type, Places.of(name));
  }

  /** Binds a variable that the text need not be able to name. */
  Variable bindHidden(String name, Type type, Position at) {
    if (variables.size() == Limits.VARIABLES) {
      throw at.error("this passes the limit of " + Limits.VARIABLES + " variables in scope");
    }
    Variable variable = new Variable(name, type, variables.size());
    variables.add(variable);
    return variable;
  }

  /** Unbinds the innermost variables. */
  void release(List<Variable> bound) {
    variables.removeAll(bound);
  }

  /** The innermost of that name. */
  Optional<Variable> find(Token name) {
    return Lists.reverse(variables).stream()
        .filter(variable -> variable.name().equals(name.getText()))
        .findFirst();
  }

  Variable variable(Token name) {
    return find(name)
        .orElseThrow(
            () ->
                Places.of(name)
                    .error(
                        "unknown variable '"
                            + name.getText()
                            + "'"
                            + (name.getText().contains("-")
                                ? "; a '-' without a space before it is part of the name"
                                : Suggestions.orList(
                                    name.getText(), Lists.transform(variables, Variable::name)))));
  }

  List<Variable> variables() {
    return List.copyOf(variables);
  }

  Expr.Site site(List<Variable> key, Position at) {
    return new Expr.Site(siteCount++, key, at);
  }

  int siteCount() {
    return siteCount;
  }
}

package io.relata.rddl.internal.check;

import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Domain;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlParser.CpfContext;
import io.relata.rddl.internal.syntax.Warnings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks what gives a fluent its values: a CPF of a domain, or a line of a policy. */
public final class CpfChecker {
  private CpfChecker() {}

  /** A policy gives actions their values, from the state alone. */
  public static List<Cpf> policy(List<CpfContext> lines, Domain domain) {
    Declarations declarations = new Declarations(domain.types(), domain.fluents());
    Scope scope = new Scope(domain.siteCount());
    ExpressionChecker expressions =
        new ExpressionChecker(declarations, scope, Context.POLICY, new Warnings());
    Map<Fluent, Cpf> cpfs = new LinkedHashMap<>();
    for (CpfContext line : lines) {
      Position at = Places.of(line.name);
      Fluent fluent = declarations.fluent(line.name.getText(), at);
      if (fluent.kind() != Fluent.Kind.ACTION) {
        throw at.error("a policy sets actions, and '" + fluent + "' is declared " + fluent.kind());
      }
      if (cpfs.put(fluent, Limits.withDeepStack(() -> check(line, fluent, expressions, scope)))
          != null) {
        throw at.error("'" + fluent + "' is set already");
      }
    }
    return List.copyOf(cpfs.values());
  }

  static Cpf check(CpfContext syntax, Fluent fluent, ExpressionChecker expressions, Scope scope) {
    Position at = Places.of(syntax.name);
    if (syntax.VARIABLE().size() != fluent.parameters().size()) {
      throw at.error(
          fluent.signature()
              + " takes "
              + fluent.parameters().size()
              + " variable(s), not "
              + syntax.VARIABLE().size());
    }
    List<Variable> parameters = new ArrayList<>();
    for (Type type : fluent.parameters()) {
      parameters.add(scope.bind(syntax.VARIABLE(parameters.size()).getSymbol(), type, 0));
    }
    Formula formula =
        expressions.formula(syntax.expr(), fluent.range(), "the value of " + syntax.name.getText());
    scope.release(parameters);
    return new Cpf(fluent, List.copyOf(parameters), new Formula(formula.expr(), at));
  }
}

package io.relata.rddl.internal.check;

import io.relata.compiler.shared.ir.ArrayFunction;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Aggregate;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Reduction;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Position;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlParser.AggregationContext;
import io.relata.rddl.internal.syntax.RddlParser.BinaryContext;
import io.relata.rddl.internal.syntax.RddlParser.BindingContext;
import io.relata.rddl.internal.syntax.RddlParser.ExprContext;
import io.relata.rddl.internal.syntax.RddlParser.GroupContext;
import io.relata.rddl.internal.syntax.Warnings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/**
 * Types {@code sum_}, {@code exists_} and the like, and notices where a body reaches further than
 * its author meant.
 */
final class AggregationChecker {
  private static final List<String> AGGREGATIONS =
      List.of(
          "sum",
          "prod",
          "avg",
          "min",
          "max",
          "exists",
          "forall",
          "argmin",
          "argmax",
          "Discrete",
          "UnnormDiscrete",
          "det");

  private final ExpressionChecker expressions;
  private final ArrayChecker arrays;
  private final Declarations declarations;
  private final Scope scope;
  private final Warnings warnings;
  // For the variables in scope.
  private final Map<Variable, AggregationContext> binders = new HashMap<>();

  AggregationChecker(
      ExpressionChecker expressions,
      ArrayChecker arrays,
      Declarations declarations,
      Scope scope,
      Warnings warnings) {
    this.expressions = expressions;
    this.arrays = arrays;
    this.declarations = declarations;
    this.scope = scope;
    this.warnings = warnings;
  }

  Expr check(AggregationContext syntax, Position at) {
    String name = syntax.NAME().getText();
    if (!AGGREGATIONS.contains(name)) {
      throw at.error("unknown aggregation '" + name + "'" + Suggestions.orList(name, AGGREGATIONS));
    }
    List<Variable> variables = bind(syntax);
    int needed =
        name.equals("det")
            ? 2
            : name.startsWith("arg") || name.endsWith("Discrete") ? 1 : variables.size();
    if (variables.size() != needed) {
      throw at.error(name + "_ takes " + needed + " variable(s), not " + variables.size());
    }
    Token operator = pastBracket(syntax);
    Operand body = expressions.check(syntax.expr());
    if (operator != null) {
      warnings.add(Places.of(operator), runsOn(syntax, operator));
      body = body.withCause(runsOn(syntax, operator));
    }
    variables.forEach(binders::remove);
    scope.release(variables);

    String purpose = "the body of " + name + "_";
    Optional<ArrayFunction> function = ArrayFunction.named(name);
    if (function.isPresent()) {
      return arrays.over(function.get(), variables, body.as(Type.REAL, purpose), at);
    }
    if (name.equals("avg")) {
      return Expr.Apply.of(
          Operator.DIVIDE,
          new Aggregate(Reduction.SUM, variables, body.as(Type.REAL, purpose)),
          Expr.Apply.of(
              Operator.TO_REAL,
              new Aggregate(Reduction.SUM, variables, new Expr.Constant(Type.INT, 1))));
    }
    Reduction reduction = Reduction.valueOf(name.toUpperCase(Locale.ROOT));
    boolean logical = reduction == Reduction.EXISTS || reduction == Reduction.FORALL;
    return new Aggregate(
        reduction, variables, logical ? body.as(Type.BOOL, purpose) : body.asNumber(purpose));
  }

  private List<Variable> bind(AggregationContext syntax) {
    List<Variable> variables = new ArrayList<>();
    int first = scope.variables().size();
    for (BindingContext binding : syntax.binding()) {
      Token name = binding.VARIABLE().getSymbol();
      Optional<Variable> hidden = scope.find(name);
      variables.add(scope.bind(name, declarations.type(binding.NAME().getSymbol()), first));
      hidden.ifPresent(outer -> noteHiding(name, binders.get(outer)));
    }
    variables.forEach(variable -> binders.put(variable, syntax));
    return variables;
  }

  private void noteHiding(Token name, @Nullable AggregationContext outer) {
    Token operator = outer == null ? null : pastBracket(outer);
    if (outer != null && operator != null && operator.getStartIndex() < name.getStartIndex()) {
      throw Places.of(operator)
          .error(
              runsOn(outer, operator)
                  + ". As it is, "
                  + name.getText()
                  + " is declared again within that body");
    }
    warnings.add(
        Places.of(name), "this " + name.getText() + " hides an outer variable of that name");
  }

  /** The first operator after the bracket that a body starts with. */
  private static @Nullable Token pastBracket(AggregationContext syntax) {
    for (ExprContext first = syntax.expr();
        first instanceof BinaryContext binary;
        first = binary.expr(0)) {
      if (binary.expr(0) instanceof GroupContext) {
        return binary.op;
      }
    }
    return null;
  }

  /**
   * The likeliest cause if an aggregation has the wrong type for its place: it swallowed what was
   * to follow it.
   */
  static Optional<String> swallowed(AggregationContext syntax) {
    Token operator = pastBracket(syntax);
    if (operator == null
        && syntax.expr() instanceof BinaryContext binary
        && binary.op.getText().matches("[<>]=?|[=~]=")) {
      operator = binary.op;
    }
    return Optional.ofNullable(operator).map(found -> runsOn(syntax, found));
  }

  private static String runsOn(AggregationContext syntax, Token operator) {
    String name = syntax.NAME().getText();
    return "the body of "
        + name
        + "_ runs on"
        + (pastBracket(syntax) == null ? "" : " past its bracket")
        + " and includes the '"
        + operator.getText()
        + "'; put brackets round the whole "
        + name
        + "_ if it should end there";
  }
}

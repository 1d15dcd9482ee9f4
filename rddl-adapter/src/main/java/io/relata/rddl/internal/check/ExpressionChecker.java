package io.relata.rddl.internal.check;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Formula;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlLexer;
import io.relata.rddl.internal.syntax.RddlParser.AggregationContext;
import io.relata.rddl.internal.syntax.RddlParser.ArgumentContext;
import io.relata.rddl.internal.syntax.RddlParser.AtomContext;
import io.relata.rddl.internal.syntax.RddlParser.BinaryContext;
import io.relata.rddl.internal.syntax.RddlParser.CallContext;
import io.relata.rddl.internal.syntax.RddlParser.ConditionalContext;
import io.relata.rddl.internal.syntax.RddlParser.ExprContext;
import io.relata.rddl.internal.syntax.RddlParser.FunctionContext;
import io.relata.rddl.internal.syntax.RddlParser.GroupContext;
import io.relata.rddl.internal.syntax.RddlParser.MatrixContext;
import io.relata.rddl.internal.syntax.RddlParser.SelectionContext;
import io.relata.rddl.internal.syntax.RddlParser.UnaryContext;
import io.relata.rddl.internal.syntax.Warnings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;

/** Resolves the names in one expression and types it. */
final class ExpressionChecker {
  private final Declarations declarations;
  private final Scope scope;
  private final Context context;
  private final Warnings warnings;
  private final ArrayChecker arrays;
  private final AggregationChecker aggregations;
  private int depth;

  ExpressionChecker(Declarations declarations, Scope scope, Context context, Warnings warnings) {
    this.declarations = declarations;
    this.scope = scope;
    this.context = context;
    this.warnings = warnings;
    arrays = new ArrayChecker(this, declarations, scope, warnings);
    aggregations = new AggregationChecker(this, arrays, declarations, scope, warnings);
  }

  /** A whole CPF, reward or condition, which must have the given type. */
  Formula formula(ExprContext syntax, Type type, String purpose) {
    Operand operand = check(syntax);
    return new Formula(operand.as(type, purpose), operand.position());
  }

  Operand check(ExprContext syntax) {
    Position at = Places.of(syntax.start);
    if (++depth > Limits.NESTING) {
      throw Limits.tooDeep(at);
    }
    Expr expr = translate(syntax, at);
    depth--;
    ExprContext bare = syntax;
    while (bare instanceof GroupContext group) {
      bare = group.expr();
    }
    return new Operand(
        expr,
        at,
        bare instanceof AggregationContext aggregation
            ? AggregationChecker.swallowed(aggregation).orElse(null)
            : null);
  }

  private Expr translate(ExprContext syntax, Position at) {
    if (syntax instanceof GroupContext group) {
      return check(group.expr()).expr();
    }
    if (syntax instanceof AtomContext atom) {
      return atom(atom, at);
    }
    if (syntax instanceof UnaryContext unary) {
      return Operations.unary(unary.op.getText(), check(unary.expr()));
    }
    if (syntax instanceof BinaryContext binary) {
      return Operations.binary(binary.op.getText(), check(binary.expr(0)), check(binary.expr(1)));
    }
    if (syntax instanceof ConditionalContext conditional) {
      Expr condition = check(conditional.expr(0)).as(Type.BOOL, "the condition of 'if'");
      List<Expr> branches =
          Operand.alike(
              List.of(check(conditional.expr(1)), check(conditional.expr(2))),
              "like the other, this branch");
      return new Expr.If(condition, branches.get(0), branches.get(1));
    }
    if (syntax instanceof AggregationContext aggregation) {
      return aggregations.check(aggregation, at);
    }
    if (syntax instanceof SelectionContext selection) {
      return new SwitchChecker(this, declarations.members()).check(selection, at);
    }
    if (syntax instanceof MatrixContext matrix) {
      return arrays.matrix(matrix, at);
    }
    if (syntax instanceof FunctionContext function) {
      return function(function, at);
    }
    return call((CallContext) syntax, at);
  }

  private Expr atom(AtomContext atom, Position at) {
    String text = atom.value.getText();
    if (atom.value.getType() == RddlLexer.VARIABLE) {
      return scope.variable(atom.value);
    }
    if (atom.value.getType() == RddlLexer.DOLLAR) {
      return Objects.requireNonNullElse(
          declarations.members().find(text),
          new Expr.Named(Type.ANY_OBJECT, Literals.bare(text), at));
    }
    if (atom.value.getType() == RddlLexer.INTEGER && text.matches("0\\d+")) {
      warnings.add(
          at,
          "the integer "
              + text
              + " starts with 0"
              + new Position(at.source(), at.offset() - 2)
                  .decimalCommaHint(at.offset() + text.length()));
    }
    Expr value =
        text.startsWith("@") ? declarations.members().find(text) : Literals.number(text, at);
    if (value == null) {
      throw at.error(
          text.equals("_")
              ? "'_' marks an axis, and belongs in the arguments of a vector distribution"
              : "unknown enum value '"
                  + text
                  + "'"
                  + Suggestions.didYouMean(
                      text, Iterables.concat(Lists.transform(declarations.types(), Type::values))));
    }
    return value;
  }

  private Expr function(FunctionContext syntax, Position at) {
    String name = syntax.NAME().getText();
    if (!syntax.argument().isEmpty() && ArrayChecker.isVectorDistribution(name)) {
      return arrays.vector(syntax, at);
    }
    if (!Operations.functionNames().contains(name)) {
      boolean round = declarations.findFluent(name) != null || callableNames().contains(name);
      throw at.error(
          round
              ? "'" + name + "' takes round brackets, as in " + name + "(...)"
              : "unknown function '"
                  + name
                  + "'"
                  + Suggestions.didYouMean(
                      name,
                      Iterables.concat(Operations.functionNames(), ArrayChecker.VECTOR_NAMES)));
    }
    if (!syntax.argument().isEmpty()) {
      throw Places.of(syntax.argument(0).start).error("an operator is missing before this bracket");
    }
    checkArity(name, Operations.arity(name), syntax.expr().size(), syntax);
    return Operations.function(name, syntax.expr().stream().map(this::check).toList());
  }

  private Expr call(CallContext syntax, Position at) {
    String name = syntax.name.getText();
    if (declarations.findFluent(name) != null || name.endsWith("'")) {
      return read(syntax, (argument, type) -> check(argument));
    }
    Expr value = declarations.members().find(name);
    if (value != null && syntax.argument().isEmpty()) {
      return value;
    }
    if (name.equals("Discrete") || name.equals("UnnormDiscrete")) {
      return arrays.discrete(syntax, at);
    }
    if (name.equals("KronDelta") || name.equals("DiracDelta")) {
      checkArity(name, 1, syntax.argument().size(), syntax);
      Operand operand = check(plain(syntax.argument(0)));
      if (name.equals("KronDelta") ? operand.type().isReal() : operand.type().isSymbolic()) {
        throw at.error(
            name
                + " does not take a value of type "
                + operand.type()
                + "; write the value without "
                + name);
      }
      return operand.expr();
    }
    for (Distribution distribution : Distribution.values()) {
      if (distribution.keyword().equals(name)) {
        return draw(distribution, syntax, at);
      }
    }
    if (Operations.functionNames().contains(name)) {
      throw at.error("'" + name + "' takes square brackets, as in " + name + "[...]");
    }
    String hint =
        Suggestions.didYouMean(name, Iterables.concat(declarations.fluentNames(), callableNames()));
    boolean subtraction =
        name.contains("-")
            && declarations.findFluent(name.substring(0, name.lastIndexOf('-'))) != null;
    throw at.error(
        "unknown fluent '"
            + name
            + "'"
            + (subtraction ? "; to subtract, put spaces round the '-'" : hint));
  }

  private static List<String> callableNames() {
    return Stream.concat(
            Arrays.stream(Distribution.values()).map(Distribution::keyword),
            Stream.of("KronDelta", "DiracDelta", "Discrete", "UnnormDiscrete", "true", "false"))
        .toList();
  }

  private Expr draw(Distribution distribution, CallContext syntax, Position at) {
    checkArity(distribution.signature(), distribution.arity(), syntax.argument().size(), syntax);
    List<Operand> parameters =
        syntax.argument().stream().map(argument -> check(plain(argument))).toList();
    if (distribution == Distribution.BINOMIAL) {
      parameters.get(0).as(Type.INT, "the n of Binomial");
    }
    return new Expr.Draw(
        distribution,
        parameters.stream()
            .map(operand -> operand.as(Type.REAL, "a parameter of " + distribution.keyword()))
            .toList(),
        scope.site(scope.variables(), at));
  }

  /** Reads a fluent, with {@code arguments} checking each argument against its parameter's type. */
  Expr read(CallContext syntax, BiFunction<ExprContext, Type, Operand> arguments) {
    Position at = Places.of(syntax.name);
    String written = syntax.name.getText();
    boolean primed = written.endsWith("'");
    Fluent fluent = declarations.fluent(written.replace("'", ""), at);
    if (primed && fluent.kind() != Fluent.Kind.STATE && fluent.kind() != Fluent.Kind.DERIVED) {
      throw at.error(
          "only state and derived fluents take a prime, and '"
              + fluent
              + "' is declared "
              + fluent.kind());
    }
    if (!context.mayRead(fluent.kind(), primed)) {
      throw at.error(
          context
              + " cannot read the "
              + (primed ? "next-state fluent " : fluent.kind() + " ")
              + written);
    }
    checkArity(fluent.signature(), fluent.parameters().size(), syntax.argument().size(), syntax);
    List<Expr> checked = new ArrayList<>();
    for (Type type : fluent.parameters()) {
      checked.add(
          arguments
              .apply(plain(syntax.argument(checked.size())), type)
              .as(type, "argument " + (checked.size() + 1) + " of " + fluent.signature()));
    }
    return new Expr.Read(fluent, primed, List.copyOf(checked));
  }

  static ExprContext plain(ArgumentContext argument) {
    if (argument.expr().size() > 1) {
      throw Places.of(argument.start)
          .error("only Discrete takes arguments of the form value : probability");
    }
    return argument.expr(0);
  }

  static void checkArity(String signature, int needed, int given, ParserRuleContext syntax) {
    if (needed != given) {
      Position at = Places.of(syntax.start);
      throw at.error(
          signature
              + " takes "
              + needed
              + (needed == 1 ? " argument" : " arguments")
              + ", not "
              + given
              + (given > needed ? at.decimalCommaHint(syntax.stop.getStopIndex() + 1) : ""));
    }
  }
}

package io.relata.rddl.internal.check;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import io.relata.compiler.shared.ir.ArrayFunction;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.ArrayCall;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.FreeVariables;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Position;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlLexer;
import io.relata.rddl.internal.syntax.RddlParser.ArgumentContext;
import io.relata.rddl.internal.syntax.RddlParser.AtomContext;
import io.relata.rddl.internal.syntax.RddlParser.AxisContext;
import io.relata.rddl.internal.syntax.RddlParser.CallContext;
import io.relata.rddl.internal.syntax.RddlParser.ExprContext;
import io.relata.rddl.internal.syntax.RddlParser.FunctionContext;
import io.relata.rddl.internal.syntax.RddlParser.MatrixContext;
import io.relata.rddl.internal.syntax.Warnings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.antlr.v4.runtime.Token;

/** Types what works on whole vectors and matrices, Discrete included. */
final class ArrayChecker {
  private static final Expr NEVER = Expr.Constant.of(Type.REAL, 0);

  /** For each vector distribution, how many axes each of its arguments has. */
  private static final Map<String, List<Integer>> RANKS =
      ImmutableMap.of(
          "Dirichlet",
          List.of(1),
          "Multinomial",
          List.of(0, 1),
          "MultivariateNormal",
          List.of(1, 2),
          "MultivariateStudent",
          List.of(1, 2, 0));

  static final Set<String> VECTOR_NAMES = RANKS.keySet();
  private static final List<String> MATRIX_NAMES = List.of("inverse", "pinverse", "cholesky");

  private final ExpressionChecker expressions;
  private final Declarations declarations;
  private final Scope scope;
  private final Warnings warnings;

  ArrayChecker(
      ExpressionChecker expressions, Declarations declarations, Scope scope, Warnings warnings) {
    this.warnings = warnings;
    this.expressions = expressions;
    this.declarations = declarations;
    this.scope = scope;
  }

  static boolean isVectorDistribution(String name) {
    return VECTOR_NAMES.contains(name);
  }

  /** A function with one result, of a body over variables that it binds itself. */
  Expr over(ArrayFunction function, List<Variable> axes, Expr body, Position at) {
    Type type = function.isRandom() ? axes.get(0).type() : Type.REAL;
    List<Variable> key =
        function.isRandom() ? scope.variables() : without(FreeVariables.of(body), axes);
    return new ArrayCall(
        function, type, List.of(body), List.of(axes), List.of(), scope.site(key, at));
  }

  /** {@code Discrete(type, @a : p, ...)}. */
  Expr discrete(CallContext syntax, Position at) {
    String name = syntax.name.getText();
    if (syntax.argument().size() < 2) {
      throw at.error(
          name
              + " takes a type and each value's probability, as in "
              + name
              + "(type, @a : 0.3, @b : 0.7)");
    }
    Type type = declarations.type(word(ExpressionChecker.plain(syntax.argument(0))));
    if (type.kind() != Type.Kind.ENUM) {
      throw at.error(
          "'" + type + "' is not an enum; for objects, write " + name + "_{?x : " + type + "}");
    }
    SortedMap<Integer, Expr> cases = new TreeMap<>();
    int rest = -1;
    // Bound first, so that variables within the probabilities get other slots.
    Variable value = scope.bindHidden("", type, at);
    for (ArgumentContext argument : syntax.argument().subList(1, syntax.argument().size())) {
      Position place = Places.of(argument.start);
      if (argument.expr().size() < 2) {
        throw place.error(
            "expected value : probability" + at.decimalCommaHint(syntax.stop.getStopIndex()));
      }
      int position =
          declarations.members().position(word(argument.expr(0)).getText(), type, () -> place);
      boolean otherwise =
          rest < 0
              && argument.expr(1).getText().equals("otherwise")
              && declarations.findFluent("otherwise") == null;
      rest = otherwise ? position : rest;
      if (cases.put(
              position,
              otherwise
                  ? NEVER
                  : expressions.check(argument.expr(1)).as(Type.REAL, "a probability"))
          != null) {
        throw place.error("this value is given twice");
      }
    }
    scope.release(List.of(value));
    if (rest >= 0) {
      cases.put(
          rest,
          cases.values().stream()
              .reduce(
                  Expr.Constant.of(Type.REAL, 1),
                  (left, taken) -> Expr.Apply.of(Operator.SUBTRACT_REAL, left, taken)));
    }
    for (int i = 0; i < type.values().size(); i++) {
      if (cases.putIfAbsent(i, NEVER) == null) {
        warnings.add(
            at, name + " does not list " + type.values().get(i) + ", so it is never drawn");
      }
    }
    return over(
        ArrayFunction.named(name).orElseThrow(),
        List.of(value),
        Operations.select(value, cases),
        at);
  }

  /** {@code inverse[row=?r, col=?c][body]}. */
  Expr matrix(MatrixContext syntax, Position at) {
    String name = syntax.NAME().getText();
    if (!MATRIX_NAMES.contains(name)) {
      throw at.error(
          "unknown matrix function '" + name + "'" + Suggestions.orList(name, MATRIX_NAMES));
    }
    List<Variable> axes = List.of(axis(syntax.axis(0), "row"), axis(syntax.axis(1), "col"));
    if (axes.get(0).equals(axes.get(1))) {
      throw at.error("row and col need different variables");
    }
    Expr body = expressions.check(syntax.expr()).as(Type.REAL, "a matrix entry");
    return new ArrayCall(
        ArrayFunction.named(name).orElseThrow(),
        Type.REAL,
        List.of(body),
        List.of(axes),
        axes,
        scope.site(without(FreeVariables.of(body), axes), at));
  }

  private Variable axis(AxisContext axis, String expected) {
    if (!axis.NAME().getText().equals(expected)) {
      throw Places.of(axis.start).error("expected '" + expected + "' here");
    }
    return scope.variable(axis.VARIABLE().getSymbol());
  }

  /** {@code Dirichlet[?v](alpha(_))} and its kin. */
  Expr vector(FunctionContext syntax, Position at) {
    String name = syntax.NAME().getText();
    if (syntax.expr().size() != 1 || word(syntax.expr(0)).getType() != RddlLexer.VARIABLE) {
      throw at.error(name + " takes one variable in its square brackets");
    }
    Variable entry = scope.variable(syntax.expr(0).start);
    List<Integer> ranks = requireNonNull(RANKS.get(name));
    ExpressionChecker.checkArity(name, ranks.size(), syntax.argument().size(), syntax);
    List<Expr> inputs = new ArrayList<>();
    List<List<Variable>> axes = new ArrayList<>();
    for (int rank : ranks) {
      ExprContext argument = ExpressionChecker.plain(syntax.argument(inputs.size()));
      List<Variable> marked = new ArrayList<>();
      Operand input =
          rank > 0 && argument instanceof CallContext call
              ? new Operand(
                  expressions.read(
                      call, (inner, type) -> axisOrArgument(inner, entry.type(), marked)),
                  Places.of(call.start))
              : expressions.check(argument);
      scope.release(marked);
      if (marked.size() != rank || FreeVariables.of(input.expr()).contains(entry)) {
        throw input
            .position()
            .error(
                "this argument of "
                    + name
                    + " must "
                    + (rank > 0 ? "be a fluent with " + rank + " '_', and " : "")
                    + "not mention "
                    + entry.name());
      }
      if (name.equals("Multinomial") && rank == 0) {
        input.as(Type.INT, "the n of Multinomial");
      }
      inputs.add(input.as(Type.REAL, "a parameter of " + name));
      axes.add(List.copyOf(marked));
    }
    return new ArrayCall(
        ArrayFunction.named(name).orElseThrow(),
        name.equals("Multinomial") ? Type.INT : Type.REAL,
        inputs,
        axes,
        List.of(entry),
        scope.site(without(scope.variables(), List.of(entry)), at));
  }

  private Operand axisOrArgument(ExprContext argument, Type axisType, List<Variable> marked) {
    if (!(argument instanceof AtomContext atom && atom.value.getText().equals("_"))) {
      return expressions.check(argument);
    }
    Variable axis = scope.bindHidden("_", axisType, Places.of(argument.start));
    marked.add(axis);
    return new Operand(axis, Places.of(argument.start));
  }

  private static Token word(ExprContext syntax) {
    if (!syntax.start.equals(syntax.stop)) {
      throw Places.of(syntax.start).error("expected a single name here");
    }
    return syntax.start;
  }

  private static List<Variable> without(List<Variable> variables, List<Variable> left) {
    return variables.stream().filter(variable -> !left.contains(variable)).toList();
  }
}

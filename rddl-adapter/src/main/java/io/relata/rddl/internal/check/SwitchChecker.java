package io.relata.rddl.internal.check;

import com.google.common.collect.Iterables;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import io.relata.rddl.internal.syntax.Places;
import io.relata.rddl.internal.syntax.RddlParser.SelectionContext;
import io.relata.rddl.internal.syntax.RddlParser.SwitchCaseContext;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.antlr.v4.runtime.Token;

/** Types a {@code switch}. */
record SwitchChecker(ExpressionChecker expressions, Members members) {
  Expr check(SelectionContext syntax, Position at) {
    Operand subject = expressions.check(syntax.expr());
    Type type = subject.type();
    if (!type.isSymbolic()) {
      throw subject
          .position()
          .error("'switch' needs an enum value or an object, but this is " + type);
    }
    // Each case tests the subject, so switches on switches would double in size with each level.
    if ((long) subject.expr().nodes().size() * syntax.switchCase().size() > Limits.TOKENS / 10) {
      throw subject.position().error("this is too large to switch on; make it an interm-fluent");
    }
    List<Expr> results =
        Operand.alike(
            syntax.switchCase().stream().map(branch -> expressions.check(branch.expr())).toList(),
            "like the others, this case");
    if (type.kind() == Type.Kind.OBJECT) {
      return amongObjects(syntax, subject, results, at);
    }
    SortedMap<Integer, Expr> cases = new TreeMap<>();
    for (int i = 0; i < results.size(); i++) {
      SwitchCaseContext branch = syntax.switchCase(i);
      int value =
          branch.label == null
              ? -1
              : members.position(branch.label.getText(), type, () -> Places.of(branch.label));
      if (cases.put(value, results.get(i)) != null) {
        throw Places.of(branch.start).error("this case is given twice");
      }
    }
    Expr fallback = cases.remove(-1);
    if (fallback == null || cases.size() == type.values().size()) {
      checkComplete(cases, type, at);
      return Operations.select(subject.expr(), cases);
    }
    List<Expr> listed =
        cases.keySet().stream()
            .map(value -> Operations.same(subject.expr(), new Expr.Constant(type, value)))
            .toList();
    return cases.isEmpty()
        ? fallback
        : new Expr.If(
            new Expr.Junction(false, listed), Operations.select(subject.expr(), cases), fallback);
  }

  private static Expr amongObjects(
      SelectionContext syntax, Operand subject, List<Expr> results, Position at) {
    int fallback = Iterables.indexOf(syntax.switchCase(), branch -> branch.label == null);
    if (fallback < 0 || results.size() > Limits.NESTING) {
      throw at.error(
          "a 'switch' among objects needs a default, and at most " + Limits.NESTING + " cases");
    }
    Expr chosen = results.get(fallback);
    for (int i = results.size() - 1; i >= 0; i--) {
      Token label = syntax.switchCase(i).label;
      if (label != null) {
        Operand object =
            new Operand(
                new Expr.Named(Type.ANY_OBJECT, Literals.bare(label.getText()), Places.of(label)),
                Places.of(label));
        chosen = new Expr.If(Operations.binary("==", subject, object), results.get(i), chosen);
      }
    }
    return chosen;
  }

  private static void checkComplete(Map<Integer, Expr> cases, Type type, Position at) {
    for (int value = 0; value < type.values().size(); value++) {
      if (!cases.containsKey(value)) {
        throw at.error("'switch' has no default and no case for " + type.values().get(value));
      }
    }
  }
}

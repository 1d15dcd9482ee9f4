package io.relata.rddl.internal.check;

import io.relata.rules.shared.ir.Expr;
import io.relata.rules.shared.ir.Expr.Apply;
import io.relata.rules.shared.ir.Operator;
import io.relata.rules.shared.ir.Type;
import io.relata.rules.shared.text.Position;
import java.util.List;

/** A checked expression with its place, and the conversions that the language allows. */
record Operand(Expr expr, Position position) {
  Type type() {
    return expr.type();
  }

  /** Widens bool to int and int to real. Nothing narrows. */
  Expr as(Type wanted, String purpose) {
    if (!type().widensTo(wanted)) {
      String hint =
          type().isSymbolic() || wanted.isSymbolic()
              ? ""
              : wanted.isBool()
                  ? "; compare it with a number, as in x > 0"
                  : "; use floor, ceil or round";
      throw position.error(
          purpose
              + " must be "
              + (wanted.isReal() ? "a number" : wanted)
              + ", but this is "
              + type()
              + hint);
    }
    Expr whole = type().isBool() && !wanted.isBool() ? Apply.of(Operator.TO_INT, expr) : expr;
    return wanted.isReal() && !type().isReal() ? Apply.of(Operator.TO_REAL, whole) : whole;
  }

  /** As an int or, if it is one, a real. */
  Expr asNumber(String purpose) {
    return as(type().widensTo(Type.INT) ? Type.INT : Type.REAL, purpose);
  }

  /** The type that all of some alternatives widen to. */
  static List<Expr> alike(List<Operand> operands, String purpose) {
    Type widest = operands.get(0).type();
    for (Operand operand : operands) {
      widest = widest.widensTo(operand.type()) ? operand.type() : widest;
    }
    Type common = widest;
    return operands.stream().map(operand -> operand.as(common, purpose)).toList();
  }
}

package io.relata.rddl.internal.check;

import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Apply;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Position;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked expression with its place, and the conversions that the language allows.
 *
 * @param cause what to blame if it has the wrong type
 */
record Operand(Expr expr, Position position, @Nullable String cause) {
  Operand(Expr expr, Position position) {
    this(expr, position, null);
  }

  Operand withCause(String likely) {
    return new Operand(expr, position, likely);
  }

  Type type() {
    return expr.type();
  }

  /**
   * Widens bool to int and int to real, and reads an enum value that is named by a number as that.
   * Nothing narrows.
   */
  Expr as(Type wanted, String purpose) {
    if (type().isNumbered() && (wanted.isInt() || wanted.isReal())) {
      return new Operand(Operations.numberOf(expr), position).as(wanted, purpose);
    }
    if (!type().widensTo(wanted)) {
      String hint =
          cause != null
              ? ", since " + cause
              : type().isSymbolic() || wanted.isSymbolic()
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
    if (type().equals(Type.ANY_OBJECT)) {
      return typed(expr, wanted);
    }
    Expr whole = type().isBool() && !wanted.isBool() ? Apply.of(Operator.TO_INT, expr) : expr;
    return wanted.isReal() && !type().isReal() ? Apply.of(Operator.TO_REAL, whole) : whole;
  }

  private static Expr typed(Expr object, Type type) {
    return object instanceof Expr.If branch
        ? new Expr.If(
            branch.condition(), typed(branch.then(), type), typed(branch.otherwise(), type))
        : new Expr.Named(type, ((Expr.Named) object).name(), ((Expr.Named) object).position());
  }

  /** Whether it can stand as an int. */
  boolean isWhole() {
    return type().widensTo(Type.INT) || type().isNumbered();
  }

  /** As an int or, if it is one, a real. */
  Expr asNumber(String purpose) {
    return as(isWhole() ? Type.INT : Type.REAL, purpose);
  }

  /** The type that all of some alternatives widen to. */
  static List<Expr> alike(List<Operand> operands, String purpose) {
    Type widest = operands.get(0).type();
    for (Operand operand : operands) {
      Type next = operand.type();
      widest = widest.isNumbered() && !next.isSymbolic() ? Type.INT : widest;
      widest = widest.widensTo(next) ? next : widest;
    }
    Type common = widest;
    return operands.stream().map(operand -> operand.as(common, purpose)).toList();
  }
}

package io.relata.analysis;

import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Layout;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes ground expressions much as RDDL does. */
record ExprText(Layout layout) {
  private static final Map<String, String> SIGNS =
      Map.of(
          "ADD",
          "+",
          "SUBTRACT",
          "-",
          "MULTIPLY",
          "*",
          "DIVIDE",
          "/",
          "EQUAL",
          "==",
          "LESS",
          "<",
          "AT_MOST",
          "<=");

  /** To nine digits, so that rounding does not keep equal results apart. */
  static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(9)).stripTrailingZeros().toPlainString()
        : String.valueOf(value);
  }

  String of(Expr expr) {
    String text = bracketed(expr);
    return text.startsWith("(") ? text.substring(1, text.length() - 1) : text;
  }

  private String bracketed(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      return constant.type().isReal()
          ? number(constant.number())
          : layout.value(constant.type(), constant.bits()).toString();
    }
    if (expr instanceof Expr.Read read) {
      return read.fluent().name()
          + (read.primed() ? "'" : "")
          + (read.children().isEmpty() ? "" : joined(expr, ","));
    }
    if (expr instanceof Expr.Junction junction) {
      return joined(expr, junction.all() ? " ^ " : " | ");
    }
    if (expr instanceof Expr.If branch) {
      return "(if "
          + bracketed(branch.condition())
          + " then "
          + bracketed(branch.then())
          + " else "
          + bracketed(branch.otherwise())
          + ")";
    }
    if (expr instanceof Expr.Apply apply) {
      String name = apply.operator().name().replaceFirst("_(INT|REAL)$", "");
      return switch (name) {
        case "TO" -> bracketed(apply.first());
        case "NOT" -> "~" + bracketed(apply.first());
        case "NEGATE" -> "-" + bracketed(apply.first());
        default ->
            SIGNS.containsKey(name)
                ? joined(expr, " " + SIGNS.get(name) + " ")
                : call(name.toLowerCase(Locale.ROOT), expr);
      };
    }
    return call(
        expr instanceof Expr.Draw draw
            ? draw.distribution().keyword()
            : expr instanceof Expr.ArrayCall array ? array.function().toString() : "constant",
        expr);
  }

  private String joined(Expr expr, String separator) {
    return expr.children().stream()
        .map(this::bracketed)
        .collect(Collectors.joining(separator, "(", ")"));
  }

  private String call(String name, Expr expr) {
    return expr.children().stream()
        .map(this::of)
        .collect(Collectors.joining(", ", name + "(", ")"));
  }
}

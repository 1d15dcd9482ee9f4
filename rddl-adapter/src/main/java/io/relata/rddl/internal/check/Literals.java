package io.relata.rddl.internal.check;

import com.google.common.primitives.Longs;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Constant;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.text.Position;
import io.relata.compiler.shared.text.Source;
import io.relata.model.shared.Suggestions;
import io.relata.rddl.internal.syntax.Literal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns written values into constants. */
final class Literals {
  private Literals() {}

  /** A name without the {@code @} or {@code $} that may stand before it. */
  static String bare(String name) {
    return name.startsWith("@") || name.startsWith("$") ? name.substring(1) : name;
  }

  /** The number or boolean that a text spells, or null if it is a name. */
  static @Nullable Constant number(String text, Position at) {
    if (text.equals("true") || text.equals("false")) {
      return text.equals("true") ? Expr.Constant.TRUE : Expr.Constant.FALSE;
    }
    if (text.equals("pos-inf") || text.equals("neg-inf")) {
      return Constant.of(
          Type.REAL, text.equals("pos-inf") ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
    }
    if ("+-.0123456789".indexOf(text.charAt(0)) < 0) {
      return null;
    }
    if (text.contains(".")) {
      return Constant.of(Type.REAL, Double.parseDouble(text));
    }
    Long whole = Longs.tryParse(text.startsWith("+") ? text.substring(1) : text);
    if (whole == null) {
      throw at.error("this integer does not fit in 64 bits; end it with .0 to make it real");
    }
    return new Constant(Type.INT, whole);
  }

  /** The held form of a fluent's default or assigned value. */
  static long value(Literal literal, Source source, String fluent, Type range, Members members) {
    Position at = new Position(source, literal.offset());
    Constant number = number(literal.text(), at);
    if (number == null && range.isSymbolic()) {
      return members.position(literal.text(), range, () -> at);
    }
    if (number == null || !number.type().widensTo(range)) {
      throw at.error(
          "'"
              + fluent
              + "' has type "
              + range
              + ", so it cannot be "
              + literal.text()
              + (range.isBool()
                  ? Suggestions.didYouMean(literal.text(), List.of("true", "false"))
                  : ""));
    }
    return number.type().isReal() || !range.isReal()
        ? number.bits()
        : range.encode(number.number());
  }
}

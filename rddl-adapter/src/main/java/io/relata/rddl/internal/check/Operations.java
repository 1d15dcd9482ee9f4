package io.relata.rddl.internal.check;

import static java.util.Objects.requireNonNull;

import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Apply;
import io.relata.compiler.shared.ir.Expr.Junction;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Type;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Types the operators and the functions in square brackets. */
final class Operations {
  /** The operator for integers or null, and the one for reals or null. */
  private record Overloads(int arity, @Nullable Operator onInts, @Nullable Operator onReals) {}

  private static final Map<String, Overloads> FUNCTIONS = functions();

  private Operations() {}

  private static Map<String, Overloads> functions() {
    Map<String, Overloads> functions = new TreeMap<>();
    for (Operator operator : EnumSet.range(Operator.SGN, Operator.TANH)) {
      functions.put(operator.name().toLowerCase(Locale.ROOT), new Overloads(1, null, operator));
    }
    functions.put("abs", new Overloads(1, Operator.ABS_INT, Operator.ABS_REAL));
    functions.put("min", new Overloads(2, Operator.MIN_INT, Operator.MIN_REAL));
    functions.put("max", new Overloads(2, Operator.MAX_INT, Operator.MAX_REAL));
    functions.put("pow", new Overloads(2, Operator.POW_INT, Operator.POW_REAL));
    functions.put("fmod", new Overloads(2, Operator.MOD, Operator.FMOD));
    functions.put("div", new Overloads(2, Operator.DIV, null));
    functions.put("mod", new Overloads(2, Operator.MOD, null));
    functions.put("log", new Overloads(2, null, Operator.LOG));
    functions.put("hypot", new Overloads(2, null, Operator.HYPOT));
    return functions;
  }

  static Set<String> functionNames() {
    return FUNCTIONS.keySet();
  }

  static int arity(String function) {
    return requireNonNull(FUNCTIONS.get(function)).arity();
  }

  static Expr function(String name, List<Operand> arguments) {
    Overloads overloads = requireNonNull(FUNCTIONS.get(name));
    return pick(overloads.onInts(), overloads.onReals(), arguments, "an argument of " + name);
  }

  static Expr unary(String symbol, Operand operand) {
    String purpose = "the operand of '" + symbol + "'";
    return switch (symbol) {
      case "~" -> not(operand.as(Type.BOOL, purpose));
      case "-" -> pick(Operator.NEGATE_INT, Operator.NEGATE_REAL, List.of(operand), purpose);
      default -> operand.asNumber(purpose);
    };
  }

  static Expr binary(String symbol, Operand left, Operand right) {
    String purpose = "an operand of '" + symbol + "'";
    List<Operand> both = List.of(left, right);
    return switch (symbol) {
      case "+" -> pick(Operator.ADD_INT, Operator.ADD_REAL, both, purpose);
      case "-" -> pick(Operator.SUBTRACT_INT, Operator.SUBTRACT_REAL, both, purpose);
      case "*" -> pick(Operator.MULTIPLY_INT, Operator.MULTIPLY_REAL, both, purpose);
      case "/" -> pick(null, Operator.DIVIDE, both, purpose);
      case "<" -> pick(Operator.LESS_INT, Operator.LESS_REAL, both, purpose);
      case "<=" -> pick(Operator.AT_MOST_INT, Operator.AT_MOST_REAL, both, purpose);
      case ">" -> pick(Operator.LESS_INT, Operator.LESS_REAL, List.of(right, left), purpose);
      case ">=" -> pick(Operator.AT_MOST_INT, Operator.AT_MOST_REAL, List.of(right, left), purpose);
      case "==" -> equal(left, right, purpose);
      case "~=" -> not(equal(left, right, purpose));
      case "<=>" -> same(left.as(Type.BOOL, purpose), right.as(Type.BOOL, purpose));
      case "=>" -> join(false, not(left.as(Type.BOOL, purpose)), right.as(Type.BOOL, purpose));
      default ->
          join(!symbol.equals("|"), left.as(Type.BOOL, purpose), right.as(Type.BOOL, purpose));
    };
  }

  /** Equality of two booleans, enum values or objects. */
  static Expr same(Expr left, Expr right) {
    return Apply.of(
        Operator.EQUAL_INT, Apply.of(Operator.TO_INT, left), Apply.of(Operator.TO_INT, right));
  }

  /** The number that names an enum value. */
  static Expr numberOf(Expr value) {
    long[] numbers =
        value.type().values().stream()
            .mapToLong(name -> Long.parseLong(Literals.bare(name)))
            .toArray();
    if (IntStream.range(0, numbers.length).allMatch(i -> numbers[i] == numbers[0] + i)) {
      return Apply.of(
          Operator.ADD_INT,
          Apply.of(Operator.TO_INT, value),
          new Expr.Constant(Type.INT, numbers[0]));
    }
    SortedMap<Integer, Expr> cases = new TreeMap<>();
    IntStream.range(0, numbers.length)
        .forEach(i -> cases.put(i, new Expr.Constant(Type.INT, numbers[i])));
    return select(value, cases);
  }

  /** Picks a case by an enum value, through a balanced tree so that many cases are not deep. */
  static Expr select(Expr subject, SortedMap<Integer, Expr> cases) {
    if (cases.size() == 1) {
      return requireNonNull(cases.get(cases.firstKey()));
    }
    int middle = List.copyOf(cases.keySet()).get(cases.size() / 2);
    Expr below =
        Apply.of(
            Operator.LESS_INT,
            Apply.of(Operator.TO_INT, subject),
            new Expr.Constant(Type.INT, middle));
    return new Expr.If(
        below, select(subject, cases.headMap(middle)), select(subject, cases.tailMap(middle)));
  }

  private static Expr equal(Operand left, Operand right, String purpose) {
    Type type = left.type().equals(Type.ANY_OBJECT) ? right.type() : left.type();
    if (type.equals(Type.ANY_OBJECT)) {
      throw left.position()
          .error(
              "the type of these objects cannot be told; compare one with a variable or a fluent");
    }
    return type.isSymbolic() && (!type.isNumbered() || type.equals(right.type()))
        ? same(left.as(type, purpose), right.as(type, purpose))
        : pick(Operator.EQUAL_INT, Operator.EQUAL_REAL, List.of(left, right), purpose);
  }

  private static Expr not(Expr operand) {
    return Apply.of(Operator.NOT, operand);
  }

  private static Expr join(boolean all, Expr left, Expr right) {
    return new Junction(
        all,
        Stream.of(left, right)
            .flatMap(
                side ->
                    side instanceof Junction inner && inner.all() == all
                        ? inner.children().stream()
                        : Stream.of(side))
            .toList());
  }

  private static Expr pick(
      @Nullable Operator onInts,
      @Nullable Operator onReals,
      List<Operand> operands,
      String purpose) {
    boolean whole =
        onReals == null || (onInts != null && operands.stream().allMatch(Operand::isWhole));
    return new Apply(
        requireNonNull(whole ? onInts : onReals),
        operands.stream()
            .map(operand -> operand.as(whole ? Type.INT : Type.REAL, purpose))
            .toList());
  }
}

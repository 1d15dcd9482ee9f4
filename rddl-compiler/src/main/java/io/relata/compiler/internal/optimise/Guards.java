package io.relata.compiler.internal.optimise;

import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Constant;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.FreeVariables;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Reduction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Works out where, by the constants alone, an expression can differ from a given number. */
final class Guards {
  private final Instance instance;
  private final Tabulator tabulator;
  // An expression is asked about both truth values at each level, which would take exponential
  // time.
  private final IdentityHashMap<Expr, Map<Double, Guard>> known = new IdentityHashMap<>();

  Guards(Instance instance, Tabulator tabulator) {
    this.instance = instance;
    this.tabulator = tabulator;
  }

  /** A guard such that {@code expr} equals {@code usual} wherever it is false. */
  Guard differs(Expr expr, double usual) {
    Map<Double, Guard> answers = known.computeIfAbsent(expr, key -> new HashMap<>());
    Guard guard = answers.get(usual);
    if (guard == null) {
      guard =
          expr instanceof Constant constant
              ? (constant.number() == usual ? Guard.NEVER : Guard.ALWAYS)
              : analyse(expr, usual);
      answers.put(usual, guard);
    }
    return guard;
  }

  private Guard analyse(Expr expr, double usual) {
    Relation exact = tabulator.isFixed(expr) ? exactly(expr, usual) : null;
    if (exact != null) {
      return Guard.of(
          new Guard.Atom(
              exact, expr.type().isBool() && (usual == 0 || usual == 1) ? expr : null, usual == 0));
    }
    if (expr instanceof Expr.Junction junction) {
      boolean oneDecides = junction.all() == (usual == 0);
      Guard guard = oneDecides ? Guard.ALWAYS : Guard.NEVER;
      for (Expr operand : junction.children()) {
        guard = oneDecides ? guard.and(differs(operand, usual)) : guard.or(differs(operand, usual));
      }
      return guard;
    }
    if (expr instanceof Expr.If branch) {
      return differs(branch.condition(), 0)
          .and(differs(branch.then(), usual))
          .or(differs(branch.condition(), 1).and(differs(branch.otherwise(), usual)));
    }
    if (expr instanceof Expr.Aggregate aggregate && keeps(aggregate.reduction(), usual)) {
      return differs(aggregate.body(), usual).forSome(aggregate.variables());
    }
    if (expr instanceof Expr.Draw draw && draw.distribution() == Distribution.BERNOULLI) {
      return differs(draw.children().get(0), usual);
    }
    return expr instanceof Expr.Apply apply ? operation(apply, usual) : Guard.ALWAYS;
  }

  /** Whether reducing terms that all equal {@code usual} gives it again. */
  private static boolean keeps(Reduction reduction, double usual) {
    return switch (reduction) {
      case SUM -> usual == 0;
      case PROD -> usual == 0 || usual == 1;
      default -> !reduction.picksBinding();
    };
  }

  private Guard operation(Expr.Apply apply, double usual) {
    Expr first = apply.first();
    return switch (apply.operator()) {
      case NOT -> differs(first, 1 - usual);
      case TO_INT ->
          first.type().isBool() && usual != 0 && usual != 1 ? Guard.ALWAYS : differs(first, usual);
      case TO_REAL -> differs(first, usual);
      case NEGATE_INT, NEGATE_REAL -> differs(first, 0 - usual);
      case MULTIPLY_INT, MULTIPLY_REAL ->
          usual == 0
              ? differs(first, 0).and(differs(apply.second(), 0))
              : byDefaults(apply, usual).and(eitherWay(apply, usual, 1));
      case ADD_INT, ADD_REAL -> eitherWay(apply, usual, 0);
      case SUBTRACT_INT, SUBTRACT_REAL -> differs(first, usual).or(differs(apply.second(), 0));
      case DIVIDE -> usual == 0 && isNeverZero(apply.second()) ? differs(first, 0) : Guard.ALWAYS;
      case POW_INT, POW_REAL -> usual == 1 ? differs(apply.second(), 0) : byDefaults(apply, usual);
      default -> byDefaults(apply, usual);
    };
  }

  /** For an operator that gives {@code usual} from it and {@code neutral} in either order. */
  private Guard eitherWay(Expr.Apply apply, double usual, double neutral) {
    Guard one = differs(apply.first(), usual).or(differs(apply.second(), neutral));
    return usual == neutral
        ? one
        : one.and(differs(apply.first(), neutral).or(differs(apply.second(), usual)));
  }

  /** Covers the likes of {@code DISTANCE(?a, ?b) > 0}, which is false at the default. */
  private Guard byDefaults(Expr.Apply apply, double usual) {
    if (!(atDefaults(apply) instanceof Constant value && value.number() == usual)) {
      return Guard.ALWAYS;
    }
    Guard guard = Guard.NEVER;
    for (Expr operand : apply.children()) {
      guard = guard.or(differs(operand, ((Constant) atDefaults(operand)).number()));
    }
    return guard;
  }

  private Expr atDefaults(Expr expr) {
    if (expr instanceof Expr.Read read && read.fluent().kind() == Fluent.Kind.CONSTANT) {
      return new Constant(read.type(), instance.initial(read.fluent()));
    }
    return expr instanceof Expr.Apply && tabulator.isFixed(expr)
        ? new Folder(instance).fold(expr.map(this::atDefaults))
        : expr;
  }

  private boolean isNeverZero(Expr expr) {
    long[] values = tabulator.isFixed(expr) ? tabulator.values(expr, FreeVariables.of(expr)) : null;
    return values != null
        && Arrays.stream(values).allMatch(bits -> Math.abs(expr.type().decode(bits)) > 0);
  }

  /** The bindings for which an expression over constants differs, if they can be listed. */
  private @Nullable Relation exactly(Expr expr, double usual) {
    Layout layout = instance.layout();
    if (expr instanceof Expr.Read read
        && read.type().decode(instance.initial(read.fluent())) == usual
        && read.children().stream().allMatch(Expr.Leaf.class::isInstance)) {
      return Relation.exceptions(instance, read);
    }
    List<Variable> free = FreeVariables.of(expr);
    if (usual == 0 && free.size() == 2 && isSameVariables(expr)) {
      long size = layout.size(free.get(0).type());
      return new Relation(layout, free, LongStream.range(0, size).map(i -> i * size + i).toArray());
    }
    long[] values = tabulator.values(expr, free);
    return values == null
        ? null
        : new Relation(
            layout,
            free,
            IntStream.range(0, values.length)
                .filter(index -> expr.type().decode(values[index]) != usual)
                .asLongStream()
                .toArray());
  }

  private static boolean isSameVariables(Expr expr) {
    return expr instanceof Expr.Apply same
        && same.operator() == Operator.EQUAL_INT
        && same.children().stream()
            .allMatch(side -> side instanceof Expr.Apply cast && cast.first() instanceof Variable);
  }
}

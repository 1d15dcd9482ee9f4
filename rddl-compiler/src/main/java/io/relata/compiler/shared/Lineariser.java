package io.relata.compiler.shared;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.relata.compiler.internal.interpret.Evaluator;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Apply;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Type;
import io.relata.constraints.shared.Threshold;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates what a ground condition reads of the state, and writes the rest as thresholds over the
 * actions. What is not linear in them is an {@link EvaluationFailure}.
 */
final class Lineariser {
  private static final int MOST_SPLITS = 6;
  private static final double BELOW = Double.NEGATIVE_INFINITY;

  private final Evaluator evaluator;
  private final Set<Expr> withActions;
  private final IdentityHashMap<Expr, Threshold> translated;
  private final long[] firstRows;
  private boolean mayRoundOtherwise;

  private record Term(Expr expr, double weight) {}

  Lineariser(
      Evaluator evaluator,
      Set<Expr> withActions,
      IdentityHashMap<Expr, Threshold> translated,
      long[] firstRows) {
    this.translated = translated;
    this.evaluator = evaluator;
    this.withActions = withActions;
    this.firstRows = firstRows;
  }

  /** Whether reals were rearranged, so that the simulator may round a borderline case otherwise. */
  boolean mayRoundOtherwise() {
    return mayRoundOtherwise;
  }

  Threshold condition(Expr expr) {
    if (!withActions.contains(expr)) {
      return evaluator.test(expr) ? Threshold.TRUE : Threshold.FALSE;
    }
    if (expr instanceof Expr.Junction junction) {
      // Most are settled by the state, and then need no threshold.
      for (Expr operand : junction.children()) {
        if (!withActions.contains(operand) && evaluator.test(operand) != junction.all()) {
          return junction.all() ? Threshold.FALSE : Threshold.TRUE;
        }
      }
      List<Threshold> parts = new ArrayList<>();
      for (Expr operand : Iterables.filter(junction.children(), withActions::contains)) {
        Threshold known = translated.get(operand);
        Threshold part = known != null ? known : condition(operand);
        if (part == (junction.all() ? Threshold.FALSE : Threshold.TRUE)) {
          return part;
        }
        parts.add(part);
      }
      return junction.all() ? Threshold.all(parts) : Threshold.any(parts);
    }
    if (expr instanceof Expr.If branch) {
      return either(
          condition(branch.condition()),
          () -> condition(branch.then()),
          () -> condition(branch.otherwise()));
    }
    if (!(expr instanceof Apply apply)) {
      return sum(List.of(new Term(expr, 1)), 1, 1, 0);
    }
    if (apply.operator() == Operator.NOT) {
      return condition(apply.first()).negate();
    }
    List<Term> difference = List.of(new Term(apply.first(), 1), new Term(apply.second(), -1));
    return switch (apply.operator()) {
      case EQUAL_INT, EQUAL_REAL -> sum(difference, 0, 0, 0);
      case AT_MOST_INT, AT_MOST_REAL -> sum(difference, BELOW, 0, 0);
      case LESS_INT -> sum(difference, BELOW, -1, 0);
      default ->
          sum(List.of(new Term(apply.second(), 1), new Term(apply.first(), -1)), BELOW, 0, 0)
              .negate();
    };
  }

  private static Threshold either(
      Threshold test, Supplier<Threshold> then, Supplier<Threshold> otherwise) {
    if (test == Threshold.TRUE || test == Threshold.FALSE) {
      return (test == Threshold.TRUE ? then : otherwise).get();
    }
    return Threshold.all(
        List.of(
            Threshold.any(List.of(test.negate(), then.get())),
            Threshold.any(List.of(test, otherwise.get()))));
  }

  /**
   * That some terms add up to within bounds. One that is linear only in pieces splits the cases.
   */
  private Threshold sum(List<Term> terms, double low, double high, int splits) {
    List<Term> atoms = new ArrayList<>();
    terms.forEach(term -> expand(term.expr(), term.weight(), atoms));
    Threshold.Sum sum = new Threshold.Sum();
    boolean whole = true;
    for (int i = 0; i < atoms.size(); i++) {
      Expr atom = atoms.get(i).expr();
      double weight = atoms.get(i).weight();
      if (!withActions.contains(atom)) {
        sum.add(Operator.product(weight, number(atom)));
        whole &= number(atom) % 1 == 0;
      } else if (!Double.isFinite(weight)) {
        throw notLinear();
      } else if (atom instanceof Expr.Read read
          && read.children().stream().noneMatch(withActions::contains)) {
        sum.add(firstRows[read.fluent().index()] + evaluator.index(read.children()), weight);
        whole &= !read.type().isReal();
      } else if (atom.type().isBool() && !(atom instanceof Expr.Read)) {
        sum.add(condition(atom), weight);
      } else if (atom instanceof Expr.If branch
          && !withActions.contains(branch.then())
          && !withActions.contains(branch.otherwise())
          && Double.isFinite(number(branch.then()) - number(branch.otherwise()))) {
        sum.add(weight * number(branch.otherwise()))
            .add(
                condition(branch.condition()),
                weight * (number(branch.then()) - number(branch.otherwise())));
        whole &= !branch.type().isReal();
      } else {
        Term piecewise = atoms.remove(i);
        return split(piecewise, atoms, low, high, splits + 1);
      }
      whole &= weight % 1 == 0;
    }
    mayRoundOtherwise |=
        !whole
            && (atoms.size() > 2 || atoms.stream().anyMatch(atom -> Math.abs(atom.weight()) != 1));
    return sum.within(low, high);
  }

  private Threshold split(Term term, List<Term> others, double low, double high, int splits) {
    if (splits > MOST_SPLITS) {
      throw notLinear();
    }
    BiFunction<Expr, Double, Threshold> with =
        (piece, factor) ->
            sum(
                ImmutableList.<Term>builder()
                    .addAll(others)
                    .add(new Term(piece, factor * term.weight()))
                    .build(),
                low,
                high,
                splits);
    if (term.expr() instanceof Expr.If branch) {
      return either(
          condition(branch.condition()),
          () -> with.apply(branch.then(), 1.0),
          () -> with.apply(branch.otherwise(), 1.0));
    }
    if (term.expr() instanceof Expr.Read read) {
      return byArgument(read, piece -> with.apply(piece, 1.0));
    }
    Apply apply = (Apply) term.expr();
    Operator operator = apply.operator();
    if (operator.isProduct()) {
      int gate = flag(apply.first()) != null ? 0 : 1;
      Expr flag = flag(apply.children().get(gate));
      if (flag == null) {
        throw notLinear();
      }
      return either(
          condition(flag),
          () -> with.apply(apply.children().get(1 - gate), 1.0),
          () -> sum(others, low, high, splits));
    }
    boolean absolute = operator == Operator.ABS_INT || operator == Operator.ABS_REAL;
    boolean greater = absolute || operator == Operator.MAX_INT || operator == Operator.MAX_REAL;
    if (low != BELOW
        || !(greater || operator == Operator.MIN_INT || operator == Operator.MIN_REAL)) {
      throw notLinear();
    }
    List<Threshold> pieces =
        List.of(
            with.apply(apply.first(), 1.0),
            absolute ? with.apply(apply.first(), -1.0) : with.apply(apply.second(), 1.0));
    // The greater of two is small enough if both are, and the lesser if either is.
    return greater == (term.weight() > 0) ? Threshold.all(pieces) : Threshold.any(pieces);
  }

  /** A fluent with an enum action as an argument has a case for each of that action's values. */
  private Threshold byArgument(Expr.Read read, Function<Expr, Threshold> with) {
    int position = Iterables.indexOf(read.children(), withActions::contains);
    Expr argument = read.children().get(position);
    if (read.fluent().kind() == Fluent.Kind.ACTION
        || argument.type().kind() != Type.Kind.ENUM
        || read.children().stream().filter(withActions::contains).count() > 1) {
      throw notLinear();
    }
    List<Threshold> cases = new ArrayList<>();
    for (int value = 0; value < argument.type().values().size(); value++) {
      List<Expr> arguments = new ArrayList<>(read.children());
      arguments.set(position, new Expr.Constant(argument.type(), value));
      cases.add(
          Threshold.any(
              List.of(
                  sum(List.of(new Term(argument, 1)), value, value, 0).negate(),
                  with.apply(read.with(arguments)))));
    }
    return Threshold.all(cases);
  }

  /** The boolean that a number was converted from, if it was. */
  private static @Nullable Expr flag(Expr expr) {
    return expr.type().isBool()
        ? expr
        : expr instanceof Apply cast
                && (cast.operator() == Operator.TO_INT || cast.operator() == Operator.TO_REAL)
            ? flag(cast.first())
            : null;
  }

  private void expand(Expr expr, double weight, List<Term> atoms) {
    if (weight == 0) {
      return;
    }
    if (withActions.contains(expr)
        && expr instanceof Expr.If branch
        && !withActions.contains(branch.condition())) {
      expand(
          evaluator.test(branch.condition()) ? branch.then() : branch.otherwise(), weight, atoms);
      return;
    }
    if (!withActions.contains(expr) || !(expr instanceof Apply apply)) {
      atoms.add(new Term(expr, weight));
      return;
    }
    Expr first = apply.first();
    Expr last = apply.children().get(apply.children().size() - 1);
    switch (apply.operator()) {
      case TO_INT, TO_REAL -> expand(first, weight, atoms);
      case NEGATE_INT, NEGATE_REAL -> expand(first, -weight, atoms);
      case ADD_INT, ADD_REAL, SUBTRACT_INT, SUBTRACT_REAL -> {
        expand(first, weight, atoms);
        expand(
            last,
            apply.operator() == Operator.ADD_INT || apply.operator() == Operator.ADD_REAL
                ? weight
                : -weight,
            atoms);
      }
      default -> {
        if (apply.operator().isProduct() && !withActions.contains(first)) {
          expand(last, weight * number(first), atoms);
        } else if ((apply.operator().isProduct() || apply.operator() == Operator.DIVIDE)
            && !withActions.contains(last)) {
          expand(
              first,
              apply.operator().isProduct() ? weight * number(last) : weight / number(last),
              atoms);
        } else {
          atoms.add(new Term(expr, weight));
        }
      }
    }
  }

  private double number(Expr expr) {
    return expr.type().decode(evaluator.evaluate(expr));
  }

  private static EvaluationFailure notLinear() {
    return new EvaluationFailure("not linear in the actions");
  }
}

package io.relata.compiler.shared;

import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Reduction;
import io.relata.compiler.shared.ir.Type;

/**
 * Turns a reward into the number of ground conditions on the state that must change for it to be
 * paid. Where the reward is all or nothing, that tells a search whether it is getting closer.
 */
final class GoalDistance {
  private static final Expr ZERO = Expr.Constant.of(Type.REAL, 0);
  private static final Expr ONE = Expr.Constant.of(Type.REAL, 1);

  private GoalDistance() {}

  /** Of an optimised reward, in which constants show their signs. */
  static Expr of(Expr reward) {
    return towards(reward, true);
  }

  /** The conditions that keep a number from being higher, or else lower. */
  private static Expr towards(Expr expr, boolean up) {
    if (expr.type().isBool()) {
      return unmet(expr, up);
    }
    if (expr instanceof Expr.Memo memo) {
      return towards(memo.body(), up);
    }
    if (expr instanceof Expr.Aggregate sum && sum.reduction() == Reduction.SUM) {
      return over(sum, Reduction.SUM, towards(sum.body(), up));
    }
    if (expr instanceof Expr.If choice) {
      return choice.then() instanceof Expr.Constant then
              && choice.otherwise() instanceof Expr.Constant otherwise
          ? unmet(choice.condition(), (then.number() > otherwise.number()) == up)
          : plus(towards(choice.then(), up), towards(choice.otherwise(), up));
    }
    return expr instanceof Expr.Apply apply ? through(apply, up) : ZERO;
  }

  private static Expr through(Expr.Apply apply, boolean up) {
    return switch (apply.operator()) {
      case TO_INT, TO_REAL -> towards(apply.first(), up);
      case NEGATE_INT, NEGATE_REAL -> towards(apply.first(), !up);
      case ADD_INT, ADD_REAL -> plus(towards(apply.first(), up), towards(apply.second(), up));
      case SUBTRACT_INT, SUBTRACT_REAL ->
          plus(towards(apply.first(), up), towards(apply.second(), !up));
      case MULTIPLY_INT, MULTIPLY_REAL ->
          plus(
              scaled(apply.first(), apply.second(), up), scaled(apply.second(), apply.first(), up));
      default -> ZERO;
    };
  }

  private static Expr scaled(Expr factor, Expr expr, boolean up) {
    return factor instanceof Expr.Constant constant
        ? towards(expr, (constant.number() > 0) == up)
        : ZERO;
  }

  /** Parts that must all change add up, and of alternatives the nearest counts. */
  private static Expr unmet(Expr condition, boolean wanted) {
    if (condition instanceof Expr.Memo memo) {
      return unmet(memo.body(), wanted);
    }
    if (condition instanceof Expr.Apply not && not.operator() == Operator.NOT) {
      return unmet(not.first(), !wanted);
    }
    if (condition instanceof Expr.Junction junction) {
      return junction.children().stream()
          .map(part -> unmet(part, wanted))
          .reduce(
              (one, other) ->
                  junction.all() == wanted
                      ? plus(one, other)
                      : Expr.Apply.of(Operator.MIN_REAL, one, other))
          .orElse(ZERO);
    }
    if (condition instanceof Expr.Aggregate quantifier) {
      boolean all = (quantifier.reduction() == Reduction.FORALL) == wanted;
      return over(
          quantifier, all ? Reduction.SUM : Reduction.MIN, unmet(quantifier.body(), wanted));
    }
    return condition.nodes().stream().allMatch(GoalDistance::isOfTheState)
        ? new Expr.If(unprimed(condition), wanted ? ZERO : ONE, wanted ? ONE : ZERO)
        : ZERO;
  }

  private static Expr over(Expr.Aggregate source, Reduction reduction, Expr body) {
    if (body.equals(ZERO)) {
      return ZERO;
    }
    Expr all = new Expr.Aggregate(reduction, source.variables(), body, source.support());
    // The least of no terms is infinite.
    return reduction == Reduction.SUM
        ? all
        : Expr.Apply.of(Operator.MIN_REAL, all, Expr.Constant.of(Type.REAL, 1e6));
  }

  private static Expr plus(Expr one, Expr other) {
    return one.equals(ZERO)
        ? other
        : other.equals(ZERO) ? one : Expr.Apply.of(Operator.ADD_REAL, one, other);
  }

  private static boolean isOfTheState(Expr node) {
    return !node.draws()
        && !(node instanceof Expr.Read read
            && read.fluent().kind() != Fluent.Kind.STATE
            && read.fluent().kind() != Fluent.Kind.CONSTANT);
  }

  private static Expr unprimed(Expr expr) {
    Expr inner = expr.map(GoalDistance::unprimed);
    return inner instanceof Expr.Read read
        ? new Expr.Read(read.fluent(), false, read.children())
        : inner instanceof Expr.Memo memo ? memo.body() : inner;
  }
}

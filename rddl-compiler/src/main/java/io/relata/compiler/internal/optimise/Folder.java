package io.relata.compiler.internal.optimise;

import io.relata.compiler.shared.ir.ConstantTable;
import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.EvaluationFailure;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Constant;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Folds constants. */
public final class Folder {
  private final Instance instance;

  public Folder(Instance instance) {
    this.instance = instance;
  }

  /** Folds a whole expression, in which some nodes are known to have certain values. */
  public Expr foldAll(Expr expr, Map<Expr, Constant> known) {
    Constant value = known.get(expr);
    return value != null ? value : fold(expr.map(child -> foldAll(child, known)));
  }

  /** Folds one node, whose children are folded already. */
  public Expr fold(Expr expr) {
    if (expr instanceof Expr.Apply apply) {
      return apply(apply);
    }
    if (expr instanceof Expr.Junction junction) {
      return junction(junction);
    }
    if (expr instanceof Expr.If branch) {
      return branch(branch);
    }
    if (expr instanceof Expr.Aggregate aggregate && aggregate.body() instanceof Constant term) {
      return repeated(aggregate, term);
    }
    if (expr instanceof Expr.Read read && read.fluent().kind() == Fluent.Kind.CONSTANT) {
      ConstantTable table = instance.constants(read.fluent());
      return table.exceptions().length == 0
          ? new Constant(read.type(), instance.initial(read.fluent()))
          : entry(read, table);
    }
    if (expr instanceof Expr.Lookup lookup) {
      return entry(lookup, lookup.table());
    }
    if (expr instanceof Expr.Draw draw
        && draw.distribution() == Distribution.BERNOULLI
        && draw.children().get(0) instanceof Constant p
        && (p.number() == 0 || p.number() == 1)) {
      return Constant.of(Type.BOOL, p.number());
    }
    return expr;
  }

  private Expr entry(Expr read, ConstantTable table) {
    long index = 0;
    for (Expr argument : read.children()) {
      if (!(argument instanceof Constant constant)) {
        return read;
      }
      index = index * instance.layout().size(argument.type()) + constant.bits();
    }
    return new Constant(read.type(), table.get(index));
  }

  private static Expr apply(Expr.Apply apply) {
    Operator operator = apply.operator();
    Expr last = apply.children().get(apply.children().size() - 1);
    if (apply.first() instanceof Constant first && last instanceof Constant second) {
      try {
        return new Constant(
            apply.type(), operator.function().applyAsLong(first.bits(), second.bits()));
      } catch (EvaluationFailure onlyAnErrorIfReached) {
        return apply;
      }
    }
    if (operator.isProduct() && (isZero(apply.first()) || isZero(last))) {
      return new Constant(apply.type(), 0);
    }
    if (operator == Operator.ADD_INT && (isZero(apply.first()) || isZero(last))) {
      return isZero(last) ? apply.first() : last;
    }
    if (operator == Operator.NOT
        && last instanceof Expr.Apply inner
        && inner.operator() == Operator.NOT) {
      return inner.first();
    }
    return apply;
  }

  private static boolean isZero(Expr expr) {
    return expr instanceof Constant constant && constant.number() == 0;
  }

  private static Expr junction(Expr.Junction junction) {
    Constant neutral = junction.all() ? Constant.TRUE : Constant.FALSE;
    List<Expr> open = new ArrayList<>();
    for (Expr operand : junction.children()) {
      if (!(operand instanceof Constant constant)) {
        open.add(operand);
      } else if (constant.bits() != neutral.bits()) {
        return constant;
      }
    }
    return open.isEmpty() ? neutral : open.size() == 1 ? open.get(0) : junction.with(open);
  }

  private static Expr branch(Expr.If branch) {
    if (branch.condition() instanceof Constant condition) {
      return condition.bits() != 0 ? branch.then() : branch.otherwise();
    }
    return branch.then() instanceof Constant then && then.equals(branch.otherwise())
        ? then
        : branch;
  }

  private Expr repeated(Expr.Aggregate aggregate, Constant term) {
    if (aggregate.support() != null) {
      return aggregate;
    }
    double count = instance.layout().bindings(aggregate.variables());
    Constant times = Constant.of(term.type(), count);
    boolean real = term.type().isReal();
    return switch (aggregate.reduction()) {
      case SUM ->
          apply(Expr.Apply.of(real ? Operator.MULTIPLY_REAL : Operator.MULTIPLY_INT, term, times));
      case PROD -> apply(Expr.Apply.of(real ? Operator.POW_REAL : Operator.POW_INT, term, times));
      case ARGMIN, ARGMAX -> new Constant(aggregate.type(), 0);
      default -> term;
    };
  }
}

package io.relata.compiler.internal.interpret;

import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Aggregate;
import io.relata.compiler.shared.ir.Expr.ArrayCall;
import io.relata.compiler.shared.ir.Expr.Variable;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Instance;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.ir.Reduction;
import io.relata.compiler.shared.ir.Support;
import io.relata.compiler.shared.ir.Type;
import io.relata.compiler.shared.step.DrawSource;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.step.Workspace;
import io.relata.compiler.shared.text.Limits;
import io.relata.compiler.shared.text.Position;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Walks expressions on one frame. This is the reference for what each node means. */
public final class Evaluator {
  private final Instance instance;
  private final Layout layout;
  private final Frame frame;
  private final @Nullable DrawSource source;
  private final int[] bindings = new int[Limits.VARIABLES];
  private @Nullable Position failedAt;

  public Evaluator(Instance instance, Frame frame) {
    this(instance, frame, null);
  }

  /** Without a source, draws come from the frame's sampler. */
  public Evaluator(Instance instance, Frame frame, @Nullable DrawSource source) {
    this.source = source;
    this.instance = instance;
    this.frame = frame;
    layout = instance.layout();
  }

  /** The live value of each variable, by slot. */
  public int[] bindings() {
    return bindings;
  }

  /** The innermost distribution or array function that the last failure came from, if any. */
  public @Nullable Position failedAt() {
    return failedAt;
  }

  public boolean test(Expr condition) {
    return evaluate(condition) != 0;
  }

  /** The value, held as the expression's type says. */
  public long evaluate(Expr expr) {
    if (expr instanceof Expr.Constant constant) {
      return constant.bits();
    }
    if (expr instanceof Variable variable) {
      return bindings[variable.slot()];
    }
    if (expr instanceof Expr.Read read) {
      return read.fluent().kind() == Fluent.Kind.CONSTANT
          ? instance.constants(read.fluent()).get(index(read.children()))
          : frame
              .cells()[layout.offset(read.fluent(), read.primed()) + (int) index(read.children())];
    }
    if (expr instanceof Expr.Apply apply) {
      long first = evaluate(apply.first());
      if (apply.operator().isProduct() && apply.type().decode(first) == 0) {
        return 0;
      }
      return apply
          .operator()
          .function()
          .applyAsLong(first, apply.children().size() > 1 ? evaluate(apply.second()) : 0);
    }
    if (expr instanceof Expr.Junction junction) {
      for (Expr operand : junction.children()) {
        if (test(operand) != junction.all()) {
          return junction.all() ? 0 : 1;
        }
      }
      return junction.all() ? 1 : 0;
    }
    if (expr instanceof Expr.If branch) {
      return evaluate(test(branch.condition()) ? branch.then() : branch.otherwise());
    }
    if (expr instanceof Aggregate aggregate) {
      return aggregate.reduction().picksBinding() ? best(aggregate) : reduce(aggregate);
    }
    if (expr instanceof Expr.Lookup lookup) {
      return lookup.table().get(index(lookup.children()));
    }
    if (expr instanceof Expr.Memo memo) {
      return remembered(memo);
    }
    return expr instanceof Expr.Draw draw ? draw(draw) : entry((ArrayCall) expr);
  }

  /** The ground index that some arguments spell, the last one fastest. */
  public long index(List<? extends Expr> arguments) {
    long index = 0;
    for (Expr argument : arguments) {
      index = index * layout.size(argument.type()) + evaluate(argument);
    }
    return index;
  }

  /** Visits the bindings of some variables in order, until the visitor returns false. */
  public boolean forEach(List<Variable> variables, BooleanSupplier visitor) {
    variables.forEach(variable -> bindings[variable.slot()] = 0);
    while (visitor.getAsBoolean()) {
      int last = variables.size() - 1;
      while (last >= 0
          && ++bindings[variables.get(last).slot()] == layout.size(variables.get(last).type())) {
        bindings[variables.get(last--).slot()] = 0;
      }
      if (last < 0) {
        return true;
      }
    }
    return false;
  }

  /** Visits the bindings that an aggregation runs over, until the visitor returns false. */
  public boolean forEach(Aggregate aggregate, BooleanSupplier visitor) {
    Support support = aggregate.support();
    if (support == null) {
      return forEach(aggregate.variables(), visitor);
    }
    int group = support.group(index(support.key()));
    for (int row = support.starts()[group]; row < support.starts()[group + 1]; row++) {
      for (int i = 0; i < aggregate.variables().size(); i++) {
        bindings[aggregate.variables().get(i).slot()] = support.column(i)[row];
      }
      if (!visitor.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  private long remembered(Expr.Memo memo) {
    long[] entries = frame.memo(memo.id(), (int) layout.bindings(memo.key()));
    int at = 2 * (int) index(memo.key());
    if (entries[at] != frame.epoch()) {
      entries[at + 1] = evaluate(memo.body());
      entries[at] = frame.epoch();
    }
    return entries[at + 1];
  }

  private long reduce(Aggregate aggregate) {
    Type type = aggregate.type();
    long neutral = aggregate.reduction().neutral(type).bits();
    Operator operator = aggregate.reduction().operator(type);
    long[] total = {neutral};
    forEach(
        aggregate,
        () -> {
          total[0] = operator.function().applyAsLong(total[0], evaluate(aggregate.body()));
          return !type.isBool() || total[0] == neutral;
        });
    return total[0];
  }

  private long best(Aggregate aggregate) {
    Variable variable = aggregate.variables().get(0);
    Type type = aggregate.body().type();
    long best = aggregate.reduction().neutral(type).bits();
    int winner = 0;
    for (int candidate = 0; candidate < layout.size(variable.type()); candidate++) {
      bindings[variable.slot()] = candidate;
      long value = evaluate(aggregate.body());
      boolean least = aggregate.reduction() == Reduction.ARGMIN;
      if (aggregate
              .reduction()
              .operator(type)
              .function()
              .applyAsLong(least ? value : best, least ? best : value)
          != 0) {
        best = value;
        winner = candidate;
      }
    }
    return winner;
  }

  private long draw(Expr.Draw draw) {
    double first = Type.REAL.decode(evaluate(draw.children().get(0)));
    double second =
        draw.children().size() > 1 ? Type.REAL.decode(evaluate(draw.children().get(1))) : 0;
    failedAt = draw.site().position();
    double value =
        source != null
            ? source.draw(draw.distribution(), key(draw.site()), first, second)
            : frame.sampler().draw(draw.distribution(), key(draw.site()), first, second);
    failedAt = null;
    return draw.type().encode(value);
  }

  private long entry(ArrayCall call) {
    Workspace workspace = frame.workspace(call);
    long key = key(call.site());
    if (!workspace.isCurrent(frame, key)) {
      // A matrix's axes are variables of the enclosing scope.
      int[] outer = bindings.clone();
      for (int i = 0; i < call.axes().size(); i++) {
        double[] input = workspace.input(i);
        Expr element = call.children().get(i);
        List<Variable> axes = call.axes().get(i);
        forEach(
            axes,
            () -> {
              input[(int) index(axes)] = Type.REAL.decode(evaluate(element));
              return true;
            });
      }
      System.arraycopy(outer, 0, bindings, 0, outer.length);
      failedAt = call.site().position();
      if (source != null && call.draws()) {
        return call.type().encode(source.draw(call.function(), key, workspace.input(0)));
      }
      workspace.compute(frame, key);
      failedAt = null;
    }
    return call.type().encode(workspace.entry((int) index(call.entry())));
  }

  private long key(Expr.Site site) {
    return frame.key(Frame.salt(site), index(site.key()));
  }
}

package io.relata.compiler.internal.compile;

import static org.objectweb.asm.Type.DOUBLE_TYPE;
import static org.objectweb.asm.Type.INT_TYPE;
import static org.objectweb.asm.Type.LONG_TYPE;
import static org.objectweb.asm.Type.getType;

import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Aggregate;
import io.relata.compiler.shared.ir.Reduction;
import io.relata.compiler.shared.ir.Support;
import io.relata.compiler.shared.step.Frame;
import io.relata.compiler.shared.step.Workspace;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.objectweb.asm.Label;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/** Writes the expressions that get a method of their own: aggregations, array calls and memos. */
final class Loops {
  private final Routine routine;
  private final GeneratorAdapter code;
  private final Values values;

  Loops(Routine routine) {
    this.routine = routine;
    code = routine.code();
    values = new Values(routine);
  }

  static boolean handles(Expr expr) {
    return expr instanceof Aggregate || expr instanceof Expr.ArrayCall || expr instanceof Expr.Memo;
  }

  void push(Expr expr) {
    if (expr instanceof Expr.Memo memo) {
      pushRemembered(memo);
    } else if (expr instanceof Expr.ArrayCall call) {
      pushEntry(call);
    } else if (((Aggregate) expr).reduction().picksBinding()) {
      pushBest((Aggregate) expr);
    } else if (expr.type().isBool()) {
      pushQuantified((Aggregate) expr);
    } else {
      pushReduced((Aggregate) expr);
    }
  }

  private void pushQuantified(Aggregate aggregate) {
    boolean decisive = aggregate.reduction() == Reduction.EXISTS;
    Label decided = code.newLabel();
    forEach(aggregate, () -> values.jump(aggregate.body(), decisive, decided));
    code.push(!decisive);
    code.returnValue();
    code.mark(decided);
    code.push(decisive);
  }

  private void pushReduced(Aggregate aggregate) {
    Type type = Routine.stackType(aggregate);
    values.push(aggregate.reduction().neutral(aggregate.type()));
    int total = routine.store(type);
    forEach(
        aggregate,
        () -> {
          values.operate(
              aggregate.reduction().operator(aggregate.type()),
              type,
              () -> code.loadLocal(total),
              () -> values.push(aggregate.body()));
          code.storeLocal(total);
        });
    code.loadLocal(total);
  }

  private void pushBest(Aggregate aggregate) {
    Type type = Routine.stackType(aggregate.body());
    boolean least = aggregate.reduction() == Reduction.ARGMIN;
    values.push(aggregate.reduction().neutral(aggregate.body().type()));
    int best = routine.store(type);
    code.push(0);
    int winner = routine.store(INT_TYPE);
    forEach(
        aggregate,
        () -> {
          Label worse = code.newLabel();
          values.push(aggregate.body());
          int value = routine.store(type);
          values.operate(
              aggregate.reduction().operator(aggregate.body().type()),
              type,
              () -> code.loadLocal(least ? value : best),
              () -> code.loadLocal(least ? best : value));
          code.ifZCmp(GeneratorAdapter.EQ, worse);
          code.loadLocal(value);
          code.storeLocal(best);
          values.push(aggregate.variables().get(0));
          code.storeLocal(winner);
          code.mark(worse);
        });
    code.loadLocal(winner);
  }

  private void forEach(Aggregate aggregate, Runnable body) {
    Support support = aggregate.support();
    if (support == null) {
      routine.forEach(aggregate.variables(), body);
      return;
    }
    if (support.isDense()) {
      values.pushIndex(support.key(), INT_TYPE);
    } else {
      routine.pushConstant(Support.class, support);
      values.pushIndex(support.key(), LONG_TYPE);
      routine.call(Support.class, "group");
    }
    int group = routine.store(INT_TYPE);
    pushElement(support.starts(), group);
    int row = routine.store(INT_TYPE);
    code.iinc(group, 1);
    pushElement(support.starts(), group);
    int end = routine.store(INT_TYPE);
    routine.count(
        row,
        () -> code.loadLocal(end),
        () -> {
          for (int i = 0; i < aggregate.variables().size(); i++) {
            pushElement(support.column(i), row);
            routine.bind(aggregate.variables().get(i));
          }
          body.run();
        });
  }

  private void pushElement(int[] array, int local) {
    routine.pushConstant(int[].class, array);
    code.loadLocal(local);
    code.arrayLoad(INT_TYPE);
  }

  private void pushRemembered(Expr.Memo memo) {
    Type type = Routine.stackType(memo);
    routine.pushFrame();
    code.push(memo.id());
    code.push((int) routine.instance().layout().bindings(memo.key()));
    routine.call(Frame.class, "memo");
    int entries = routine.store(getType(long[].class));
    IntConsumer pushPlace =
        part -> {
          code.loadLocal(entries);
          values.pushIndex(memo.key(), INT_TYPE);
          code.push(2);
          code.math(GeneratorAdapter.MUL, INT_TYPE);
          code.push(part);
          code.math(GeneratorAdapter.ADD, INT_TYPE);
        };
    Label current = code.newLabel();
    pushPlace.accept(0);
    code.arrayLoad(LONG_TYPE);
    pushEpoch();
    code.ifCmp(LONG_TYPE, GeneratorAdapter.EQ, current);
    pushPlace.accept(1);
    values.push(memo.body());
    routine.toBits(type);
    code.arrayStore(LONG_TYPE);
    pushPlace.accept(0);
    pushEpoch();
    code.arrayStore(LONG_TYPE);
    code.mark(current);
    pushPlace.accept(1);
    code.arrayLoad(LONG_TYPE);
    routine.fromBits(type);
  }

  private void pushEpoch() {
    routine.pushFrame();
    routine.call(Frame.class, "epoch");
  }

  private void pushEntry(Expr.ArrayCall call) {
    routine.pushFrame();
    routine.pushConstant(Expr.ArrayCall.class, call);
    routine.call(Frame.class, "workspace");
    int workspace = routine.store(getType(Workspace.class));
    Consumer<String> callWithKey =
        name -> {
          code.loadLocal(workspace);
          routine.pushFrame();
          values.pushKey(call.site());
          routine.call(Workspace.class, name);
        };
    Label current = code.newLabel();
    callWithKey.accept("isCurrent");
    code.ifZCmp(GeneratorAdapter.NE, current);
    for (int i = 0; i < call.children().size(); i++) {
      int input = i;
      routine.forEach(
          call.axes().get(input),
          () -> {
            code.loadLocal(workspace);
            code.push(input);
            routine.call(Workspace.class, "input");
            values.pushIndex(call.axes().get(input), INT_TYPE);
            values.push(call.children().get(input));
            code.arrayStore(DOUBLE_TYPE);
          });
    }
    callWithKey.accept("compute");
    code.mark(current);
    code.loadLocal(workspace);
    values.pushIndex(call.entry(), INT_TYPE);
    routine.call(Workspace.class, "entry");
    code.cast(DOUBLE_TYPE, Routine.stackType(call));
  }
}

package io.relata.compiler.internal.compile;

import static org.objectweb.asm.Type.DOUBLE_TYPE;
import static org.objectweb.asm.Type.INT_TYPE;
import static org.objectweb.asm.Type.LONG_TYPE;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.compiler.internal.sample.Sampler;
import io.relata.compiler.shared.ir.ConstantTable;
import io.relata.compiler.shared.ir.Distribution;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Expr.Apply;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.FreeVariables;
import io.relata.compiler.shared.ir.Layout;
import io.relata.compiler.shared.ir.Operator;
import io.relata.compiler.shared.step.Frame;
import java.util.List;
import java.util.function.LongBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;

/**
 * Writes the code of expressions without loops. Loops, and what would be too long, become calls.
 */
final class Values {
  // Keeps a method well below the 8,000 bytes above which HotSpot does not compile it.
  private static final int NODES_PER_METHOD = 160;
  private static final int WIDEST_JUNCTION = 16;
  private static final int CHEAP_DEPTH = 3;

  private final Routine routine;
  private final GeneratorAdapter code;
  private final Layout layout;
  private int nodes;

  Values(Routine routine) {
    this.routine = routine;
    code = routine.code();
    layout = routine.instance().layout();
  }

  /** Pushes an expression's value. */
  void push(Expr expr) {
    Type type = Routine.stackType(expr);
    if (expr instanceof Expr.Constant constant) {
      pushConstant(constant);
    } else if (expr instanceof Expr.Variable variable) {
      routine.pushVariable(variable);
    } else if (Loops.handles(expr)) {
      routine.callNew(type, FreeVariables.of(expr), callee -> new Loops(callee).push(expr));
    } else if (nodes > NODES_PER_METHOD) {
      routine.callNew(type, FreeVariables.of(expr), callee -> new Values(callee).push(expr));
    } else {
      nodes += Math.min(expr.children().size(), WIDEST_JUNCTION);
      pushInline(expr);
    }
  }

  private void pushConstant(Expr.Constant constant) {
    if (constant.type().isReal()) {
      code.push(constant.number());
    } else if (constant.type().isInt()) {
      code.push(constant.bits());
    } else {
      code.push((int) constant.bits());
    }
  }

  private void pushInline(Expr expr) {
    if (expr instanceof Expr.Read read && read.fluent().kind() == Fluent.Kind.CONSTANT) {
      pushEntry(routine.instance().constants(read.fluent()), read);
    } else if (expr instanceof Expr.Lookup lookup) {
      pushEntry(lookup.table(), lookup);
    } else if (expr instanceof Expr.Read read) {
      routine.pushCells();
      pushCell(read.fluent(), read.primed(), read.children());
      code.arrayLoad(LONG_TYPE);
      routine.fromBits(Routine.stackType(read));
    } else if (expr instanceof Expr.If branch) {
      choose(branch.condition(), () -> push(branch.then()), () -> push(branch.otherwise()));
    } else if (expr instanceof Expr.Draw draw) {
      pushDraw(draw);
    } else if (expr instanceof Expr.Junction junction && isCheap(junction, CHEAP_DEPTH)) {
      // Without branches, which random states would defeat.
      code.push(junction.all());
      for (Expr operand : junction.children()) {
        push(operand);
        code.math(junction.all() ? GeneratorAdapter.AND : GeneratorAdapter.OR, INT_TYPE);
      }
    } else if (expr instanceof Apply apply && !isComparison(apply)) {
      pushOperation(apply);
    } else {
      Label no = code.newLabel();
      jumpInline(expr, false, no);
      either(no, () -> code.push(1), () -> code.push(0));
    }
  }

  private void choose(Expr condition, Runnable then, Runnable otherwise) {
    Label no = code.newLabel();
    jump(condition, false, no);
    either(no, then, otherwise);
  }

  private void either(Label no, Runnable then, Runnable otherwise) {
    Label done = code.newLabel();
    then.run();
    code.goTo(done);
    code.mark(no);
    otherwise.run();
    code.mark(done);
  }

  /** Jumps if a condition has the given value. */
  void jump(Expr condition, boolean value, Label target) {
    boolean branches =
        condition instanceof Apply apply
            ? isComparison(apply)
            : condition instanceof Expr.Junction && !isCheap(condition, CHEAP_DEPTH);
    if (branches && nodes <= NODES_PER_METHOD) {
      nodes += Math.min(condition.children().size(), WIDEST_JUNCTION);
      jumpInline(condition, value, target);
    } else {
      push(condition);
      code.ifZCmp(value ? GeneratorAdapter.NE : GeneratorAdapter.EQ, target);
    }
  }

  private void jumpInline(Expr condition, boolean value, Label target) {
    if (condition instanceof Expr.Junction junction) {
      List<Expr> operands = junction.children();
      if (operands.size() > WIDEST_JUNCTION) {
        operands =
            Lists.partition(operands, operands.size() / WIDEST_JUNCTION + 1).stream()
                .map(junction::with)
                .toList();
      }
      Label decided = junction.all() == value ? code.newLabel() : target;
      operands.forEach(operand -> jump(operand, !junction.all(), decided));
      if (junction.all() == value) {
        code.goTo(target);
        code.mark(decided);
      }
      return;
    }
    Apply comparison = (Apply) condition;
    push(comparison.first());
    push(comparison.second());
    // NaN compares as greater, so that it fails all three tests.
    code.visitInsn(comparison.first().type().isReal() ? Opcodes.DCMPG : Opcodes.LCMP);
    code.ifZCmp(
        switch (comparison.operator()) {
          case EQUAL_INT, EQUAL_REAL -> value ? GeneratorAdapter.EQ : GeneratorAdapter.NE;
          case LESS_INT, LESS_REAL -> value ? GeneratorAdapter.LT : GeneratorAdapter.GE;
          default -> value ? GeneratorAdapter.LE : GeneratorAdapter.GT;
        },
        target);
  }

  private static boolean isComparison(Apply apply) {
    return apply.type().isBool() && apply.operator() != Operator.NOT;
  }

  /** Whether evaluating it cannot fail, and costs less than a wrongly predicted branch. */
  private static boolean isCheap(Expr expr, int depth) {
    if (expr instanceof Expr.Read || expr instanceof Expr.Lookup || expr instanceof Expr.Leaf) {
      return expr.children().stream().allMatch(Expr.Leaf.class::isInstance);
    }
    boolean light =
        expr instanceof Expr.Junction
            || (expr instanceof Apply apply && apply.operator().compareTo(Operator.TO_REAL) <= 0);
    return light
        && depth > 0
        && expr.children().size() <= 4
        && expr.children().stream().allMatch(child -> isCheap(child, depth - 1));
  }

  private void pushOperation(Apply apply) {
    Type type = Routine.stackType(apply);
    switch (apply.operator()) {
      case NOT -> {
        push(apply.first());
        code.not();
      }
      case TO_INT, TO_REAL -> {
        push(apply.first());
        code.cast(Routine.stackType(apply.first()), type);
      }
      case MULTIPLY_INT, MULTIPLY_REAL -> pushProduct(apply, type);
      default ->
          operate(
              apply.operator(),
              Routine.stackType(apply.first()),
              () -> push(apply.first()),
              apply.children().size() > 1 ? () -> push(apply.second()) : null);
    }
  }

  private void pushProduct(Apply product, Type type) {
    Label done = code.newLabel();
    push(product.first());
    if (!isCheap(product.second(), CHEAP_DEPTH + 1)) {
      Label needed = code.newLabel();
      code.dup2();
      push(new Expr.Constant(product.type(), 0));
      code.ifCmp(type, GeneratorAdapter.NE, needed);
      code.pop2();
      push(new Expr.Constant(product.type(), 0));
      code.goTo(done);
      code.mark(needed);
    }
    operate(product.operator(), type, () -> {}, () -> push(product.second()));
    code.mark(done);
  }

  /** Applies an operator to what {@code first} and {@code second} push. */
  void operate(Operator operator, Type operands, Runnable first, @Nullable Runnable second) {
    int instruction =
        switch (operator) {
          case ADD_REAL -> GeneratorAdapter.ADD;
          case SUBTRACT_REAL -> GeneratorAdapter.SUB;
          case DIVIDE -> GeneratorAdapter.DIV;
          case NEGATE_REAL -> GeneratorAdapter.NEG;
          default -> Opcodes.NOP;
        };
    String method =
        switch (operator) {
          case ADD_INT -> "add";
          case SUBTRACT_INT -> "subtract";
          case MULTIPLY_INT -> "multiply";
          case MULTIPLY_REAL -> "product";
          default -> null;
        };
    if (instruction != Opcodes.NOP || method != null) {
      first.run();
      if (second != null) {
        second.run();
      }
      if (method != null) {
        routine.call(Operator.class, method);
      } else {
        code.math(instruction, operands);
      }
      return;
    }
    // The function is a constant, so the JIT inlines it.
    routine.pushConstant(LongBinaryOperator.class, operator.function());
    first.run();
    routine.toBits(operands);
    if (second == null) {
      code.push(0L);
    } else {
      second.run();
      routine.toBits(operands);
    }
    routine.call(LongBinaryOperator.class, "applyAsLong");
    routine.fromBits(Routine.stackType(new Expr.Constant(operator.result(), 0)));
  }

  private void pushEntry(ConstantTable table, Expr read) {
    long[] dense = table.dense();
    if (dense != null) {
      routine.pushConstant(long[].class, dense);
      pushIndex(read.children(), INT_TYPE);
      code.arrayLoad(LONG_TYPE);
    } else {
      routine.pushConstant(ConstantTable.class, table);
      pushIndex(read.children(), LONG_TYPE);
      routine.call(ConstantTable.class, "get");
    }
    routine.fromBits(Routine.stackType(read));
  }

  private void pushDraw(Expr.Draw draw) {
    nodes += 2 + draw.site().key().size();
    if (draw.distribution() == Distribution.BERNOULLI) {
      pushKey(draw.site());
      push(draw.children().get(0));
      routine.call(Sampler.class, "bernoulli");
      return;
    }
    routine.pushFrame();
    routine.call(Frame.class, "sampler");
    routine.pushConstant(Distribution.class, draw.distribution());
    pushKey(draw.site());
    draw.children().forEach(this::push);
    if (draw.children().size() == 1) {
      code.push(0.0);
    }
    routine.call(Sampler.class, "draw");
    code.cast(DOUBLE_TYPE, Routine.stackType(draw));
  }

  void pushKey(Expr.Site site) {
    routine.pushFrame();
    code.push(Frame.salt(site));
    pushIndex(site.key(), LONG_TYPE);
    routine.call(Frame.class, "key");
  }

  /** Pushes the position of a ground fluent among the cells. */
  void pushCell(Fluent fluent, boolean primed, List<? extends Expr> arguments) {
    pushIndex(arguments, INT_TYPE);
    code.push(layout.offset(fluent, primed));
    code.math(GeneratorAdapter.ADD, INT_TYPE);
  }

  /** Pushes the ground index that some arguments spell, as an int or a long. */
  void pushIndex(List<? extends Expr> arguments, Type type) {
    push(arguments.isEmpty() ? Expr.Constant.FALSE : arguments.get(0));
    code.cast(INT_TYPE, type);
    for (Expr argument : Iterables.skip(arguments, 1)) {
      code.push(layout.size(argument.type()));
      code.cast(INT_TYPE, type);
      code.math(GeneratorAdapter.MUL, type);
      push(argument);
      code.cast(INT_TYPE, type);
      code.math(GeneratorAdapter.ADD, type);
    }
  }
}

package io.relata.compiler.internal.derive;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reverse mode: adds the nodes of a derivative to the tape that it is a derivative of. */
final class Adjoints {
  private final Tape tape;
  private final @Nullable Relaxation softener;
  private final int[] adjoints;

  /** With a softener, jumps count as gradients. The values that they are taken at stay exact. */
  Adjoints(Tape tape, @Nullable Relaxation softener) {
    this.tape = tape;
    this.softener = softener;
    adjoints = new int[tape.size()];
  }

  /** Adds to the gradient by a node, before the sweep has passed it. */
  void add(int node, int gradient) {
    if (tape.isLive(node, softener != null)) {
      adjoints[node] = tape.apply(Op.ADD, adjoints[node], gradient);
    }
  }

  void sweep() {
    for (int node = adjoints.length - 1; node >= 0; node--) {
      if (adjoints[node] != Tape.ZERO) {
        pass(node, adjoints[node]);
      }
    }
  }

  /** After the sweep: the gradients by a port's entries, for another port. Each is finite. */
  List<Kernel.Output> outputs(Port input, Port output, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> new Kernel.Output(output, i, tape.apply(Op.FINITE, adjoints[tape.load(input, i)])))
        .toList();
  }

  private void pass(int index, int gradient) {
    Tape.Node node = tape.node(index);
    int a = node.a();
    int b = node.b();
    switch (node.op()) {
      case LOAD -> {}
      case LIKE -> add(b, gradient);
      case DIFFERENTIABLE -> {
        add(a, gradient);
        add(b, times(gradient, node.c()));
      }
      case SELECT -> {
        split(a, b, node.c(), gradient);
        if (softener != null) {
          add(a, times(gradient, softener.jump(b, node.c())));
        }
      }
      case MIN, MAX -> split(takesFirst(node), a, b, gradient);
      case LESS, AT_MOST, EQUAL -> {
        int byMargin =
            times(tape.apply(Op.FINITE, gradient), requireNonNull(softener).gradient(index));
        add(a, negated(byMargin));
        add(b, byMargin);
      }
      default -> {
        add(a, times(gradient, byFirst(index)));
        if (b != Tape.NONE && tape.isLive(b, softener != null)) {
          add(b, times(gradient, bySecond(index)));
        }
      }
    }
  }

  private void split(int condition, int then, int otherwise, int gradient) {
    add(then, tape.select(condition, gradient, Tape.ZERO));
    add(otherwise, tape.select(condition, Tape.ZERO, gradient));
  }

  /** A tie goes to the operand that can move, or a value at its limit could never leave it. */
  private int takesFirst(Tape.Node node) {
    Op comparison = tape.isLive(node.a(), softener != null) ? Op.AT_MOST : Op.LESS;
    return node.op() == Op.MIN
        ? tape.apply(comparison, node.a(), node.b())
        : tape.apply(comparison, node.b(), node.a());
  }

  private int byFirst(int index) {
    Tape.Node node = tape.node(index);
    int a = node.a();
    int b = node.b();
    return switch (node.op()) {
      case ADD, SUBTRACT, FMOD -> Tape.ONE;
      case NEGATE, NOT -> tape.constant(-1);
      case TIMES -> b;
      // Soft, or two conditions that are both false would hide each other.
      case AND -> requireNonNull(softener).value(b);
      case DIVIDE -> over(b);
      case ABS -> tape.apply(Op.SIGNUM, a);
      case POW -> times(b, tape.apply(Op.POW, a, tape.apply(Op.SUBTRACT, b, Tape.ONE)));
      case HYPOT -> times(a, over(index));
      case EXP -> index;
      case LOG -> over(a);
      case SQRT -> tape.apply(Op.DIVIDE, tape.constant(0.5), index);
      case COS -> negated(tape.apply(Op.SIN, a));
      case SIN -> tape.apply(Op.COS, a);
      case TAN -> onePlusSquare(Op.ADD, index);
      case ACOS -> negated(over(tape.apply(Op.SQRT, onePlusSquare(Op.SUBTRACT, a))));
      case ASIN -> over(tape.apply(Op.SQRT, onePlusSquare(Op.SUBTRACT, a)));
      case ATAN -> over(onePlusSquare(Op.ADD, a));
      case COSH -> tape.apply(Op.SINH, a);
      case SINH -> tape.apply(Op.COSH, a);
      case TANH -> onePlusSquare(Op.SUBTRACT, index);
      default -> Tape.ZERO;
    };
  }

  private int bySecond(int index) {
    Tape.Node node = tape.node(index);
    int a = node.a();
    int b = node.b();
    return switch (node.op()) {
      case ADD -> Tape.ONE;
      case SUBTRACT -> tape.constant(-1);
      case TIMES -> a;
      case AND -> requireNonNull(softener).value(a);
      case DIVIDE -> negated(times(index, over(b)));
      case FMOD -> negated(tape.apply(Op.FLOOR, tape.apply(Op.DIVIDE, a, b)));
      case POW -> times(index, tape.apply(Op.LOG, a));
      case HYPOT -> times(b, over(index));
      default -> Tape.ZERO;
    };
  }

  private int times(int a, int b) {
    return tape.apply(Op.TIMES, a, b);
  }

  private int negated(int a) {
    return tape.apply(Op.NEGATE, a);
  }

  private int over(int a) {
    return tape.apply(Op.DIVIDE, Tape.ONE, a);
  }

  private int onePlusSquare(Op sign, int a) {
    return tape.apply(sign, Tape.ONE, times(a, a));
  }
}

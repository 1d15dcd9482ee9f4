package io.relata.compiler.internal.derive;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * Gives a tape's conditions values between 0 and 1. A comparison goes by its margin over that
 * margin's usual size, so that it feels the same in any units.
 */
final class Relaxation {
  private final Tape tape;
  private final IntToDoubleFunction scales;
  private final Map<Integer, Integer> softened = new HashMap<>();

  /** The scales are those of the comparisons' margins, by node. */
  Relaxation(Tape tape, IntToDoubleFunction scales) {
    this.tape = tape;
    this.scales = scales;
  }

  /** By how much a comparison's second operand is the greater. */
  static int margin(Tape tape, int comparison) {
    return tape.apply(Op.SUBTRACT, tape.node(comparison).b(), tape.node(comparison).a());
  }

  /** A node's value with soft conditions. What a comparison compares stays exact. */
  int value(int index) {
    Integer known = softened.get(index);
    int soft = known != null ? known : tape.isLive(index, true) ? soften(index) : index;
    softened.put(index, soft);
    return soft;
  }

  private int soften(int index) {
    Tape.Node node = tape.node(index);
    return switch (node.op()) {
      case EQUAL -> tail(index);
      // 1/2 + z / (2 + 2|z|), whose long tails never lose a far threshold.
      case LESS, AT_MOST ->
          tape.apply(
              Op.TIMES,
              tape.constant(0.5),
              tape.apply(Op.ADD, Tape.ONE, tape.apply(Op.TIMES, standard(index), tail(index))));
      case LIKE -> value(node.b());
      case NOT, NEGATE -> tape.apply(node.op(), value(node.a()));
      // A condition that is false may stand before a NaN.
      case TIMES -> tape.apply(Op.FINITE, tape.apply(Op.TIMES, value(node.a()), value(node.b())));
      case AND, ADD, SUBTRACT, MIN, MAX -> tape.apply(node.op(), value(node.a()), value(node.b()));
      case DIVIDE -> tape.apply(Op.DIVIDE, value(node.a()), node.b());
      case SELECT -> blend(node);
      default -> index;
    };
  }

  private int blend(Tape.Node select) {
    int then = value(select.b());
    int otherwise = value(select.c());
    int doubt = tape.apply(Op.SUBTRACT, value(select.a()), select.a());
    int taken = tape.select(select.a(), then, otherwise);
    return tape.isLive(select.a(), true)
        ? tape.apply(Op.ADD, taken, tape.apply(Op.TIMES, doubt, jump(then, otherwise)))
        : taken;
  }

  /** What it changes to take one branch for another, or 0 if either is not finite. */
  int jump(int then, int otherwise) {
    return tape.apply(Op.FINITE, tape.apply(Op.SUBTRACT, then, otherwise));
  }

  /** The derivative of a comparison's soft value by its margin. */
  int gradient(int comparison) {
    int tail = tail(comparison);
    int height =
        tape.node(comparison).op() == Op.EQUAL
            ? tape.apply(Op.NEGATE, tape.apply(Op.SIGNUM, standard(comparison)))
            : tape.constant(0.5);
    return tape.apply(
        Op.TIMES,
        tape.apply(Op.TIMES, height, sharpness(comparison)),
        tape.apply(Op.TIMES, tail, tail));
  }

  private int sharpness(int comparison) {
    return tape.apply(
        Op.TIMES,
        tape.load(Port.NUMBERS, Port.SHARPNESS),
        tape.constant(1 / scales.applyAsDouble(comparison)));
  }

  private int standard(int comparison) {
    return tape.apply(
        Op.FINITE, tape.apply(Op.TIMES, margin(tape, comparison), sharpness(comparison)));
  }

  private int tail(int comparison) {
    return tape.apply(
        Op.DIVIDE,
        Tape.ONE,
        tape.apply(Op.ADD, Tape.ONE, tape.apply(Op.ABS, standard(comparison))));
  }
}

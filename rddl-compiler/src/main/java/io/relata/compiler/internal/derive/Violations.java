package io.relata.compiler.internal.derive;

import java.util.HashMap;
import java.util.Map;

/** Measures how far an action is from meeting the preconditions, in a way that has a derivative. */
final class Violations {
  // Relative. A repair aims this far inside a bound, and may miss an equation by as much.
  private static final double SLACK = 1e-10;

  private final Tape tape;
  private final ActionBox box;
  private final Map<Integer, Integer> gaps = new HashMap<>();
  private int total = Tape.ZERO;

  Violations(Tape tape, ActionBox box) {
    this.tape = tape;
    this.box = box;
  }

  /** The sum of the conjuncts' squared gaps: the constant 0 if the box says it all. */
  int total() {
    return total;
  }

  void require(int condition) {
    Tape.Node node = tape.node(condition);
    if (node.op() == Op.AND) {
      require(node.a());
      require(node.b());
    } else if (!isBound(node)) {
      int gap = gap(condition, true);
      total = tape.apply(Op.ADD, total, tape.apply(Op.TIMES, gap, gap));
    }
  }

  private boolean isBound(Tape.Node node) {
    if (node.op() != Op.LESS && node.op() != Op.AT_MOST) {
      return false;
    }
    return node.op().of(extreme(node.a(), box.greatest()), extreme(node.b(), box.least())) != 0;
  }

  private double extreme(int index, double[] bounds) {
    Tape.Node node = tape.node(index);
    return node.op() == Op.CONSTANT
        ? node.number()
        : node.port() == Port.ACTION ? bounds[(int) node.number()] : Double.NaN;
  }

  /** 0 if a condition has the wanted value, and else above 0. */
  private int gap(int condition, boolean wanted) {
    int key = wanted ? condition : ~condition;
    Integer known = gaps.get(key);
    int gap = known != null ? known : measure(condition, wanted);
    gaps.put(key, gap);
    return gap;
  }

  private int measure(int condition, boolean wanted) {
    Tape.Node node = tape.node(condition);
    if (node.op() == Op.NOT) {
      return gap(node.a(), !wanted);
    }
    if (node.op() == Op.AND) {
      int first = gap(node.a(), wanted);
      int second = gap(node.b(), wanted);
      // Of two ways out, that which moving a number can open.
      return wanted
          ? tape.apply(Op.ADD, first, second)
          : tape.isLive(first, false) == tape.isLive(second, false)
              ? tape.apply(Op.MIN, first, second)
              : tape.apply(Op.TIMES, first, second);
    }
    int broken = wanted ? tape.apply(Op.NOT, condition) : condition;
    if (!node.op().compares() || (node.op() == Op.EQUAL && !wanted)) {
      return broken;
    }
    int distance = tape.apply(Op.ABS, Relaxation.margin(tape, condition));
    int slack =
        tape.apply(
            Op.HELD,
            tape.apply(
                Op.TIMES,
                tape.constant(SLACK),
                tape.apply(Op.ADD, Tape.ONE, tape.apply(Op.ABS, node.b()))));
    return node.op() == Op.EQUAL
        ? tape.select(tape.apply(Op.AT_MOST, distance, slack), Tape.ZERO, distance)
        : tape.select(broken, tape.apply(Op.ADD, distance, slack), Tape.ZERO);
  }
}

package io.relata.wrappers.internal.formulas;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.wrappers.shared.Operation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Ground formulas, as numbered operations on a {@link Frame}'s cells. Constants are folded and
 * equal operations shared, so what an action leaves as it is cancels out of a difference. An
 * operand comes before its readers, and {@code ~cell} stands for a cell.
 */
final class Tape {
  private static final Operation[] OPERATIONS = Operation.values();
  private static final int WIDTH = 3;

  // For each entry: its operation's ordinal, and its two operands.
  private final int[] code;
  // NaN for all but the constants.
  private final double[] constants;

  private Tape(Builder builder) {
    code = Arrays.copyOf(builder.code, WIDTH * builder.size);
    constants = Arrays.copyOf(builder.constants, builder.size);
  }

  /** One evaluation. An entry is worked out when it is first needed, which is often never. */
  final class Run {
    private final double[] cells;
    private final double[] values = constants.clone();

    Run(double[] cells) {
      this.cells = cells;
    }

    double value(int entry) {
      double value = entry < 0 ? cells[~entry] : values[entry];
      return entry >= 0 && Double.isNaN(value) ? evaluate(entry) : value;
    }

    private double evaluate(int entry) {
      Operation operation = OPERATIONS[code[WIDTH * entry]];
      double a = value(code[WIDTH * entry + 1]);
      values[entry] =
          operation.isSettledBy(a) ? a : operation.apply(a, value(code[WIDTH * entry + 2]));
      return values[entry];
    }
  }

  /** Reverse-mode differentiation of a run, from the end of the tape to its start. */
  final class Sweep {
    private final Run run;
    private final double[] byCell;
    private final double[] byEntry = new double[constants.length];

    Sweep(double[] cells) {
      run = new Run(cells);
      byCell = new double[cells.length];
    }

    /** A gradient that is not finite comes from a kink, such as a distance of 0. */
    void add(int entry, double gradient) {
      if (Double.isFinite(gradient)) {
        (entry < 0 ? byCell : byEntry)[entry < 0 ? ~entry : entry] += gradient;
      }
    }

    /** Passes the gradients of these entries on to their operands. */
    void through(int from, int to) {
      for (int entry = to - 1; entry >= from; entry--) {
        if (byEntry[entry] != 0 && Double.isNaN(constants[entry])) {
          Operation operation = OPERATIONS[code[WIDTH * entry]];
          int first = code[WIDTH * entry + 1];
          int second = code[WIDTH * entry + 2];
          double a = run.value(first);
          double b = run.value(second);
          add(first, byEntry[entry] * operation.byFirst(a, b));
          add(second, byEntry[entry] * operation.bySecond(a, b));
        }
      }
    }

    double byCell(int cell) {
      return byCell[cell];
    }
  }

  /** Says that grounding has taken too long. */
  static final class TooLongException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  /** Adds entries, and gives their numbers. */
  static final class Builder {
    private final Map<Double, Integer> byConstant = new HashMap<>();
    private final Map<Step, Integer> byStep = new HashMap<>();
    private int[] code = new int[0];
    private double[] constants = new double[0];
    private int size;
    private int callsLeft;

    /** By a frame's cell: the entry of a result that is remembered there. */
    final Map<Integer, Integer> remembered = new HashMap<>();

    private record Step(Operation operation, int first, int second) {}

    Builder(int mostCalls) {
      callsLeft = mostCalls;
    }

    int size() {
      return size;
    }

    /** NaN unless the entry is a constant. */
    double known(int entry) {
      return entry < 0 ? Double.NaN : constants[entry];
    }

    int constant(double value) {
      count();
      // NaN marks what is not worked out yet, so it is kept as 0 / 0.
      return Double.isNaN(value)
          ? step(Operation.RATIO, constant(0), constant(0))
          : byConstant.computeIfAbsent(value, key -> append(value, 0, 0, 0));
    }

    int apply(Operation operation, int first, int second) {
      count();
      double a = known(first);
      double b = known(second);
      if (!Double.isNaN(a) && !Double.isNaN(b)) {
        return constant(operation.apply(a, b));
      }
      if (operation.isSettledBy(a)
          || b == operation.neutral()
          || (operation == Operation.DIFFERENCE && b == 0)) {
        return first;
      }
      if (operation.isSettledBy(b) || a == operation.neutral()) {
        return second;
      }
      return operation == Operation.DIFFERENCE && first == second
          ? constant(0)
          : step(operation, first, second);
    }

    /** Joins the terms in halves, so that many make no deep recursion. */
    int fold(Operation operation, int[] terms, int from, int to) {
      if (to - from <= 1) {
        return from == to ? constant(operation.neutral()) : terms[from];
      }
      int half = (from + to) >>> 1;
      return apply(operation, fold(operation, terms, from, half), fold(operation, terms, half, to));
    }

    private int step(Operation operation, int first, int second) {
      return byStep.computeIfAbsent(
          new Step(operation, first, second),
          key -> append(Double.NaN, operation.ordinal(), first, second));
    }

    private int append(double constant, int operation, int first, int second) {
      constants = Doubles.ensureCapacity(constants, size + 1, size);
      code = Ints.ensureCapacity(code, WIDTH * (size + 1), WIDTH * size);
      constants[size] = constant;
      code[WIDTH * size] = operation;
      code[WIDTH * size + 1] = first;
      code[WIDTH * size + 2] = second;
      return size++;
    }

    private void count() {
      if (--callsLeft < 0) {
        throw new TooLongException();
      }
    }

    Tape build() {
      return new Tape(this);
    }
  }
}

package io.relata.wrappers.internal.formulas;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.wrappers.shared.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Ground formulas, as numbered operations on a {@link Frame}'s cells. Constants are folded and
 * equal operations shared, so what an action leaves as it is cancels out of a difference. An
 * operand comes before its readers, and {@code ~cell} stands for a cell.
 */
final class Tape {
  private final Operation[] operations;
  // Two for each entry.
  private final int[] operands;
  // NaN for all but the constants.
  private final double[] constants;

  private Tape(Builder builder) {
    operations = builder.operations.toArray(Operation[]::new);
    operands = Arrays.copyOf(builder.operands, 2 * builder.size());
    constants = Arrays.copyOf(builder.constants, builder.size());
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
      Operation operation = operations[entry];
      double a = value(operands[2 * entry]);
      values[entry] =
          operation.isSettledBy(a) ? a : operation.apply(a, value(operands[2 * entry + 1]));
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
          Operation operation = operations[entry];
          int first = operands[2 * entry];
          int second = operands[2 * entry + 1];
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
    private final List<Operation> operations = new ArrayList<>();
    private int[] operands = new int[0];
    private double[] constants = new double[0];
    private int callsLeft;

    /** By a frame's cell: the entry of a result that is remembered there. */
    final Map<Integer, Integer> remembered = new HashMap<>();

    private record Step(Operation operation, int first, int second) {}

    Builder(int mostCalls) {
      callsLeft = mostCalls;
    }

    int size() {
      return operations.size();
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
          : byConstant.computeIfAbsent(value, key -> append(value, Operation.SUM, 0, 0));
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
          new Step(operation, first, second), key -> append(Double.NaN, operation, first, second));
    }

    private int append(double constant, Operation operation, int first, int second) {
      int size = size();
      constants = Doubles.ensureCapacity(constants, size + 1, size);
      operands = Ints.ensureCapacity(operands, 2 * (size + 1), 2 * size);
      constants[size] = constant;
      operations.add(operation);
      operands[2 * size] = first;
      operands[2 * size + 1] = second;
      return size;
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

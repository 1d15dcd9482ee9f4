package io.relata.wrappers.internal.formulas;

import io.relata.wrappers.shared.Operation;
import java.util.function.Function;

/** An expression in one instance, ready to run. */
// The records are never compared.
@SuppressWarnings("ArrayRecordComponent")
interface Node {
  double value(Frame frame);

  /** The chain rule: from the gradient by this node, adds those by the frame's cells. */
  default void carryBack(Frame frame, double gradient, double[] byCell) {}

  /** Numbers some arguments, the last running fastest. A slot of -1 stands for a node's value. */
  record Index(int[] slots, Node[] others, int[] sizes) {
    long of(Frame frame) {
      long index = 0;
      for (int i = 0; i < slots.length; i++) {
        index =
            index * sizes[i]
                + (slots[i] >= 0 ? frame.objects[slots[i]] : (int) others[i].value(frame));
      }
      return index;
    }
  }

  record Constant(double number) implements Node {
    @Override
    public double value(Frame frame) {
      return number;
    }
  }

  record ConstantFact(Index index, Keys keys, double[] values) implements Node {
    @Override
    public double value(Frame frame) {
      int rank = keys.rank(index.of(frame));
      return rank < 0 ? 0 : values[rank];
    }
  }

  record ChangingFact(Index index, int firstCell) implements Node {
    @Override
    public double value(Frame frame) {
      return frame.cells[firstCell + (int) index.of(frame)];
    }

    @Override
    public void carryBack(Frame frame, double gradient, double[] byCell) {
      byCell[firstCell + (int) index.of(frame)] += gradient;
    }
  }

  record Memo(Index index, int firstCell, Node inner) implements Node {
    @Override
    public double value(Frame frame) {
      int cell = firstCell + (int) index.of(frame);
      if (!frame.known[cell]) {
        frame.cells[cell] = inner.value(frame);
        frame.known[cell] = true;
      }
      return frame.cells[cell];
    }

    @Override
    public void carryBack(Frame frame, double gradient, double[] byCell) {
      inner.carryBack(frame, gradient, byCell);
    }
  }

  record Binary(Operation operation, Node first, Node second) implements Node {
    @Override
    public double value(Frame frame) {
      double a = first.value(frame);
      return operation.isSettledBy(a) ? a : operation.apply(a, second.value(frame));
    }

    @Override
    public void carryBack(Frame frame, double gradient, double[] byCell) {
      double a = first.value(frame);
      double b = second.value(frame);
      pass(first, frame, gradient * operation.byFirst(a, b), byCell);
      pass(second, frame, gradient * operation.bySecond(a, b), byCell);
    }
  }

  record If(Node condition, Node then, Node otherwise) implements Node {
    @Override
    public double value(Frame frame) {
      double chance = condition.value(frame);
      return (chance == 0 ? 0 : chance * then.value(frame))
          + (chance == 1 ? 0 : (1 - chance) * otherwise.value(frame));
    }

    @Override
    public void carryBack(Frame frame, double gradient, double[] byCell) {
      double chance = condition.value(frame);
      pass(condition, frame, gradient * (then.value(frame) - otherwise.value(frame)), byCell);
      pass(then, frame, gradient * chance, byCell);
      pass(otherwise, frame, gradient * (1 - chance), byCell);
    }
  }

  /** The objects that a variable runs over. */
  record Loop(int slot, Function<Frame, int[]> objects) {}

  record Fold(Operation operation, Loop loop, Node term) implements Node {
    @Override
    public double value(Frame frame) {
      double result = operation.neutral();
      for (int object : loop.objects().apply(frame)) {
        frame.objects[loop.slot()] = object;
        result = operation.apply(result, term.value(frame));
        if (operation.isSettledBy(result)) {
          break;
        }
      }
      return result;
    }

    @Override
    public void carryBack(Frame frame, double gradient, double[] byCell) {
      int[] objects = loop.objects().apply(frame);
      double[] terms = new double[objects.length];
      double[] before = new double[objects.length + 1];
      before[0] = operation.neutral();
      for (int i = 0; i < objects.length; i++) {
        frame.objects[loop.slot()] = objects[i];
        terms[i] = term.value(frame);
        before[i + 1] = operation.apply(before[i], terms[i]);
      }
      double rest = gradient;
      for (int i = objects.length - 1; i >= 0; i--) {
        frame.objects[loop.slot()] = objects[i];
        pass(term, frame, rest * operation.bySecond(before[i], terms[i]), byCell);
        rest *= operation.byFirst(before[i], terms[i]);
      }
    }
  }

  /** A gradient that is not finite comes from a kink, such as a distance of 0. */
  static void pass(Node node, Frame frame, double gradient, double[] byCell) {
    if (gradient != 0 && Double.isFinite(gradient)) {
      node.carryBack(frame, gradient, byCell);
    }
  }
}

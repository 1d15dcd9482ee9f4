package io.relata.wrappers.internal.formulas;

import io.relata.wrappers.shared.Operation;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;

/** An expression in one instance, ready to run. */
// The records are never compared.
@SuppressWarnings("ArrayRecordComponent")
interface Node {
  double value(Frame frame);

  /** The entry of a tape that has this value, for the frame's objects and any cells. */
  int ground(Frame frame, Tape.Builder tape);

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

    /** Grounds a fact. Where the state names an argument, that selects among all objects. */
    int select(int position, long index, Frame frame, Tape.Builder tape, LongToIntFunction fact) {
      if (position == slots.length) {
        return fact.applyAsInt(index);
      }
      long first = index * sizes[position];
      int argument = others[position].ground(frame, tape);
      if (!Double.isNaN(tape.known(argument))) {
        return select(position + 1, first + (int) tape.known(argument), frame, tape, fact);
      }
      int[] terms =
          IntStream.range(0, sizes[position])
              .map(
                  object ->
                      tape.apply(
                          Operation.PRODUCT,
                          tape.apply(Operation.EQUAL, argument, tape.constant(object)),
                          select(position + 1, first + object, frame, tape, fact)))
              .toArray();
      return tape.fold(Operation.SUM, terms, 0, terms.length);
    }
  }

  record Constant(double number) implements Node {
    @Override
    public double value(Frame frame) {
      return number;
    }

    @Override
    public int ground(Frame frame, Tape.Builder tape) {
      return tape.constant(number);
    }
  }

  record Variable(int slot) implements Node {
    @Override
    public double value(Frame frame) {
      return frame.objects[slot];
    }

    @Override
    public int ground(Frame frame, Tape.Builder tape) {
      return tape.constant(value(frame));
    }
  }

  record ConstantFact(Index index, Keys keys, double[] values) implements Node {
    @Override
    public double value(Frame frame) {
      return at(index.of(frame));
    }

    @Override
    public int ground(Frame frame, Tape.Builder tape) {
      return index.select(0, 0, frame, tape, key -> tape.constant(at(key)));
    }

    private double at(long key) {
      int rank = keys.rank(key);
      return rank < 0 ? 0 : values[rank];
    }
  }

  record ChangingFact(Index index, int firstCell) implements Node {
    @Override
    public double value(Frame frame) {
      return frame.cells[firstCell + (int) index.of(frame)];
    }

    @Override
    public int ground(Frame frame, Tape.Builder tape) {
      return index.select(0, 0, frame, tape, key -> ~(firstCell + (int) key));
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
    public int ground(Frame frame, Tape.Builder tape) {
      int cell = firstCell + (int) index.of(frame);
      Integer entry = tape.remembered.get(cell);
      if (entry == null) {
        entry = inner.ground(frame, tape);
        tape.remembered.put(cell, entry);
      }
      return entry;
    }
  }

  record Binary(Operation operation, Node first, Node second) implements Node {
    @Override
    public double value(Frame frame) {
      double a = first.value(frame);
      return operation.isSettledBy(a) ? a : operation.apply(a, second.value(frame));
    }

    @Override
    public int ground(Frame frame, Tape.Builder tape) {
      return withSecond(operation, first.ground(frame, tape), second, frame, tape);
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
    public int ground(Frame frame, Tape.Builder tape) {
      int chance = condition.ground(frame, tape);
      int rest = tape.apply(Operation.NOT, chance, tape.constant(0));
      return tape.apply(
          Operation.SUM,
          withSecond(Operation.PRODUCT, chance, then, frame, tape),
          withSecond(Operation.PRODUCT, rest, otherwise, frame, tape));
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
    public int ground(Frame frame, Tape.Builder tape) {
      int[] objects = loop.objects().apply(frame);
      int[] terms = new int[objects.length];
      int count = 0;
      for (int object : objects) {
        frame.objects[loop.slot()] = object;
        terms[count] = term.ground(frame, tape);
        // So that equal folds are joined in the same halves.
        count += tape.known(terms[count]) == operation.neutral() ? 0 : 1;
      }
      return tape.fold(operation, terms, 0, count);
    }
  }

  /** Grounds the second operand only if the first leaves it a say. */
  private static int withSecond(
      Operation operation, int first, Node second, Frame frame, Tape.Builder tape) {
    return operation.isSettledBy(tape.known(first))
        ? first
        : tape.apply(operation, first, second.ground(frame, tape));
  }
}

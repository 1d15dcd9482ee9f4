package io.relata.wrappers.internal;

import com.google.common.primitives.Doubles;
import com.google.common.primitives.Ints;
import io.relata.model.FactTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** The facts of one numeric predicate, in order. */
final class Column {
  private static final int SPARE = 16;

  private final int arity;
  private int size;
  private int[] objects = new int[0];
  private double[] values = new double[0];
  private int[] facts = new int[0];
  // Filled only if some facts are asked for out of order.
  private final Map<List<Integer>, Integer> rows = new HashMap<>();

  Column(int arity) {
    this.arity = arity;
  }

  /** One for each predicate of some tables' model, which is empty unless it is wanted. */
  static Column[] of(List<FactTable> tables, IntPredicate wanted) {
    Column[] columns =
        tables.get(0).instance().model().predicates().stream()
            .map(predicate -> new Column(predicate.arity()))
            .toArray(Column[]::new);
    int fact = 0;
    for (FactTable table : tables) {
      for (int row = 0; row < table.size(); row++, fact++) {
        if (wanted.test(table.predicate(row))) {
          Column column = columns[table.predicate(row)];
          int first = column.append(table.number(row), fact);
          for (int position = 0; position < column.arity; position++) {
            column.objects[first + position] = table.argument(row, position);
          }
        }
      }
    }
    return columns;
  }

  /** Adds a fact that is in no table. */
  void add(double value, int... arguments) {
    int first = append(value, -1);
    System.arraycopy(arguments, 0, objects, first, arity);
  }

  /** Returns where its arguments go. */
  private int append(double value, int fact) {
    objects = Ints.ensureCapacity(objects, (size + 1) * arity, (size + SPARE) * arity);
    values = Doubles.ensureCapacity(values, size + 1, size + SPARE);
    facts = Ints.ensureCapacity(facts, size + 1, size + SPARE);
    values[size] = value;
    facts[size] = fact;
    return arity * size++;
  }

  int arity() {
    return arity;
  }

  int size() {
    return size;
  }

  int[] arguments(int row) {
    return Arrays.copyOfRange(objects, row * arity, (row + 1) * arity);
  }

  /** NaN for the row -1. */
  double value(int row) {
    return row < 0 ? Double.NaN : values[row];
  }

  /** A row's number among all the facts of its tables. */
  int fact(int row) {
    return facts[row];
  }

  /** The row with the arguments that another's row has from some position on, or -1. */
  int find(Column other, int otherRow, int position) {
    int from = otherRow * other.arity + position;
    int likely = arity == 0 ? 0 : otherRow;
    if (likely < size
        && Arrays.equals(
            objects, likely * arity, (likely + 1) * arity, other.objects, from, from + arity)) {
      return likely;
    }
    for (int row = rows.size(); row < size; row++) {
      rows.put(Ints.asList(arguments(row)), row);
    }
    return rows.getOrDefault(Ints.asList(other.objects).subList(from, from + arity), -1);
  }
}

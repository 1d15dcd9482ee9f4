package io.relata.model;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;

/**
 * Facts of one instance as rows of integers, for code that must not hash strings. Immutable.
 *
 * <p>A predicate is its index in {@link BaseModel#predicates}, and an argument its index in {@link
 * BaseGroundedModel#objects}. A value is a double: 0 or 1 for a boolean, and for an enum value or
 * object its position within its type.
 */
public final class FactTable {
  private final BaseGroundedModel instance;
  private final int size;
  private final int[] predicates;
  private final double[] values;
  private final int[] argumentStarts;
  private final int[] arguments;

  private FactTable(Builder builder) {
    instance = builder.instance;
    size = builder.size;
    predicates = builder.predicates;
    values = builder.values;
    argumentStarts = builder.argumentStarts;
    arguments = builder.arguments;
  }

  public static Builder builder(BaseGroundedModel instance) {
    return builder(instance, 4);
  }

  /** A builder with room for {@code expectedSize} facts. It grows if there are more. */
  public static Builder builder(BaseGroundedModel instance, int expectedSize) {
    return new Builder(instance, expectedSize);
  }

  public BaseGroundedModel instance() {
    return instance;
  }

  public int size() {
    return size;
  }

  public int predicate(int row) {
    return predicates[Objects.checkIndex(row, size)];
  }

  public double number(int row) {
    return values[row];
  }

  public int arity(int row) {
    return argumentStarts[row + 1] - argumentStarts[row];
  }

  /** The arguments of all rows together. */
  public int argumentCount() {
    return argumentStarts[size];
  }

  public int argument(int row, int position) {
    return arguments[argumentStarts[row] + position];
  }

  public Grounding grounding(int row) {
    String[] names = new String[arity(row)];
    Arrays.setAll(names, i -> instance.objects().get(argument(row, i)));
    return Grounding.of(declaration(row).name(), names);
  }

  public Value value(int row) {
    Range range = declaration(row).range();
    if (range.isSymbolic()) {
      return Value.of(instance.objects(range.name()).get((int) values[row]));
    }
    if (range.isBool()) {
      return Value.of(values[row] != 0);
    }
    return range.equals(Range.INT) ? Value.of((long) values[row]) : Value.of(values[row]);
  }

  /** The rows that pass a test, in order. */
  public FactTable filter(IntPredicate keepsRow) {
    int row = 0;
    while (row < size && keepsRow.test(row)) {
      row++;
    }
    if (row == size) {
      return this;
    }
    Builder kept = builder(instance, size);
    for (row = 0; row < size; row++) {
      if (keepsRow.test(row)) {
        kept.addRow(this, row, values[row]);
      }
    }
    return kept.build();
  }

  private Predicate declaration(int row) {
    return instance.model().predicates().get(predicate(row));
  }

  /** Collects rows, each of a different grounding. */
  public static final class Builder {
    private final BaseGroundedModel instance;
    private int size;
    private int[] predicates;
    private double[] values;
    private int[] argumentStarts;
    private int[] arguments;

    private Builder(BaseGroundedModel instance, int capacity) {
      this.instance = instance;
      predicates = new int[capacity];
      values = new double[capacity];
      argumentStarts = new int[capacity + 1];
      arguments = new int[capacity];
    }

    public int size() {
      return size;
    }

    /** Adds a fact. The array may be reused. */
    public Builder add(int predicate, double value, int... objects) {
      int[] types = instance.model().parameterTypes(predicate);
      boolean typed = types.length == objects.length;
      for (int i = 0; typed && i < types.length; i++) {
        typed = instance.typeOf(objects[i]) == types[i];
      }
      if (!typed) {
        throw new BadInputException(
            "the objects "
                + Arrays.stream(objects).mapToObj(instance.objects()::get).toList()
                + " do not fit "
                + instance.model().predicates().get(predicate));
      }
      return append(predicate, value, objects, 0, objects.length);
    }

    /** Adds the grounding in a row of another table of this instance, with the given value. */
    public Builder addRow(FactTable table, int row, double value) {
      checkArgument(table.instance == instance, "the row belongs to another instance");
      return append(
          table.predicate(row),
          value,
          table.arguments,
          table.argumentStarts[row],
          table.arity(row));
    }

    private Builder append(int predicate, double value, int[] objects, int from, int arity) {
      int type = instance.model().valueType(predicate);
      if (Double.isNaN(value)
          || (type >= 0
              && (value < 0
                  || value >= instance.firstObject(type + 1) - instance.firstObject(type)))) {
        Predicate declared = instance.model().predicates().get(predicate);
        List<String> names =
            Arrays.stream(objects, from, from + arity).mapToObj(instance.objects()::get).toList();
        String message =
            new Grounding(declared.name(), names)
                + ": "
                + value
                + " is not a value of "
                + declared.range();
        throw Double.isNaN(value) ? new OverflowException(message) : new BadInputException(message);
      }
      if (size == predicates.length) {
        predicates = Arrays.copyOf(predicates, 2 * size + 4);
        values = Arrays.copyOf(values, predicates.length);
        argumentStarts = Arrays.copyOf(argumentStarts, predicates.length + 1);
      }
      int end = argumentStarts[size];
      if (end + arity > arguments.length) {
        arguments = Arrays.copyOf(arguments, 2 * (end + arity));
      }
      for (int i = 0; i < arity; i++) {
        arguments[end + i] = objects[from + i];
      }
      predicates[size] = predicate;
      values[size++] = value;
      argumentStarts[size] = end + arity;
      return this;
    }

    /** The rows so far. A builder only ever appends, so the table shares its arrays. */
    public FactTable build() {
      return new FactTable(this);
    }
  }
}

package io.relata.constraints.shared;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;

/**
 * Numbers an instance's ground actions without listing them: by predicate, last argument fastest.
 * Such a number is called a row.
 */
public final class ActionSpace {
  /** The most ground actions that are ever gone through one by one. */
  public static final int MOST_LISTED = 5_000_000;

  /** What an action's values are. */
  public enum Kind {
    BOOL,
    ENUM,
    INT,
    REAL
  }

  private final Function<String, ? extends RuntimeException> refusal;
  private final int[] predicates;
  private final long[] starts;
  // The rest are by predicate index.
  private final long[] firstRows;
  private final int[][] firstObjects;
  private final int[][] sizes;
  private final Kind[] kinds;
  private final double[] defaults;
  private final int[] valueCounts;

  /**
   * One action predicate.
   *
   * @param predicate its index among all predicates, of any role
   * @param firstObjects by position, the first object that fits
   * @param choices by position, how many objects fit
   * @param values how many a boolean or an enum has; 0 for a number
   */
  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  public record Schema(
      int predicate,
      String name,
      int[] firstObjects,
      int[] choices,
      Kind kind,
      double defaultValue,
      int values) {}

  /**
   * The schemas come in the order of their predicates. A limit that is passed goes to {@code
   * refusal}.
   */
  public ActionSpace(List<Schema> schemas, Function<String, ? extends RuntimeException> refusal) {
    this.refusal = refusal;
    predicates = schemas.stream().mapToInt(Schema::predicate).toArray();
    int count = Arrays.stream(predicates).max().orElse(-1) + 1;
    starts = new long[predicates.length + 1];
    firstRows = new long[count];
    firstObjects = new int[count][];
    sizes = new int[count][];
    kinds = new Kind[count];
    defaults = new double[count];
    valueCounts = new int[count];
    for (int i = 0; i < predicates.length; i++) {
      int p = predicates[i];
      Schema schema = schemas.get(i);
      firstObjects[p] = schema.firstObjects();
      sizes[p] = schema.choices();
      if (starts[i] + Arrays.stream(sizes[p]).asDoubleStream().reduce(1, (a, b) -> a * b) > 1e18) {
        throw refusal.apply(
            "action '"
                + schema.name()
                + "' takes this instance past the limit of 10^18 ground actions");
      }
      firstRows[p] = starts[i];
      starts[i + 1] = starts[i] + span(p, 0);
      kinds[p] = schema.kind();
      defaults[p] = schema.defaultValue();
      valueCounts[p] = schema.values();
    }
  }

  public long size() {
    return starts[predicates.length];
  }

  /** The size, if it is small enough to list. */
  public int listedSize() {
    if (size() > MOST_LISTED) {
      throw refusal.apply(
          String.format(
              Locale.ROOT,
              "this instance has %,d ground actions, past the limit of %,d that can be listed;"
                  + " limit how many are taken at once, and train with"
                  + " network.ordering=predicate-first",
              size(),
              MOST_LISTED));
    }
    return (int) size();
  }

  /** The indices of the action predicates. Callers must not change it. */
  public int[] predicates() {
    return predicates;
  }

  public long firstRow(int predicate) {
    return firstRows[predicate];
  }

  public int arity(int predicate) {
    return sizes[predicate].length;
  }

  /** How many objects fit a position. */
  public int choices(int predicate, int position) {
    return sizes[predicate][position];
  }

  public int firstObject(int predicate, int position) {
    return firstObjects[predicate][position];
  }

  /** How many consecutive rows share their predicate and first {@code bound} arguments. */
  public long span(int predicate, int bound) {
    long span = 1;
    for (int position = bound; position < sizes[predicate].length; position++) {
      span *= sizes[predicate][position];
    }
    return span;
  }

  public int predicate(long row) {
    int i = 0;
    while (row >= starts[i + 1]) {
      i++;
    }
    return predicates[i];
  }

  /** Writes the objects of one of a predicate's rows. */
  public void arguments(int predicate, long row, int[] objects) {
    long rest = row - firstRows[predicate];
    for (int position = sizes[predicate].length - 1; position > 0; position--) {
      objects[position] =
          firstObjects[predicate][position] + (int) (rest % sizes[predicate][position]);
      rest /= sizes[predicate][position];
    }
    if (sizes[predicate].length > 0) {
      objects[0] = firstObjects[predicate][0] + (int) rest;
    }
  }

  /** The row of a predicate with the object that {@code arguments} gives for each position. */
  public long row(int predicate, IntUnaryOperator arguments) {
    long index = 0;
    for (int position = 0; position < sizes[predicate].length; position++) {
      index =
          index * sizes[predicate][position]
              + arguments.applyAsInt(position)
              - firstObjects[predicate][position];
    }
    return firstRows[predicate] + index;
  }

  public Kind kind(long row) {
    return kinds[predicate(row)];
  }

  public double defaultValue(long row) {
    return defaults[predicate(row)];
  }

  public double least(long row) {
    return isNumber(row) ? Double.NEGATIVE_INFINITY : 0;
  }

  public double greatest(long row) {
    return isNumber(row) ? Double.POSITIVE_INFINITY : valueCounts[predicate(row)] - 1;
  }

  public boolean isNumber(long row) {
    return valueCounts[predicate(row)] == 0;
  }

  public boolean hasNumbers() {
    return Arrays.stream(predicates).anyMatch(p -> valueCounts[p] == 0);
  }
}

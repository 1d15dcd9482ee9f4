package io.relata.constraints.shared;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Turns an action into a vector with an entry for each of some rows, and back.
 *
 * @param <A> a whole action
 */
public final class ActionCodec<A> {
  private final ActionRows<A, ?> names;
  private final long[] rows;
  private final Map<Long, Integer> entries = new HashMap<>();
  private final double[] defaults;

  private ActionCodec(ActionRows<A, ?> names, LongStream rows) {
    this.names = names;
    this.rows = rows.toArray();
    defaults = Arrays.stream(this.rows).mapToDouble(names.space()::defaultValue).toArray();
    IntStream.range(0, size()).forEach(entry -> entries.put(row(entry), entry));
  }

  /** With an entry for each of these ground actions. */
  public static <A, G> ActionCodec<A> of(ActionRows<A, G> names, List<G> groundings) {
    return new ActionCodec<>(names, groundings.stream().mapToLong(names::row));
  }

  /** With an entry for every row. */
  public static <A> ActionCodec<A> of(ActionRows<A, ?> names) {
    return new ActionCodec<>(names, LongStream.range(0, names.space().listedSize()));
  }

  public ActionSpace space() {
    return names.space();
  }

  public int size() {
    return rows.length;
  }

  public long row(int entry) {
    return rows[entry];
  }

  /** -1 for a row that is left out. */
  public int entry(long row) {
    return entries.getOrDefault(row, -1);
  }

  public boolean isReal(int entry) {
    return space().kind(rows[entry]) == ActionSpace.Kind.REAL;
  }

  public double[] values(A action) {
    double[] values = defaults.clone();
    names
        .changes(action)
        .forEach(
            (row, value) -> {
              if (entry(row) >= 0) {
                values[entry(row)] = value;
              }
            });
    return values;
  }

  public A action(double[] values) {
    Map<Long, Double> changes = new LinkedHashMap<>();
    for (int entry = 0; entry < rows.length; entry++) {
      if (values[entry] != defaults[entry]) {
        changes.put(rows[entry], values[entry]);
      }
    }
    return names.action(changes);
  }
}

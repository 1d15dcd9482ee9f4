package io.relata.model.internal.actions;

import static java.util.Objects.requireNonNull;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.Value;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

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

  private final BaseGroundedModel instance;
  private final int[] predicates;
  private final long[] starts;
  // The rest are by predicate index.
  private final long[] firstRows;
  private final int[][] firstObjects;
  private final int[][] sizes;
  private final Kind[] kinds;
  private final double[] defaults;
  private final int[] valueCounts;

  public ActionSpace(BaseGroundedModel instance) {
    this.instance = instance;
    BaseModel model = instance.model();
    int count = model.predicates().size();
    predicates =
        IntStream.range(0, count)
            .filter(p -> model.predicates().get(p).role() == Predicate.Role.ACTION)
            .toArray();
    starts = new long[predicates.length + 1];
    firstRows = new long[count];
    firstObjects = new int[count][];
    sizes = new int[count][];
    kinds = new Kind[count];
    defaults = new double[count];
    valueCounts = new int[count];
    for (int i = 0; i < predicates.length; i++) {
      int p = predicates[i];
      Predicate action = model.predicates().get(p);
      firstObjects[p] =
          action.parameters().stream()
              .mapToInt(type -> instance.firstObject(model.typeIndex(type)))
              .toArray();
      sizes[p] =
          action.parameters().stream().mapToInt(type -> instance.objects(type).size()).toArray();
      if (starts[i] + Arrays.stream(sizes[p]).asDoubleStream().reduce(1, (a, b) -> a * b) > 1e18) {
        throw new BadInputException(
            "action '"
                + action.name()
                + "' takes this instance past the limit of 10^18 ground actions");
      }
      firstRows[p] = starts[i];
      starts[i + 1] = starts[i] + span(p, 0);
      List<String> values = model.enumValues(action.range().name());
      Value fallback = requireNonNull(action.defaultValue());
      kinds[p] = kind(action.range());
      defaults[p] =
          fallback instanceof Value.Symbol symbol
              ? values.indexOf(symbol.name())
              : fallback.asDouble();
      valueCounts[p] = action.range().isBool() ? 2 : values.size();
    }
  }

  private static Kind kind(Range range) {
    return range.isBool()
        ? Kind.BOOL
        : range.isSymbolic() ? Kind.ENUM : range.equals(Range.INT) ? Kind.INT : Kind.REAL;
  }

  public BaseGroundedModel instance() {
    return instance;
  }

  public long size() {
    return starts[predicates.length];
  }

  /** The size, if it is small enough to list. */
  public int listedSize() {
    if (size() > MOST_LISTED) {
      throw new BadInputException(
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

  /** The row of one of a table's action facts. */
  public long row(FactTable action, int fact) {
    int predicate = action.predicate(fact);
    long index = 0;
    for (int position = 0; position < action.arity(fact); position++) {
      index =
          index * sizes[predicate][position]
              + action.argument(fact, position)
              - firstObjects[predicate][position];
    }
    return firstRows[predicate] + index;
  }

  /** The row of a ground action; anything else is refused by name. */
  public long row(Grounding action) {
    Value fallback =
        instance
            .model()
            .predicates()
            .get(instance.model().predicateIndex(action.predicate()))
            .defaultValue();
    return row(
        instance.index(
            Action.of(Map.of(action, Objects.requireNonNullElse(fallback, Value.FALSE)))),
        0);
  }

  public Grounding grounding(long row) {
    int predicate = predicate(row);
    int[] objects = new int[arity(predicate)];
    arguments(predicate, row, objects);
    return new Grounding(
        instance.model().predicates().get(predicate).name(),
        Arrays.stream(objects).mapToObj(instance.objects()::get).toList());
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

  /** The values that differ from their defaults, by row. */
  public Map<Long, Double> changes(Action action) {
    FactTable table = instance.index(action);
    Map<Long, Double> changes = new LinkedHashMap<>();
    for (int fact = 0; fact < table.size(); fact++) {
      if (table.number(fact) != defaults[table.predicate(fact)]) {
        changes.put(row(table, fact), table.number(fact));
      }
    }
    return changes;
  }

  /** The action with these values. It leaves out those that are defaults. */
  public Action action(Map<Long, Double> values) {
    FactTable.Builder table = FactTable.builder(instance, values.size());
    values.forEach(
        (row, value) -> {
          int predicate = predicate(row);
          if (value != defaults[predicate]) {
            int[] objects = new int[arity(predicate)];
            arguments(predicate, row, objects);
            table.add(predicate, value, objects);
          }
        });
    return Action.indexed(table.build());
  }
}

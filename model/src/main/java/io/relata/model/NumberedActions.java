package io.relata.model;

import static java.util.Objects.requireNonNull;

import io.relata.constraints.shared.ActionRows;
import io.relata.constraints.shared.ActionSpace;
import io.relata.constraints.shared.Masks;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An instance's ground actions as the rows that legal actions are chosen among. */
final class NumberedActions implements ActionRows<Action, Grounding> {
  private final BaseGroundedModel instance;
  private final ActionSpace space;
  private volatile @Nullable Masks unconstrained;

  NumberedActions(BaseGroundedModel instance) {
    this.instance = instance;
    List<Predicate> predicates = instance.model().predicates();
    space =
        new ActionSpace(
            IntStream.range(0, predicates.size())
                .filter(p -> predicates.get(p).role() == Predicate.Role.ACTION)
                .mapToObj(p -> schema(instance, p))
                .toList(),
            BadInputException::new);
  }

  private static ActionSpace.Schema schema(BaseGroundedModel instance, int predicate) {
    BaseModel model = instance.model();
    Predicate action = model.predicates().get(predicate);
    List<String> values = model.enumValues(action.range().name());
    Value fallback = requireNonNull(action.defaultValue());
    return new ActionSpace.Schema(
        predicate,
        action.name(),
        action.parameters().stream()
            .mapToInt(type -> instance.firstObject(model.typeIndex(type)))
            .toArray(),
        action.parameters().stream().mapToInt(type -> instance.objects(type).size()).toArray(),
        kind(action.range()),
        fallback instanceof Value.Symbol symbol
            ? values.indexOf(symbol.name())
            : fallback.asDouble(),
        action.range().isBool() ? 2 : values.size());
  }

  private static ActionSpace.Kind kind(Range range) {
    if (range.isNumeric()) {
      return range.equals(Range.INT) ? ActionSpace.Kind.INT : ActionSpace.Kind.REAL;
    }
    return range.isBool() ? ActionSpace.Kind.BOOL : ActionSpace.Kind.ENUM;
  }

  @Override
  public ActionSpace space() {
    return space;
  }

  /** Kept for the last limit, since most instances have one limit and nothing else. */
  Masks unconstrainedMasks(int limit) {
    Masks masks = unconstrained;
    if (masks == null || masks.limit() != limit) {
      masks = new Masks(space, limit, List.of(), null);
      unconstrained = masks;
    }
    return masks;
  }

  /** The row of one of a table's action facts. */
  long row(FactTable action, int fact) {
    return space.row(action.predicate(fact), position -> action.argument(fact, position));
  }

  @Override
  public long row(Grounding action) {
    BaseModel model = instance.model();
    Value fallback =
        model.predicates().get(model.predicateIndex(action.predicate())).defaultValue();
    return row(
        instance.index(
            Action.of(Map.of(action, Objects.requireNonNullElse(fallback, Value.FALSE)))),
        0);
  }

  @Override
  public Grounding grounding(long row) {
    int predicate = space.predicate(row);
    return new Grounding(
        instance.model().predicates().get(predicate).name(),
        Arrays.stream(arguments(predicate, row)).mapToObj(instance.objects()::get).toList());
  }

  @Override
  public Map<Long, Double> changes(Action action) {
    FactTable table = instance.index(action);
    Map<Long, Double> changes = new LinkedHashMap<>();
    for (int fact = 0; fact < table.size(); fact++) {
      long row = row(table, fact);
      if (table.number(fact) != space.defaultValue(row)) {
        changes.put(row, table.number(fact));
      }
    }
    return changes;
  }

  @Override
  public Action action(Map<Long, Double> values) {
    FactTable.Builder table = FactTable.builder(instance, values.size());
    values.forEach(
        (row, value) -> {
          if (value != space.defaultValue(row)) {
            add(table, row, value);
          }
        });
    return Action.indexed(table.build());
  }

  /** Every row at its default value. */
  FactTable list() {
    FactTable.Builder table = FactTable.builder(instance, space.listedSize());
    for (long row = 0; row < space.size(); row++) {
      add(table, row, space.defaultValue(row));
    }
    return table.build();
  }

  private void add(FactTable.Builder table, long row, double value) {
    int predicate = space.predicate(row);
    table.add(predicate, value, arguments(predicate, row));
  }

  private int[] arguments(int predicate, long row) {
    int[] objects = new int[space.arity(predicate)];
    space.arguments(predicate, row, objects);
    return objects;
  }
}

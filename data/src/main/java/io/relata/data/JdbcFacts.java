package io.relata.data;

import com.google.common.collect.Maps;
import com.google.common.primitives.Doubles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the objects and facts of result sets. */
final class JdbcFacts {
  private final BaseModel model;
  private final boolean qualified;
  // Sorted, since a database may give its rows in any order.
  private final SortedMap<String, String> types = new TreeMap<>();
  private final SortedMap<Grounding, Value> facts =
      new TreeMap<>(Comparator.comparing(Grounding::toString));

  JdbcFacts(BaseModel model, boolean qualified) {
    this.model = model;
    this.qualified = qualified;
  }

  void add(JdbcSource source, ResultSet rows) throws SQLException {
    List<String> labels = new ArrayList<>();
    for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
      labels.add(rows.getMetaData().getColumnLabel(column));
    }
    int[] keys =
        source.keys().stream().mapToInt(key -> JdbcSource.find(key, labels, "column")).toArray();
    List<JdbcSource.Column> columns =
        source.columns().isEmpty() ? namedLikePredicates(source, labels) : source.columns();
    int[] places =
        columns.stream()
            .mapToInt(
                column ->
                    column.name() == null ? -1 : JdbcSource.find(column.name(), labels, "column"))
            .toArray();
    for (int row = 1; rows.next(); row++) {
      List<String> key = new ArrayList<>();
      for (int column : keys) {
        key.add(rows.getString(column + 1));
      }
      try {
        for (int i = 0; i < source.types().size() && !key.contains(null); i++) {
          object(source.types().get(i), key.get(i));
        }
        for (int i = 0; i < places.length && !key.contains(null); i++) {
          add(
              columns.get(i).predicate(),
              key,
              places[i] < 0 ? true : rows.getObject(places[i] + 1));
        }
      } catch (BadInputException e) {
        throw new BadInputException("row " + row + ": " + e.getMessage(), e);
      }
    }
  }

  private List<JdbcSource.Column> namedLikePredicates(JdbcSource source, List<String> labels) {
    List<JdbcSource.Column> columns =
        model.predicates().stream()
            .filter(
                predicate ->
                    predicate.role() != Predicate.Role.ACTION
                        && predicate.arity() == source.keys().size()
                        && labels.stream().anyMatch(predicate.name()::equalsIgnoreCase))
            .map(predicate -> new JdbcSource.Column(predicate.name(), predicate))
            .toList();
    if (columns.isEmpty() && source.types().isEmpty()) {
      throw new BadInputException(
          "none of the columns "
              + labels
              + " is named like a predicate of "
              + source.keys().size()
              + " argument(s); say what they hold with column, rows or objects");
    }
    return columns;
  }

  private void add(Predicate predicate, List<String> key, @Nullable Object cell) {
    Grounding grounding =
        new Grounding(
            predicate.name(),
            IntStream.range(0, key.size())
                .mapToObj(i -> object(predicate.parameters().get(i), key.get(i)))
                .toList());
    if (cell != null) {
      Value value = JsonText.at(grounding.toString(), () -> value(cell, predicate.range()));
      Value other = facts.put(grounding, value);
      if (other != null && !other.equals(value)) {
        throw new BadInputException(grounding + " is both " + other + " and " + value);
      }
    }
  }

  private Value value(Object cell, Range range) {
    String text = cell.toString().strip();
    if (range.isSymbolic()) {
      return Value.of(object(range.name(), cell.toString()));
    }
    if (range.isBool() && text.matches("(?i)true|t|yes|y|1(\\.0*)?|false|f|no|n|0(\\.0*)?")) {
      return Value.of(text.matches("(?i)[ty1].*"));
    }
    Double number =
        cell instanceof Number given ? (Double) given.doubleValue() : Doubles.tryParse(text);
    if (number == null
        || number.isNaN()
        || range.isBool()
        || (range.equals(Range.INT) && number % 1 != 0)) {
      throw new BadInputException("'" + text + "' is not a value of " + range);
    }
    return range.equals(Range.INT) ? Value.of(number.longValue()) : Value.of(number.doubleValue());
  }

  /** Declares a key's object, and returns its name. */
  private String object(String type, String key) {
    List<String> values = model.enumValues(type);
    if (!values.isEmpty()) {
      return values.get(
          JdbcSource.find(values.contains("@" + key) ? "@" + key : key, values, type));
    }
    String name = qualified ? type + ":" + key : key;
    String other = types.put(name, type);
    if (other != null && !other.equals(type)) {
      throw new BadInputException(
          "'"
              + name
              + "' is both a "
              + other
              + " and a "
              + type
              + "; call qualifyNames() to keep them apart");
    }
    return name;
  }

  Observation observation() {
    BaseGroundedModel.Builder instance = BaseGroundedModel.builder(model);
    types.forEach((name, type) -> instance.objects(type, name));
    return Observation.of(
        instance.constants(facts(Predicate.Role.CONSTANT)).build(), facts(Predicate.Role.STATE));
  }

  private State facts(Predicate.Role role) {
    return State.of(
        Maps.filterKeys(
            facts,
            key -> model.predicates().get(model.predicateIndex(key.predicate())).role() == role));
  }
}

package io.relata.data;

import static java.util.Objects.requireNonNull;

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
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the objects and facts of rows. */
final class JdbcFacts {
  private final BaseModel model;
  private final boolean qualified;
  // Sorted, since a database may give its rows in any order.
  private final SortedMap<String, String> types = new TreeMap<>();
  private final SortedMap<Grounding, Value> facts =
      new TreeMap<>(Comparator.comparing(Grounding::toString));

  private final JdbcKeys keysMet = new JdbcKeys();
  private final Map<JdbcKeys.Key, String> aliases;
  // The predicates of which each row is a true fact.
  private final Set<String> listed = new HashSet<>();

  /** A cell, with the column that it is in. */
  private record Place(JdbcRows.Cell cell, JdbcKeys.Column column) {}

  JdbcFacts(BaseModel model, boolean qualified, Map<JdbcKeys.Key, String> aliases) {
    this.aliases = aliases;
    this.model = model;
    this.qualified = qualified;
  }

  JdbcKeys keysMet() {
    return keysMet;
  }

  void add(JdbcRows rows) {
    JdbcSource source = rows.source();
    List<String> labels = rows.labels();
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
    columns.stream()
        .filter(column -> column.name() == null)
        .forEach(column -> listed.add(column.predicate().name()));
    for (int row = 1; row <= rows.rows().size(); row++) {
      List<JdbcRows.Cell> cells = rows.rows().get(row - 1);
      IntFunction<Place> at =
          column ->
              new Place(cells.get(column), new JdbcKeys.Column(rows.sql(), labels.get(column)));
      List<Place> key = Arrays.stream(keys).mapToObj(at).toList();
      if (key.stream().anyMatch(place -> place.cell().value() == null)) {
        continue;
      }
      try {
        for (int i = 0; i < source.types().size(); i++) {
          object(source.types().get(i), key.get(i));
        }
        for (int i = 0; i < places.length; i++) {
          add(columns.get(i).predicate(), key, places[i] < 0 ? null : at.apply(places[i]));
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

  /** Without a place for its value, the fact is true. */
  private void add(Predicate predicate, List<Place> key, @Nullable Place place) {
    Grounding grounding =
        new Grounding(
            predicate.name(),
            IntStream.range(0, key.size())
                .mapToObj(i -> object(predicate.parameters().get(i), key.get(i)))
                .toList());
    if (place == null || place.cell().value() != null) {
      Value value =
          place == null
              ? Value.TRUE
              : JsonText.at(grounding.toString(), () -> value(place, predicate.range()));
      Value other = facts.put(grounding, value);
      if (other != null && !other.equals(value)) {
        throw new BadInputException(grounding + " is both " + other + " and " + value);
      }
    }
  }

  private Value value(Place place, Range range) {
    Object cell = requireNonNull(place.cell().value());
    String text = cell.toString().strip();
    if (range.isSymbolic()) {
      return Value.of(object(range.name(), place));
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
  private String object(String type, Place place) {
    String key = requireNonNull(place.cell().key());
    List<String> values = model.enumValues(type);
    if (!values.isEmpty()) {
      return values.get(
          JdbcSource.find(values.contains("@" + key) ? "@" + key : key, values, type));
    }
    JdbcKeys.Key met = new JdbcKeys.Key(type, key);
    keysMet.note(met, place.column());
    String name = (qualified ? type + ":" : "") + aliases.getOrDefault(met, key);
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
        ConstantDefaults.fillIn(
            instance.constants(facts(Predicate.Role.CONSTANT)).build(), listed::contains),
        facts(Predicate.Role.STATE));
  }

  private State facts(Predicate.Role role) {
    return State.of(
        Maps.filterKeys(
            facts,
            key -> model.predicates().get(model.predicateIndex(key.predicate())).role() == role));
  }
}

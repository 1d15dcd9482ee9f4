package io.relata.experiment;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.relata.data.Episode;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.TableFile;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.support.shared.TextFiles;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Past decisions from tables, as episodes of one step for a learner to imitate. Each row belongs to
 * a {@code decision}. A column that is named like a predicate or an action has its values, {@code
 * legal_ACTION} says which were open, and the other columns are the arguments, in order.
 */
public final class DecisionLog {
  private static final String DECISION = "decision";
  private static final String STEPS_LEFT = "stepsleft";
  private static final String LEGAL = "legal_";
  private static final Set<String> TRUE = Set.of("true", "yes", "1");
  private static final Set<String> FALSE = Set.of("false", "no", "0");

  private final BaseModel model;
  private final Map<String, Decision> decisions = new LinkedHashMap<>();
  private final Set<String> withLegalColumn = new HashSet<>();

  private static final class Decision {
    final Map<String, String> types = new LinkedHashMap<>();
    final Map<Grounding, Value> facts = new LinkedHashMap<>();
    final Set<Grounding> legal = new HashSet<>();
    OptionalInt stepsLeft = OptionalInt.empty();
  }

  private DecisionLog(BaseModel model) {
    if (model.hasNumericActions()) {
      throw new BadInputException("a log teaches choices; it cannot say a number's bounds");
    }
    this.model = model;
  }

  /**
   * From a CSV file, or from all those in a folder.
   *
   * @throws BadInputException naming the file and the line that does not fit the model
   */
  public static List<Episode> read(Path path, BaseModel model) {
    DecisionLog log = new DecisionLog(model);
    try (Stream<Path> files =
        Files.isDirectory(path) ? Files.list(path).filter(DecisionLog::isTable) : Stream.of(path)) {
      for (Path file : files.sorted().toList()) {
        new TableFile(file, DECISION, "a column named decision").read(log::add);
      }
    } catch (IOException e) {
      throw TextFiles.unreadable(path, e);
    }
    return JsonText.at(path.toString(), log::episodes);
  }

  /** From the results of some queries, such as {@code SELECT * FROM jobs}. */
  public static List<Episode> read(Connection connection, BaseModel model, String... queries)
      throws SQLException {
    DecisionLog log = new DecisionLog(model);
    for (String query : queries) {
      try (Statement statement = connection.createStatement();
          ResultSet results = statement.executeQuery(query)) {
        for (int number = 1; results.next(); number++) {
          TableFile.Row row = row(results);
          JsonText.at("the query '" + query + "', row " + number, () -> log.add(row));
        }
      }
    }
    return log.episodes();
  }

  /** Whether its name ends as that of a CSV file does. */
  public static boolean isTable(Path file) {
    return String.valueOf(file.getFileName()).matches("(?i)[^.].*\\.[ct]sv");
  }

  private static TableFile.Row row(ResultSet results) throws SQLException {
    List<String> header = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
      header.add(results.getMetaData().getColumnLabel(column).toLowerCase(Locale.ROOT));
      Object value = results.getObject(column);
      cells.add(
          value instanceof BigDecimal exact
              ? exact.stripTrailingZeros().toPlainString()
              : Objects.toString(value, "").strip());
    }
    return new TableFile.Row(header, cells);
  }

  private Decision add(TableFile.Row row) {
    Decision decision = decisions.computeIfAbsent(row.name(DECISION), name -> new Decision());
    List<String> keys =
        row.header().stream()
            .filter(column -> !List.of("", DECISION, STEPS_LEFT).contains(column))
            .filter(column -> predicate(column).isEmpty())
            .toList();
    for (String column : row.header()) {
      boolean isGiven = !row.cell(column).isEmpty();
      if (column.equals(STEPS_LEFT) && isGiven) {
        decision.stepsLeft = OptionalInt.of((int) Math.max(1, row.number(column)));
      }
      predicate(column).ifPresent(predicate -> add(decision, row, keys, column, predicate));
    }
    return decision;
  }

  private void add(
      Decision decision, TableFile.Row row, List<String> keys, String column, Predicate predicate) {
    if (keys.size() != predicate.arity()) {
      throw new BadInputException(
          "'"
              + predicate
              + "' has "
              + predicate.arity()
              + " argument(s), but the columns that are no predicates are "
              + keys);
    }
    Grounding fact = new Grounding(predicate.name(), Lists.transform(keys, row::name));
    for (int i = 0; i < keys.size(); i++) {
      decision.types.putIfAbsent(fact.arguments().get(i), predicate.parameters().get(i));
    }
    if (!column.equalsIgnoreCase(predicate.name())) {
      withLegalColumn.add(predicate.name());
      if (!row.cell(column).isEmpty() && value(row, column, Range.BOOL).equals(Value.TRUE)) {
        decision.legal.add(fact);
      }
    } else if (!row.cell(column).isEmpty()) {
      Value value = value(row, column, predicate.range());
      if (!value.equals(decision.facts.computeIfAbsent(fact, key -> value))) {
        throw new BadInputException(fact + " has another value already in this decision");
      }
    }
  }

  private Optional<Predicate> predicate(String column) {
    return model.predicates().stream()
        .filter(
            one ->
                column.equalsIgnoreCase(one.name())
                    || (one.role() == Predicate.Role.ACTION
                        && column.equalsIgnoreCase(LEGAL + one.name())))
        .findFirst();
  }

  private static Value value(TableFile.Row row, String column, Range range) {
    String text = row.cell(column);
    if (range.isBool()) {
      String word = text.toLowerCase(Locale.ROOT);
      if (!TRUE.contains(word) && !FALSE.contains(word)) {
        throw new BadInputException(column + " is '" + text + "', but must be true or false");
      }
      return Value.of(TRUE.contains(word));
    }
    if (!range.isNumeric()) {
      return Value.of(text);
    }
    double number = row.number(column);
    return range.equals(Range.INT) && number == Math.rint(number)
        ? Value.of((long) number)
        : Value.of(number);
  }

  private List<Episode> episodes() {
    if (decisions.values().stream().allMatch(decision -> action(decision).isEmpty())) {
      throw new BadInputException("no decision takes an action; name a column like one");
    }
    int most = decisions.values().stream().mapToInt(one -> action(one).size()).max().orElse(1);
    return decisions.entrySet().stream()
        .map(one -> JsonText.at("decision " + one.getKey(), () -> episode(one.getValue(), most)))
        .toList();
  }

  private Map<Grounding, Value> facts(Decision decision, Predicate.Role role) {
    return Maps.filterKeys(decision.facts, fact -> declaration(fact).role() == role);
  }

  private Predicate declaration(Grounding fact) {
    return model.predicates().get(model.predicateIndex(fact.predicate()));
  }

  private Action action(Decision decision) {
    return Action.of(
        Maps.filterEntries(
            facts(decision, Predicate.Role.ACTION),
            fact -> !fact.getValue().equals(declaration(fact.getKey()).defaultValue())));
  }

  private Episode episode(Decision decision, int mostActions) {
    BaseGroundedModel.Builder objects = BaseGroundedModel.builder(model);
    Maps.filterValues(decision.types, type -> model.enumValues(type).isEmpty())
        .forEach((name, type) -> objects.objects(type, name));
    BaseGroundedModel instance =
        objects
            .objectsIn(State.of(decision.facts))
            .constants(State.of(facts(decision, Predicate.Role.CONSTANT)))
            .build();
    Observation seen =
        Observation.of(instance, State.of(facts(decision, Predicate.Role.STATE)))
            .withLegality(Legality.upTo(mostActions))
            .withOnlyLegal(
                Sets.filter(
                    Action.indexed(instance.groundActions()).keySet(),
                    one ->
                        !withLegalColumn.contains(one.predicate())
                            || decision.legal.contains(one)));
    Action taken = action(decision);
    if (!seen.allows(taken)) {
      throw new BadInputException("it takes " + taken.keySet() + ", which is not marked as legal");
    }
    Observation timed =
        decision.stepsLeft.isPresent() ? seen.withStepsLeft(decision.stepsLeft.getAsInt()) : seen;
    return new Episode(timed, List.of(taken), List.of(Step.terminated(timed, 0)));
  }
}

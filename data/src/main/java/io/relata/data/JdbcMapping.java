package io.relata.data;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads observations from a database. Each source is a table or a query: its key columns are
 * objects, its other columns are values, and NULL is an absent fact. Immutable.
 */
public final class JdbcMapping {
  private final BaseModel model;
  private final List<JdbcSource> sources;
  private final boolean qualified;

  private JdbcMapping(Builder builder) {
    model = builder.model;
    sources = List.copyOf(builder.sources);
    qualified = builder.qualified;
  }

  public static Builder builder(BaseModel model) {
    return new Builder(model);
  }

  /**
   * Reads every source as it was at one moment, within the connection's transaction if it is in
   * one.
   *
   * @throws BadInputException naming the source, the row and the column that do not fit the model
   */
  public Observation read(Connection connection) throws SQLException {
    return JdbcSnapshot.inTransaction(
        connection,
        () -> {
          List<JdbcRows> read = JdbcSnapshot.read(connection, sources);
          JdbcFacts asSpelled = facts(read, Map.of());
          Map<JdbcKeys.Key, String> aliases = asSpelled.keysMet().aliases(connection);
          return (aliases.isEmpty() ? asSpelled : facts(read, aliases)).observation();
        });
  }

  private JdbcFacts facts(List<JdbcRows> read, Map<JdbcKeys.Key, String> aliases) {
    JdbcFacts facts = new JdbcFacts(model, qualified, aliases);
    for (JdbcRows rows : read) {
      try {
        facts.add(rows);
      } catch (BadInputException e) {
        throw new BadInputException(rows.source() + ": " + e.getMessage(), e);
      }
    }
    return facts;
  }

  /** Collects sources. What follows a table or a query applies to it. */
  public static final class Builder {
    private final BaseModel model;
    private final List<JdbcSource> sources = new ArrayList<>();
    private boolean qualified;

    private Builder(BaseModel model) {
      this.model = model;
    }

    /**
     * A table or view, by its name without quotes. If nothing is said of its columns, each that is
     * named like a predicate gives that predicate's values.
     */
    public Builder table(String name, String... keyColumns) {
      sources.add(new JdbcSource(name, true, List.of(keyColumns), List.of(), List.of()));
      return this;
    }

    /** The same for the result of a query. */
    public Builder query(String sql, String... keyColumns) {
      sources.add(new JdbcSource(sql, false, List.of(keyColumns), List.of(), List.of()));
      return this;
    }

    /** A column holds the values of a predicate, whose arguments are the keys. */
    public Builder column(String column, String predicate) {
      return map(column, predicate);
    }

    /** Each row is a true fact of a boolean predicate, whose arguments are the keys. */
    public Builder rows(String predicate) {
      return map(null, predicate);
    }

    /** The keys are objects of these types, even where no fact mentions them. */
    public Builder objects(String... types) {
      Arrays.stream(types).forEach(model::typeIndex);
      JdbcSource last = last(types.length, String.join(", ", types));
      sources.set(
          sources.size() - 1,
          new JdbcSource(last.text(), last.isTable(), last.keys(), last.columns(), List.of(types)));
      return this;
    }

    /** Names each object {@code type:key}, for databases in which two types share key values. */
    public Builder qualifyNames() {
      qualified = true;
      return this;
    }

    public JdbcMapping build() {
      return new JdbcMapping(this);
    }

    private Builder map(@Nullable String column, String name) {
      Predicate predicate = model.predicates().get(model.predicateIndex(name));
      if (predicate.role() == Predicate.Role.ACTION
          || (column == null && !predicate.range().isBool())) {
        throw new BadInputException(
            "'"
                + predicate
                + "' cannot be read from "
                + (column == null ? "rows alone" : "a column"));
      }
      JdbcSource last = last(predicate.arity(), predicate.toString());
      sources.set(
          sources.size() - 1,
          new JdbcSource(
              last.text(),
              last.isTable(),
              last.keys(),
              ImmutableList.<JdbcSource.Column>builder()
                  .addAll(last.columns())
                  .add(new JdbcSource.Column(column, predicate))
                  .build(),
              last.types()));
      return this;
    }

    private JdbcSource last(int keys, String what) {
      checkState(!sources.isEmpty(), "name a table or a query first");
      JdbcSource last = sources.get(sources.size() - 1);
      if (last.keys().size() != keys) {
        throw new BadInputException(
            last + " has the keys " + last.keys() + ", but '" + what + "' needs " + keys);
      }
      return last;
    }
  }
}

package io.relata.data;

import io.relata.model.BadInputException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/** Reads several sources as they were at one moment, whatever others write meanwhile. */
final class JdbcSnapshot {
  // In these, REPEATABLE READ is a snapshot, and is cheaper than SERIALIZABLE. The standard lets it
  // show new rows.
  private static final Set<String> SNAPSHOT_WHEN_REPEATABLE =
      Set.of("PostgreSQL", "MySQL", "MariaDB");

  private JdbcSnapshot() {}

  /** Some statements. */
  interface Work<T> {
    T run() throws SQLException;
  }

  /**
   * Does some work in the caller's transaction or, if there is none, in a consistent one of its
   * own.
   */
  static <T> T inTransaction(Connection connection, Work<T> work) throws SQLException {
    if (!connection.getAutoCommit()
        || !connection.getMetaData().supportsTransactionIsolationLevel(level(connection))) {
      return work.run();
    }
    int before = connection.getTransactionIsolation();
    connection.setTransactionIsolation(level(connection));
    connection.setAutoCommit(false);
    try {
      return work.run();
    } finally {
      // This commits.
      connection.setAutoCommit(true);
      connection.setTransactionIsolation(before);
    }
  }

  private static int level(Connection connection) throws SQLException {
    return SNAPSHOT_WHEN_REPEATABLE.contains(connection.getMetaData().getDatabaseProductName())
        ? Connection.TRANSACTION_REPEATABLE_READ
        : Connection.TRANSACTION_SERIALIZABLE;
  }

  static List<JdbcRows> read(Connection connection, List<JdbcSource> sources) throws SQLException {
    List<String> queries = new ArrayList<>();
    for (JdbcSource source : sources) {
      try {
        queries.add(source.sql(connection));
      } catch (BadInputException e) {
        throw new BadInputException(source + ": " + e.getMessage(), e);
      }
    }
    int isolation = connection.getTransactionIsolation();
    if (sources.size() > 1
        && isolation != Connection.TRANSACTION_NONE
        && isolation < level(connection)) {
      return inOneStatement(connection, sources, queries);
    }
    List<JdbcRows> read = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      read.add(JdbcRows.read(connection, sources.get(i), queries.get(i)));
    }
    return read;
  }

  /**
   * At READ COMMITTED, each statement sees a moment of its own. So one statement has all sources
   * side by side, and fills the columns of one in each row.
   */
  private static List<JdbcRows> inOneStatement(
      Connection connection, List<JdbcSource> sources, List<String> queries) throws SQLException {
    List<JdbcRows> read = new ArrayList<>();
    StringJoiner parts = new StringJoiner(" UNION ALL ");
    StringBuilder joins = new StringBuilder();
    try (Statement statement = connection.createStatement()) {
      for (int i = 0; i < sources.size(); i++) {
        String inner = JdbcSource.nested(queries.get(i));
        try (ResultSet none = statement.executeQuery("SELECT * FROM " + inner + " q WHERE 1 = 0")) {
          read.add(
              new JdbcRows(
                  sources.get(i), queries.get(i), JdbcRows.labels(none), new ArrayList<>()));
        }
        parts.add("SELECT " + i + " AS relata_part");
        joins.append(
            " LEFT JOIN (SELECT 1 AS relata_present, q.* FROM "
                + inner
                + " q) s"
                + i
                + " ON p.relata_part = "
                + i);
      }
      try (ResultSet results = statement.executeQuery("SELECT * FROM (" + parts + ") p" + joins)) {
        int[] marks = new int[read.size()];
        List<JdbcRows.Reader> readers = new ArrayList<>();
        for (int i = 0; i < marks.length; i++) {
          marks[i] = i == 0 ? 2 : marks[i - 1] + 1 + read.get(i - 1).labels().size();
          readers.add(
              new JdbcRows.Reader(connection, results, marks[i] + 1, read.get(i).labels().size()));
        }
        while (results.next()) {
          int part = results.getInt(1);
          if (results.getObject(marks[part]) != null) {
            read.get(part).rows().add(readers.get(part).row());
          }
        }
      }
    } catch (SQLException e) {
      throw new SQLException(
          "at this isolation level, the sources are read in one statement, which failed; if each"
              + " works alone, read outside a transaction or in a SERIALIZABLE one: "
              + e.getMessage(),
          e.getSQLState(),
          e.getErrorCode(),
          e);
    }
    return read;
  }
}

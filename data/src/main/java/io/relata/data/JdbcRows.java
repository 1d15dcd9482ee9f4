package io.relata.data;

import com.google.common.base.CharMatcher;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one source holds. Each key is as the database spells it, but for a CHAR's padding and a
 * number's trailing zeros.
 */
record JdbcRows(JdbcSource source, String sql, List<String> labels, List<List<Cell>> rows) {
  /** One value, and the name that it has as an object. Both are null for NULL. */
  record Cell(@Nullable Object value, @Nullable String key) {}

  static JdbcRows read(Connection connection, JdbcSource source, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet results = statement.executeQuery(sql)) {
      Reader reader = new Reader(connection, results, 1, results.getMetaData().getColumnCount());
      JdbcRows read = new JdbcRows(source, sql, labels(results), new ArrayList<>());
      while (results.next()) {
        read.rows.add(reader.row());
      }
      return read;
    }
  }

  static List<String> labels(ResultSet results) throws SQLException {
    List<String> labels = new ArrayList<>();
    for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
      labels.add(results.getMetaData().getColumnLabel(column));
    }
    return labels;
  }

  /** Reads some adjacent columns of a result set. */
  static final class Reader {
    private final ResultSet results;
    private final int first;
    private final boolean[] padded;

    Reader(Connection connection, ResultSet results, int first, int count) throws SQLException {
      this.results = results;
      this.first = first;
      padded = new boolean[count];
      // SQLite knows the type's name, but neither pads nor ignores padding.
      boolean pads = !connection.getMetaData().getDatabaseProductName().equals("SQLite");
      for (int i = 0; i < count; i++) {
        int type = results.getMetaData().getColumnType(first + i);
        padded[i] = pads && (type == Types.CHAR || type == Types.NCHAR);
      }
    }

    List<Cell> row() throws SQLException {
      List<Cell> row = new ArrayList<>();
      for (int i = 0; i < padded.length; i++) {
        Object value = results.getObject(first + i);
        String key =
            value == null
                ? null
                : value instanceof Number number && Double.isFinite(number.doubleValue())
                    ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
                    : results.getString(first + i);
        row.add(
            new Cell(
                value, padded[i] && key != null ? CharMatcher.is(' ').trimTrailingFrom(key) : key));
      }
      return row;
    }
  }
}

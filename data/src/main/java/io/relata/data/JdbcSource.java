package io.relata.data;

import com.google.common.collect.Iterables;
import io.relata.model.BadInputException;
import io.relata.model.Predicate;
import io.relata.model.shared.Suggestions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One table or query of a {@link JdbcMapping}.
 *
 * @param types of the keys, if they are to be declared whatever the columns say
 */
record JdbcSource(
    String text, boolean isTable, List<String> keys, List<Column> columns, List<String> types) {
  /** Without a name, the row itself is the fact. */
  record Column(@Nullable String name, Predicate predicate) {}

  /** A table's name is looked up and quoted, so it is never taken for SQL. */
  String sql(Connection connection) throws SQLException {
    if (!isTable) {
      return text;
    }
    List<String> names = new ArrayList<>();
    try (ResultSet tables =
        connection.getMetaData().getTables(connection.getCatalog(), null, null, null)) {
      while (tables.next()) {
        names.add(tables.getString("TABLE_NAME"));
      }
    }
    return "SELECT * FROM " + quoted(names.get(find(text, names, "table")), connection);
  }

  /**
   * A query in brackets, to stand where a table may. A comment at its end does not reach past them.
   */
  static String nested(String sql) {
    return "(" + sql.replaceFirst("[;\\s]+$", "") + "\n)";
  }

  static String quoted(String name, Connection connection) throws SQLException {
    String quote = connection.getMetaData().getIdentifierQuoteString().strip();
    if (quote.isEmpty() && !name.matches("\\w+")) {
      throw new BadInputException("this database cannot quote the name; use a query");
    }
    return quote + name.replace(quote, quote + quote) + quote;
  }

  /** The position of a name: as it is spelled or, since databases change that, in any case. */
  static int find(String name, List<String> names, String kind) {
    int index =
        names.contains(name)
            ? names.indexOf(name)
            : Iterables.indexOf(names, name::equalsIgnoreCase);
    if (index < 0) {
      throw new BadInputException(
          "there is no " + kind + " '" + name + "'" + Suggestions.orList(name, names));
    }
    return index;
  }

  @Override
  public String toString() {
    return (isTable ? "the table '" : "the query '") + text + "'";
  }
}

package io.relata.data;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SetMultimap;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import com.google.common.primitives.Doubles;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Finds the keys that are spelled differently, and that the database takes for one. Only it knows
 * its collations, so it is asked about those that look alike.
 */
final class JdbcKeys {
  /** One column of one source, as a query can name it. */
  record Column(String sql, String label) {}

  /** A key of a type of object. */
  record Key(String type, String spelling) {}

  // In the order in which they were met.
  private final SetMultimap<Key, Column> places = LinkedHashMultimap.create();

  void note(Key key, Column column) {
    places.put(key, column);
  }

  /** For each key that has another name, that name: the one met first among those that it joins. */
  Map<Key, String> aliases(Connection connection) throws SQLException {
    MutableGraph<Key> joined = GraphBuilder.undirected().allowsSelfLoops(true).build();
    Set<List<Object>> asked = new HashSet<>();
    for (Collection<Key> alike :
        Multimaps.index(places.keySet(), key -> new Key(key.type(), folded(key.spelling())))
            .asMap()
            .values()) {
      List<Column> columns =
          alike.size() < 2
              ? List.of()
              : alike.stream().flatMap(key -> places.get(key).stream()).distinct().toList();
      String type = alike.iterator().next().type();
      for (List<Column> pair : Lists.cartesianProduct(columns, columns)) {
        if (asked.add(List.of(type, pair))) {
          join(connection, type, pair.get(0), pair.get(1), joined);
        }
      }
    }
    Map<Key, String> aliases = new HashMap<>();
    for (Key key : places.keySet()) {
      if (joined.nodes().contains(key) && !aliases.containsKey(key)) {
        Graphs.reachableNodes(joined, key).forEach(other -> aliases.put(other, key.spelling()));
      }
    }
    return aliases;
  }

  /** The same for all that any collation or conversion is likely to equate. */
  private static String folded(String spelling) {
    String bare =
        Normalizer.normalize(spelling, Normalizer.Form.NFKD).toUpperCase(Locale.ROOT).strip();
    Double number = Doubles.tryParse(bare);
    return number != null ? number.toString() : bare.replaceAll("[^\\p{L}\\p{N}]", "");
  }

  private static void join(
      Connection connection, String type, Column one, Column other, MutableGraph<Key> joined)
      throws SQLException {
    String sql =
        "SELECT a.k, b.k FROM (SELECT "
            + JdbcSource.quoted(one.label(), connection)
            + " AS k FROM "
            + JdbcSource.nested(one.sql())
            + " q) a JOIN (SELECT DISTINCT "
            + JdbcSource.quoted(other.label(), connection)
            + " AS k FROM "
            + JdbcSource.nested(other.sql())
            + " q) b ON a.k = b.k";
    Savepoint before = connection.getAutoCommit() ? null : connection.setSavepoint();
    try (Statement statement = connection.createStatement();
        ResultSet results = statement.executeQuery(sql)) {
      JdbcRows.Reader reader = new JdbcRows.Reader(connection, results, 1, 2);
      while (results.next()) {
        List<JdbcRows.Cell> pair = reader.row();
        if (!Objects.equals(pair.get(0).key(), pair.get(1).key())) {
          joined.putEdge(
              new Key(type, String.valueOf(pair.get(0).key())),
              new Key(type, String.valueOf(pair.get(1).key())));
        }
      }
    } catch (SQLException e) {
      // Two columns that cannot be compared join nothing, but a column can always be compared with
      // itself.
      if (one.equals(other)) {
        throw e;
      }
      if (before != null) {
        connection.rollback(before);
      }
    }
  }
}

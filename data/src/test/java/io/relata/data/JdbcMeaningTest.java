package io.relata.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.reflect.Reflection;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An observation means what the database means: the same objects, at one moment. */
class JdbcMeaningTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("box")
          .bool("Here", "box")
          .bool("There", "box")
          .constant("Weight", Range.REAL, "box")
          .constantDefault("Weight", Value.of(2))
          .constant("Open", Range.BOOL, "box")
          .constantDefault("Open", Value.TRUE)
          .constant("Cost", Range.INT, "box", "box")
          .constantDefault("Cost", Value.of(0))
          .build();
  private static final JdbcMapping PLACES =
      JdbcMapping.builder(MODEL)
          .table("here", "k")
          .rows("Here")
          .query("SELECT k FROM there; ", "k")
          .rows("There")
          .build();

  @TempDir static Path server;
  private static Optional<Postgres> postgres;
  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException, SQLException {
    postgres = Postgres.start(server);
    if (postgres.isPresent()) {
      try (Connection connection = DriverManager.getConnection(postgres.get().url())) {
        execute(
            connection,
            "CREATE EXTENSION citext",
            "CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level1', deterministic ="
                + " false)");
      }
    }
  }

  @AfterAll
  static void stop() throws IOException {
    if (postgres.isPresent()) {
      postgres.get().close();
    }
  }

  private Connection connect(String database) throws SQLException {
    assumeTrue(!database.equals("postgres") || postgres.isPresent(), "PostgreSQL is not installed");
    return DriverManager.getConnection(
        switch (database) {
          case "postgres" -> postgres.get().url();
          case "sqlite" -> "jdbc:sqlite:" + folder.resolve("db") + "?journal_mode=WAL";
          default -> "jdbc:h2:" + folder.resolve("db");
        });
  }

  private static void execute(Connection connection, String... statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  private static void create(
      Connection connection, String hereType, String here, String thereType, String there)
      throws SQLException {
    execute(
        connection,
        "DROP TABLE IF EXISTS here",
        "DROP TABLE IF EXISTS there",
        "CREATE TABLE here (k " + hereType + ")",
        "CREATE TABLE there (k " + thereType + ")",
        "INSERT INTO here VALUES " + here,
        "INSERT INTO there VALUES " + there);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          postgres | char(5)             | ('ab')        | varchar(9)          | ('ab')        | ab
          postgres | char(5)             | ('ab')        | varchar(9)          | ('ab ')       | ab
          postgres | numeric(6, 2)       | (10), (1.5)   | int                 | (10)          | 1.5,10
          postgres | double precision    | (1e7)         | bigint              | (10000000)    | 10000000
          postgres | text COLLATE blind  | ('Zoë')       | text                | ('ZOE')       | Zoë
          postgres | citext              | ('Ab'), ('aB')| citext              | ('AB')        | Ab
          postgres | text                | ('Ab')        | text                | ('ab')        | Ab,ab
          postgres | text                | ('01')        | int                 | (1)           | 01,1
          sqlite   | text COLLATE NOCASE | ('Ab')        | text                | ('ab'), ('c') | Ab,c
          sqlite   | text                | ('Ab')        | text COLLATE NOCASE | ('ab')        | Ab
          sqlite   | text COLLATE RTRIM  | ('ab')        | text                | ('ab  ')      | ab
          sqlite   | real                | (1.0)         | int                 | (1)           | 1
          sqlite   | int                 | (1)           | text                | ('01')        | 1
          sqlite   | text                | ('Ab')        | text                | ('ab')        | Ab,ab
          h2       | char(5)             | ('ab')        | varchar(9)          | ('ab')        | ab
          h2       | varchar_ignorecase  | ('Ab')        | varchar_ignorecase  | ('aB')        | Ab
          """)
  void keysAreOneObjectJustWhereTheDatabaseJoinsThem(
      String database, String hereType, String here, String thereType, String there, String objects)
      throws SQLException {
    try (Connection connection = connect(database)) {
      create(connection, hereType, here, thereType, there);
      for (boolean autoCommit : List.of(true, false)) {
        connection.setAutoCommit(autoCommit);
        assertThat(PLACES.read(connection).instance().objects())
            .containsExactly(objects.split(","));
        assertThat(connection.getAutoCommit()).isEqualTo(autoCommit);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "postgres, true",
    "postgres, false",
    "sqlite, true",
    "sqlite, false",
    "h2, true",
    "h2, false"
  })
  void aWriteBetweenTwoStatementsTearsNoRead(String database, boolean autoCommit)
      throws SQLException {
    try (Connection reader = connect(database);
        Connection writer = connect(database)) {
      create(writer, "int", "(1)", "int", "(1)");
      writer.setAutoCommit(false);
      reader.setAutoCommit(autoCommit);
      int isolation = reader.getTransactionIsolation();
      // Each statement that the mapping makes lets the writer renumber the box in both tables.
      Connection interleaved =
          Reflection.newProxy(
              Connection.class,
              (proxy, method, arguments) -> {
                if (method.getName().equals("createStatement")) {
                  execute(writer, "UPDATE here SET k = k + 1", "UPDATE there SET k = k + 1");
                  writer.commit();
                }
                return method.invoke(reader, arguments);
              });

      Observation read = PLACES.read(interleaved);

      assertThat(read.instance().objects()).hasSize(1);
      assertThat(read.facts()).hasSize(2);
      assertThat(reader.getTransactionIsolation()).isEqualTo(isolation);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"postgres", "sqlite"})
  void aConstantWithoutAValueHasItsDefault(String database) throws SQLException {
    try (Connection connection = connect(database)) {
      create(
          connection,
          "text, weight real",
          "('a', 5), ('b', NULL)",
          "text, other text, cost int",
          "('a', 'b', 0), ('b', 'a', 3)");
      JdbcMapping.Builder mapping =
          JdbcMapping.builder(MODEL).table("here", "k").table("there", "k", "other");

      assertThat(State.indexed(mapping.build().read(connection).instance().constants()))
          .isEqualTo(
              State.builder()
                  .set("Weight", 5.0, "a")
                  .set("Weight", 2.0, "b")
                  .add("Open", "a")
                  .add("Open", "b")
                  .set("Cost", 3, "b", "a")
                  .build());
      assertThat(
              State.indexed(
                  mapping
                      .query("SELECT 'a' AS k", "k")
                      .rows("Open")
                      .build()
                      .read(connection)
                      .instance()
                      .constants()))
          .doesNotContainKey(Grounding.of("Open", "b"));
    }
  }
}

package io.relata.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JdbcMappingTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("person")
          .type("city")
          .enumType("mood", "@glad", "@sad")
          .real("Age", "person")
          .bool("Member", "person")
          .state("Mood", new Range("mood"), "person")
          .state("Home", new Range("city"), "person")
          .constant("Friends", Range.BOOL, "person", "person")
          .integer("Count")
          .build();

  private static Connection database(String url) throws SQLException {
    Connection connection = DriverManager.getConnection(url);
    try (Statement sql = connection.createStatement()) {
      sql.execute(
          "CREATE TABLE people (name VARCHAR(20), age REAL, member BOOLEAN, mood VARCHAR(9), home"
              + " INT)");
      sql.execute(
          "INSERT INTO people VALUES ('Bo', 7.5, FALSE, 'sad', 1), ('Ann', 30, TRUE, NULL, NULL),"
              + " ('O''Neil, C', NULL, NULL, NULL, NULL)");
      sql.execute(
          "CREATE TABLE \"x\"\"; DROP TABLE people; --\" (\"order\" VARCHAR(20), \"to whom\""
              + " VARCHAR(20))");
      sql.execute(
          "INSERT INTO \"x\"\"; DROP TABLE people; --\" VALUES ('Ann', 'Bo'), ('Bo', NULL)");
    }
    return connection;
  }

  @ParameterizedTest
  @ValueSource(strings = {"jdbc:h2:mem:", "jdbc:sqlite::memory:"})
  void tablesAndQueriesBecomeFacts(String url) throws SQLException {
    try (Connection connection = database(url)) {
      Observation read =
          JdbcMapping.builder(MODEL)
              .table("x\"; DROP TABLE people; --", "order", "to whom")
              .rows("Friends")
              .table("people", "name")
              .query("SELECT COUNT(*) AS n FROM people")
              .column("n", "Count")
              .build()
              .read(connection);
      assertThat(read.instance().objects("person")).containsExactly("Ann", "Bo", "O'Neil, C");
      assertThat(State.indexed(read.instance().constants()))
          .isEqualTo(State.builder().add("Friends", "Ann", "Bo").build());
      assertThat(read.facts())
          .isEqualTo(
              State.builder()
                  .set("Age", 30.0, "Ann")
                  .set("Age", 7.5, "Bo")
                  .add("Member", "Ann")
                  .set("Member", false, "Bo")
                  .set("Mood", Value.of("@sad"), "Bo")
                  .set("Home", Value.of("1"), "Bo")
                  .set("Count", 3)
                  .build());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"jdbc:h2:mem:", "jdbc:sqlite::memory:"})
  void whatDoesNotFitIsNamed(String url) throws SQLException {
    try (Connection connection = database(url)) {
      assertThatThrownBy(
              () -> JdbcMapping.builder(MODEL).table("peeple", "name").build().read(connection))
          .hasMessageContaining("no table 'peeple'");
      assertThatThrownBy(
              () ->
                  JdbcMapping.builder(MODEL)
                      .table("people", "name")
                      .column("mood", "Age")
                      .build()
                      .read(connection))
          .hasMessage("the table 'people': row 1: Age(Bo): 'sad' is not a value of real");
      JdbcMapping.Builder clashing =
          JdbcMapping.builder(MODEL)
              .query("SELECT 1 AS a, 1 AS b", "a", "b")
              .objects("person", "city");
      assertThatThrownBy(() -> clashing.build().read(connection))
          .hasMessageContaining("qualifyNames");
      assertThat(clashing.qualifyNames().build().read(connection).instance().objects())
          .contains("person:1", "city:1");
    }
  }
}

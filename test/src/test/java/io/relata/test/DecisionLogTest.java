package io.relata.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Ints;
import io.relata.data.Episode;
import io.relata.data.EpisodeJson;
import io.relata.experiment.DecisionLog;
import io.relata.experiment.Problem;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Facts;
import io.relata.model.Observation;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Step;
import io.relata.model.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class DecisionLogTest {
  private static final BaseModel MODEL =
      BaseModel.builder()
          .type("job")
          .type("machine")
          .constant("Time", Range.REAL, "job")
          .bool("next", "job", "machine")
          .integer("shift")
          .action("start", "job")
          .build();
  private static final String JOBS =
      """
      decision,job,time,legal_start,start
      d1,"a, b",2.5,true,true
      d1,c,7,true,false
      d1,idle,,false,
      d2,c,7,yes,1
      """;

  @TempDir Path folder;

  private List<Episode> read(String jobs) throws IOException {
    Files.writeString(folder.resolve("jobs.csv"), jobs);
    Files.writeString(folder.resolve("routes.CSV"), "decision,job,machine,next\nd1,c,m1,1\n");
    Files.writeString(folder.resolve("times.tsv"), "decision\tshift\tstepsLeft\nd1\t2\t9\n");
    return DecisionLog.read(folder, MODEL);
  }

  private static List<String> json(List<Episode> episodes) {
    return episodes.stream().map(episode -> EpisodeJson.write(episode).toString()).toList();
  }

  @Test
  void tablesBecomeStatesWithTheirActions() throws IOException {
    List<Episode> log = read(JOBS);
    Observation first = log.get(0).initial();

    assertThat(log)
        .map(episode -> episode.actions().get(0))
        .containsExactly(Action.of("start", "a, b"), Action.of("start", "c"));
    assertThat(first.instance().objects()).containsExactly("a, b", "c", "idle", "m1");
    assertThat(State.indexed(first.instance().constants()).values())
        .containsExactly(Value.of(2.5), Value.of(7.0));
    assertThat(first.facts())
        .isEqualTo(State.builder().add("next", "c", "m1").set("shift", 2).build());
    assertThat(first.stepsLeft()).hasValue(9);
    assertThat(first.allows(Action.of("start", "c"))).isTrue();
    assertThat(first.allows(Action.of("start", "idle"))).isFalse();
  }

  @Test
  void aSpreadsheetsFileReadsLikeACleanOne() throws IOException {
    String saved =
        "\uFEFFDecision;Job;TIME;Legal_Start;Start;\r\n"
            + ";;;;;\r\n"
            + "d1;a, b;2,5;TRUE;TRUE;\r\n"
            + "d1; c ;7;TRUE;FALSE;\r\n"
            + "d1;idle;;FALSE;;\r\n\r\n"
            + "d2;c;7;TRUE;TRUE;\r\n";
    assertThat(json(read(saved))).isEqualTo(json(read(JOBS)));
  }

  @Test
  void aDatabaseReadsLikeTheFiles() throws IOException, SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:");
        Statement sql = connection.createStatement()) {
      sql.execute(
          "CREATE TABLE jobs (decision CHAR(4), job VARCHAR, time DECIMAL(5, 2), legal_start"
              + " BOOLEAN, start INT); INSERT INTO jobs VALUES ('d1', 'a, b', 2.5, TRUE, 1), ('d1',"
              + " 'c', 7, TRUE, 0), ('d1', 'idle', NULL, FALSE, NULL), ('d2', 'c', 7, TRUE, 1)");
      assertThat(
              json(
                  DecisionLog.read(
                      connection,
                      MODEL,
                      "SELECT * FROM jobs",
                      "SELECT 'd1' AS decision, 'c' AS job, 'm1' AS machine, TRUE AS next",
                      "SELECT 'd1' AS decision, 2 AS shift, 9 AS stepsLeft")))
          .isEqualTo(json(read(JOBS)));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          d1,c,7     | d1,c,soon     | jobs.csv:3: time is 'soon'
          yes        | perhaps       | jobs.csv:5: legal_start is 'perhaps', but must be true or false
          d2,c,7     | d1,c,8        | jobs.csv:5: Time(c) has another value already
          job,time   | job,tmie      | the columns that are no predicates are [job, tmie]
          yes        | no            | decision d2: it takes [start(c)], which is not marked as legal
          """)
  void aFaultIsLocated(String good, String bad, String message) {
    assertThatThrownBy(() -> read(JOBS.replace(good, bad)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLogTeaches() throws IOException {
    RandomGenerator random = new SplittableRandom(1);
    StringBuilder table = new StringBuilder("decision,job,time,start\n");
    for (int decision = 0; decision < 200; decision++) {
      int[] times = random.ints(4, 1, 100).toArray();
      int shortest = Ints.indexOf(times, Ints.min(times));
      for (int job = 0; job < times.length; job++) {
        table.append(decision + ",j" + job + "," + times[job] + "," + (job == shortest) + "\n");
      }
    }
    Path file = Files.writeString(folder.resolve("log.csv"), table);
    Path run = folder.resolve("run");
    Command.json(
        "train",
        "--problem",
        Waiting.class.getName(),
        "--instances",
        "any",
        "--set",
        "learner=cloning",
        "--teacher",
        file,
        "--steps",
        6000,
        "--out",
        run);

    assertThat(Command.json("evaluate", run).at("/results/0/meanReturn").asDouble())
        .isGreaterThan(0.9);
  }

  /** One choice among six jobs, which pays 1 for the shortest. */
  public record Waiting() implements Problem {
    @Override
    public Environment newEnvironment(String name) {
      return new Environment() {
        private Observation start;
        private String shortest;

        @Override
        public Observation reset(long seed) {
          int[] times = new SplittableRandom(seed).ints(6, 1, 100).toArray();
          Facts.Builder<State> facts = State.builder();
          IntStream.range(0, times.length)
              .forEach(job -> facts.set("Time", (double) times[job], "j" + job));
          shortest = "j" + Ints.indexOf(times, Ints.min(times));
          start = Observation.of(MODEL, facts.build());
          return start;
        }

        @Override
        public Step step(Action action) {
          return Step.terminated(start, action.holds("start", shortest) ? 1 : 0);
        }
      };
    }
  }
}

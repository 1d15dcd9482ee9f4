package io.relata.examples.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.relata.data.Episode;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.policy.Agent;
import io.relata.rl.Evaluation;
import io.relata.wrappers.EnvironmentChecker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SalesmanTest {
  // The corners of a rectangle of 30 by 40, and the middle of one side.
  private static final String MAP =
      """
      NAME: box
      COMMENT : DIMENSION 9 is no key here
      TYPE: TSP
      DIMENSION : 5
      EDGE_WEIGHT_TYPE: EUC_2D
      NODE_COORD_SECTION
      1 0 0
      2 3.0e+01 40
      3 30 0
      4 0 40.0
      5 15 0
      EOF
      """;

  @TempDir Path folder;

  private String saved(String text) throws IOException {
    return Files.writeString(folder.resolve("box.tsp"), text).toString();
  }

  @Test
  void itPassesTheChecker() {
    assertThat(EnvironmentChecker.check(() -> new Tours().newEnvironment("7")).problems())
        .isEmpty();
  }

  @Test
  void theRuleFindsTheRimAndTheMetricIsItsLength() throws IOException {
    Tours tours = new Tours();
    Episode episode =
        Evaluation.record(tours.baselines().get("farthest"), tours.newEnvironment(saved(MAP)), 0);
    assertThat(episode.totalReward()).isEqualTo(-140);
    assertThat(tours.metrics().get(0).measure(episode)).isEqualTo(140);
  }

  @Test
  void theTourIsDrawnThroughEveryCityAndBack() throws IOException {
    Path agent = folder.resolve("agent.relata");
    Agent.create(Salesman.MODEL, NetworkConfig.defaults()).save(agent);
    Path picture = folder.resolve("tour.svg");
    String map = saved("\uFEFF" + MAP.toLowerCase(Locale.ROOT).replace("\n", "\r\n\r\n"));
    Tours.main(new String[] {agent.toString(), map, "60", picture.toString()});

    assertThat(picture).content().containsPattern("points='(\\d+,\\d+)( \\d+,\\d+){4} \\1'");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          EUC_2D        | GEO           | box.tsp:5: only the EDGE_WEIGHT_TYPE EUC_2D is read
          3 30 0        | 3 thirty 0    | box.tsp:9: x of city 3 is 'thirty'
          DIMENSION : 5 | DIMENSION : 6 | box.tsp:12: the number of city 6 is 'EOF'
          DIMENSION : 5 | DIMENSION : 4 | box.tsp:11: more follows the last of 4 cities
          """)
  void aFaultIsLocated(String good, String bad, String message) {
    assertThatThrownBy(() -> Cities.named(saved(MAP.replace(good, bad))))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}

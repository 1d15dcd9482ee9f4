package io.relata.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.cli.Relata;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SparkClusterTest {
  @TempDir Path folder;

  private JsonNode sweep(String out, String... more) throws IOException {
    Path spec =
        Files.writeString(
            folder.resolve("spec.json"),
            """
            {"domains": ["lighthouses"], "instances": "1-2", "validation": "3", "steps": 2000, "seeds": [1, 2], "grid": {"network.layers": [1]}}\
            """);
    StringWriter result = new StringWriter();
    StringWriter messages = new StringWriter();
    int exit =
        Relata.run(
            new PrintWriter(result),
            new PrintWriter(messages),
            Stream.concat(
                    Stream.of(
                        "sweep",
                        spec.toString(),
                        "--json",
                        "--out",
                        folder.resolve(out).toString()),
                    Arrays.stream(more))
                .toArray(String[]::new));
    assertThat(exit).as(messages.toString()).isZero();
    return JsonText.parse(result.toString(), "the result").get("trials");
  }

  @Test
  void trialsOnSparkBringBackTheSameAgents() throws IOException {
    JsonNode here = sweep("here");
    JsonNode there = sweep("there", "--master", "local[2]");
    assertThat(there).map(trial -> trial.get("meanReturn")).hasSize(2).doesNotHaveDuplicates();
    assertThat(there.findValues("meanReturn")).isEqualTo(here.findValues("meanReturn"));
    assertThat(Path.of(there.get(1).get("folder").asText(), "agent.relata"))
        .hasSameBinaryContentAs(Path.of(here.get(1).get("folder").asText(), "agent.relata"));
  }

  @Test
  void aMasterThatIsNoneIsRefused() {
    assertThatThrownBy(() -> SparkCluster.connect("locale", List.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("locale");
  }
}

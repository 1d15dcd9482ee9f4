package io.relata.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.primitives.Bytes;
import io.relata.gnn.Aggregation;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.Observation;
import io.relata.wrappers.StateFilter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AgentFileTest {
  @TempDir Path folder;

  private Path saved(Agent agent) throws IOException {
    Path file = folder.resolve("a.relata");
    agent.save(file);
    return file;
  }

  @Test
  void aLoadedAgentActsIdentically() throws IOException {
    Agent agent = Towns.agent(Aggregation.MEAN);
    agent.setChoice(Choice.SAMPLE);
    Agent loaded = Agent.load(saved(agent));
    assertThat(loaded.choice()).isEqualTo(Choice.SAMPLE);
    for (int seed = 0; seed < 10; seed++) {
      Observation town = Towns.town(1 + seed, seed);
      assertThat(loaded.decide(town, Choice.SAMPLE, new Random(seed)))
          .isEqualTo(agent.decide(town, Choice.SAMPLE, new Random(seed)));
    }
  }

  @Test
  void theFileHoldsTheFilters() throws IOException {
    GraphConfig graph =
        GraphConfig.defaults(Towns.MODEL)
            .withFilters(StateFilter.addLastAction(), StateFilter.drop("Age", "Day"));
    assertThat(
            Agent.load(saved(Agent.create(Towns.MODEL, NetworkConfig.defaults(), graph, 3)))
                .graph())
        .isEqualTo(graph);
  }

  @Test
  void aFileThatIsCutShortOrCorruptedIsRefusedByName() throws IOException {
    Path file = saved(Towns.agent(Aggregation.MAX));
    byte[] whole = Files.readAllBytes(file);
    // The second entry's header has fields that nothing reads.
    int header = Bytes.indexOf(whole, "weights.bin".getBytes(StandardCharsets.US_ASCII));
    for (int at = 100; at < whole.length - 300; at += 397) {
      if (at < header && at >= header - 30) {
        continue;
      }
      byte[] flipped = whole.clone();
      flipped[at] ^= 0x55;
      for (byte[] damaged : List.of(Arrays.copyOf(whole, at), flipped)) {
        Files.write(file, damaged);
        assertThatThrownBy(() -> Agent.load(file))
            .isInstanceOf(BadInputException.class)
            .hasMessageStartingWith(file.toString());
      }
    }
  }
}

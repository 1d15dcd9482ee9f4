package io.relata.policy.shared;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.ModelJson;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.support.shared.Archives;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The entries of an agent file: the network, and perhaps a classical planner's rules and ranking.
 * Either part can be read or replaced without starting the other.
 */
public final class AgentArchive {
  public static final String DESCRIPTION = "agent.json";
  public static final String WEIGHTS = "weights.bin";
  private static final String PLANNER = "planner.json";
  private static final int MOST_BYTES = 256 << 20;

  private final Map<String, byte[]> entries;

  private AgentArchive(Path file) {
    entries = Archives.read(file, Set.of(DESCRIPTION, WEIGHTS, PLANNER), MOST_BYTES);
  }

  public static AgentArchive read(Path file) {
    return new AgentArchive(file);
  }

  /** Whether a file is an agent file that holds more than a network. */
  public static boolean hasPlanner(Path file) {
    return Files.isRegularFile(file) && read(file).entries.containsKey(PLANNER);
  }

  public BaseModel model() {
    JsonNode description =
        json(DESCRIPTION)
            .orElseThrow(
                () -> new BadInputException("not an agent file: it has no " + DESCRIPTION));
    return ModelJson.read(JsonText.field(description, "model"));
  }

  public Optional<JsonNode> planner() {
    return json(PLANNER);
  }

  private Optional<JsonNode> json(String name) {
    return Optional.ofNullable(entries.get(name))
        .map(bytes -> JsonText.parse(new String(bytes, StandardCharsets.UTF_8), name));
  }

  /** Writes its network with a planner, atomically. */
  public void write(Path file, JsonNode planner) throws IOException {
    Map<String, byte[]> all = new LinkedHashMap<>(entries);
    all.put(PLANNER, JsonText.mapper().writeValueAsBytes(planner));
    Archives.write(file, true, all);
  }
}

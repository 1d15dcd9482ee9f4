package io.relata.policy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.primitives.Floats;
import io.relata.data.ModelJson;
import io.relata.data.internal.JsonText;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Ordering;
import io.relata.gnn.internal.Weights;
import io.relata.model.BadInputException;
import io.relata.model.internal.AtomicFiles;
import io.relata.model.internal.TextFiles;
import io.relata.policy.internal.Snapshot;
import io.relata.policy.internal.ValueScale;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/** The agent file: a zip of {@code agent.json} and {@code weights.bin}, and nothing to execute. */
final class AgentFile {
  private static final int VERSION = 1;
  private static final String DESCRIPTION = "agent.json";
  private static final String WEIGHTS = "weights.bin";
  private static final int MAX_DESCRIPTION_BYTES = 16 << 20;

  private AgentFile() {}

  static void write(Agent agent, Path file) throws IOException {
    Snapshot snapshot = agent.actorCritic().snapshot();
    ObjectNode json = JsonText.versioned(VERSION);
    json.set("model", ModelJson.write(agent.model()));
    json.putPOJO("network", agent.network())
        .putPOJO("graph", agent.graph())
        .put("choice", JsonText.name(agent.choice()));
    json.set("inputScales", snapshot.inputScales());
    json.putPOJO("valueScale", snapshot.valueScale()).putPOJO("ordering", snapshot.ordering());
    json.set("tensors", tensors(agent));
    ByteBuffer weights =
        ByteBuffer.allocate(Float.BYTES * snapshot.weights().length).order(ByteOrder.LITTLE_ENDIAN);
    weights.asFloatBuffer().put(snapshot.weights());

    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      put(
          zip,
          DESCRIPTION,
          JsonText.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(json));
      put(zip, WEIGHTS, weights.array());
    }
    AtomicFiles.write(file, bytes.toByteArray());
  }

  private static void put(ZipOutputStream zip, String name, byte[] content) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    // A fixed time, so that equal agents are equal files.
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
    zip.write(content);
  }

  private static ObjectNode tensors(Agent agent) {
    ObjectNode shapes = JsonText.object();
    for (Weights.Entry entry : agent.actorCritic().weights().entries()) {
      ArrayNode shape = shapes.putArray(entry.name());
      Arrays.stream(entry.shape().getShape()).forEach(length -> shape.add((int) length));
    }
    return shapes;
  }

  static Agent read(Path file) {
    try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
      return read(zip);
    } catch (ZipException | EOFException e) {
      throw new BadInputException(file + ": the agent file is damaged: " + e.getMessage(), e);
    } catch (IOException e) {
      throw TextFiles.unreadable(file, e);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static Agent read(ZipInputStream zip) throws IOException {
    JsonNode json =
        JsonText.parse(
            TextFiles.decode(next(zip, DESCRIPTION, MAX_DESCRIPTION_BYTES)), DESCRIPTION);
    JsonText.checkVersion(json, VERSION);
    Agent agent =
        Agent.create(
            ModelJson.read(JsonText.field(json, "model")),
            JsonText.bind(JsonText.field(json, "network"), NetworkConfig.class),
            JsonText.bind(JsonText.field(json, "graph"), GraphConfig.class),
            0);
    agent.setChoice(JsonText.constant(Choice.class, JsonText.text(JsonText.field(json, "choice"))));

    float[] weights = new float[agent.actorCritic().weights().values().length];
    byte[] stored = next(zip, WEIGHTS, Float.BYTES * weights.length);
    if (stored.length != Float.BYTES * weights.length
        || !tensors(agent).equals(json.get("tensors"))) {
      throw new BadInputException("the weights do not fit the network that the file describes");
    }
    ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(weights);
    if (!Floats.asList(weights).stream().allMatch(Float::isFinite)) {
      throw new BadInputException("a weight is not finite");
    }
    agent
        .actorCritic()
        .restore(
            new Snapshot(
                weights,
                JsonText.field(json, "inputScales"),
                JsonText.bind(JsonText.field(json, "valueScale"), ValueScale.class),
                Ordering.named(JsonText.text(JsonText.field(json, "ordering")))));
    return agent;
  }

  private static byte[] next(ZipInputStream zip, String name, int limit) throws IOException {
    ZipEntry entry = zip.getNextEntry();
    if (entry == null || !entry.getName().equals(name)) {
      throw new BadInputException("not an agent file: it has no " + name);
    }
    // Reading to the entry's end also checks its CRC.
    byte[] content = zip.readNBytes(limit + 1);
    if (content.length > limit) {
      throw new BadInputException(name + " is larger than " + limit + " bytes");
    }
    return content;
  }
}

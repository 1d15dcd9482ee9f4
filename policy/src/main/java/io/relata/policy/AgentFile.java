package io.relata.policy;

import static io.relata.policy.shared.AgentArchive.DESCRIPTION;
import static io.relata.policy.shared.AgentArchive.WEIGHTS;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Floats;
import io.relata.data.ModelJson;
import io.relata.data.shared.JsonText;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Ordering;
import io.relata.gnn.shared.weights.Weights;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.policy.shared.Snapshot;
import io.relata.policy.shared.ValueScale;
import io.relata.policy.shared.choice.DrawRules;
import io.relata.support.shared.Archives;
import io.relata.support.shared.TextFiles;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/** The agent file: a zip of {@code agent.json} and {@code weights.bin}, and nothing to execute. */
final class AgentFile {
  private static final int VERSION = 7;
  private static final int MOST_PREDICATES = 5000;
  private static final int MOST_ARGUMENTS = 32;

  private static final int MAX_DESCRIPTION_BYTES = 16 << 20;

  private AgentFile() {}

  static void write(Agent agent, Path file) throws IOException {
    Snapshot snapshot = agent.actorCritic().snapshot();
    ObjectNode json = JsonText.versioned(VERSION);
    json.set("model", ModelJson.write(bounded(agent.model())));
    if (!agent.actorCritic().trainedModel().equals(agent.model())) {
      json.set("trainedModel", ModelJson.write(agent.actorCritic().trainedModel()));
    }
    json.putPOJO("network", agent.network())
        .putPOJO("graph", agent.graph())
        .put("choice", JsonText.name(agent.choice()));
    json.set("inputScales", snapshot.inputScales());
    json.putPOJO("valueScale", snapshot.valueScale()).putPOJO("ordering", snapshot.ordering());
    json.putPOJO("optionalNumbers", snapshot.draws().optionalNumbers())
        .putPOJO("smallNumbers", snapshot.draws().smallNumbers());
    json.set("tensors", tensors(agent));
    ByteBuffer weights =
        ByteBuffer.allocate(Float.BYTES * snapshot.weights().length).order(ByteOrder.LITTLE_ENDIAN);
    weights.asFloatBuffer().put(snapshot.weights());

    Archives.write(
        file,
        true,
        ImmutableMap.of(
            DESCRIPTION,
            JsonText.mapper().writerWithDefaultPrettyPrinter().writeValueAsBytes(json),
            WEIGHTS,
            weights.array()));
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
            new String(next(zip, DESCRIPTION, MAX_DESCRIPTION_BYTES), StandardCharsets.UTF_8),
            DESCRIPTION);
    int version = JsonText.checkVersion(json, VERSION);
    Agent agent =
        Agent.create(
            bounded(ModelJson.read(JsonText.field(json, "model"))),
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
                Ordering.named(JsonText.text(JsonText.field(json, "ordering"))),
                new DrawRules(
                    version < 3
                        ? List.of()
                        : JsonText.texts(JsonText.field(json, "optionalNumbers")),
                    version < 4
                        ? List.of()
                        : JsonText.texts(JsonText.field(json, "smallNumbers")))));
    if (json.has("trainedModel")) {
      agent.actorCritic().setTrainedModel(ModelJson.read(json.get("trainedModel")));
    }
    return agent;
  }

  private static byte[] next(ZipInputStream zip, String name, int limit) throws IOException {
    return Archives.next(zip, name, limit, "an agent file");
  }

  /** Building a network takes time in the square of these. */
  private static BaseModel bounded(BaseModel model) {
    if (model.predicates().size() > MOST_PREDICATES
        || model.predicates().stream().anyMatch(predicate -> predicate.arity() > MOST_ARGUMENTS)) {
      throw new BadInputException(
          "an agent file holds at most "
              + MOST_PREDICATES
              + " predicates of "
              + MOST_ARGUMENTS
              + " arguments");
    }
    return model;
  }
}

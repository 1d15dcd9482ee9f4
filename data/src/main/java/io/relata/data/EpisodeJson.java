package io.relata.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The JSON form of an {@link Episode}. An instance is written only where it changes. So are the
 * constraints; a test on actions cannot be kept.
 */
public final class EpisodeJson {
  private static final int VERSION = 2;
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private EpisodeJson() {}

  public static ObjectNode write(Episode episode) {
    ObjectNode json = JsonText.versioned(VERSION);
    json.set("initial", ObservationJson.write(episode.initial(), null));
    ArrayNode steps = json.putArray("steps");
    Observation before = episode.initial();
    for (int t = 0; t < episode.steps().size(); t++) {
      Step step = episode.steps().get(t);
      ObjectNode entry = steps.addObject();
      entry.set("action", FactsJson.write(episode.actions().get(t)));
      entry.put("reward", step.reward()).put("status", JsonText.name(step.status()));
      if (!step.reason().isEmpty()) {
        entry.put("reason", step.reason());
      }
      entry.set("observation", ObservationJson.write(step.observation(), before));
      before = step.observation();
    }
    return json;
  }

  /**
   * The order of the keys makes no difference: objects and facts come in the order of their names,
   * with c2 before c10.
   */
  public static Episode read(JsonNode given, BaseModel model) {
    JsonText.checkVersion(given, VERSION);
    JsonNode json = sorted(given);
    Observation initial =
        JsonText.at(
            "initial", () -> ObservationJson.read(JsonText.field(json, "initial"), model, null));
    List<Action> actions = new ArrayList<>();
    List<Step> steps = new ArrayList<>();
    for (JsonNode entry : JsonText.elements(JsonText.field(json, "steps"))) {
      Observation before = steps.isEmpty() ? initial : steps.get(steps.size() - 1).observation();
      Step step = JsonText.at("step " + (steps.size() + 1), () -> readStep(entry, before));
      steps.add(step);
      actions.add(step.observation().lastAction());
    }
    return new Episode(initial, actions, steps);
  }

  private static JsonNode sorted(JsonNode json) {
    if (json.isArray()) {
      return JsonText.mapper()
          .createArrayNode()
          .addAll(Lists.transform(JsonText.elements(json), EpisodeJson::sorted));
    }
    if (!json.isObject()) {
      return json;
    }
    SortedMap<String, String> keys = new TreeMap<>();
    json.fieldNames()
        .forEachRemaining(
            key ->
                keys.put(
                    NUMBER
                            .matcher(key)
                            .replaceAll(number -> Strings.padStart(number.group(), 20, '0'))
                        + '\0'
                        + key,
                    key));
    ObjectNode sorted = JsonText.object();
    keys.values().forEach(key -> sorted.set(key, sorted(json.get(key))));
    return sorted;
  }

  private static Step readStep(JsonNode json, Observation previous) {
    BaseGroundedModel before = previous.instance();
    Action action = FactsJson.readAction(JsonText.field(json, "action"), before.model());
    before.index(action);
    Observation after =
        ObservationJson.read(JsonText.field(json, "observation"), before.model(), previous)
            .withLastAction(action);
    double reward = JsonText.number(JsonText.field(json, "reward"));
    return switch (JsonText.constant(
        Step.Status.class, JsonText.text(JsonText.field(json, "status")))) {
      case RUNNING -> Step.of(after, reward);
      case TERMINATED -> Step.terminated(after, reward);
      case TRUNCATED -> Step.truncated(after, reward, json.path("reason").asText());
    };
  }
}

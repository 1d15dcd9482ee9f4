package io.relata.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import io.relata.data.internal.JsonText;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.internal.Settings;
import io.relata.model.internal.Suggestions;
import io.relata.policy.GraphConfig;
import io.relata.rl.ImitationConfig;
import io.relata.rl.PpoConfig;
import io.relata.rl.SacConfig;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.StateFilter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Every setting of a training run, as in {@code config.json}.
 *
 * @param learner the training algorithm
 */
record RunSettings(
    String learner,
    Derivation graph,
    List<StateFilter> filters,
    NetworkConfig network,
    PpoConfig ppo,
    SacConfig sac,
    ImitationConfig imitation,
    SearchSettings search) {
  /** How many simulations a search that teaches takes for one decision. */
  record SearchSettings(int simulations) {}

  private static final Set<String> NOT_SETTINGS = Set.of("formatVersion", "run");

  RunSettings {
    Settings.checkOneOf("learner", learner, Lesson.LEARNERS);
    filters = new GraphConfig(graph, filters).filters();
  }

  static RunSettings defaults(BaseModel model) {
    return defaults(GraphConfig.defaults(model), NetworkConfig.defaults());
  }

  static RunSettings defaults(GraphConfig graph, NetworkConfig network) {
    return new RunSettings(
        "ppo",
        graph.kind(),
        graph.filters(),
        network,
        PpoConfig.defaults(),
        SacConfig.defaults(),
        ImitationConfig.defaults(),
        new SearchSettings(100));
  }

  GraphConfig graphConfig() {
    return new GraphConfig(graph, filters);
  }

  ObjectNode toJson() {
    return JsonText.MAPPER.valueToTree(this);
  }

  /** With the settings in a JSON object, whose keys may be nested or dotted. */
  RunSettings with(JsonNode changes) {
    ObjectNode json = toJson();
    Set<String> known = flatten(json).keySet();
    flatten(changes)
        .forEach(
            (key, value) -> {
              if (!known.contains(key)) {
                List<String> ending =
                    known.stream().filter(name -> name.endsWith("." + key)).toList();
                throw new BadInputException(
                    "unknown setting '"
                        + key
                        + "'"
                        + Suggestions.nearest(key, ending.isEmpty() ? known : ending));
              }
              if (value.isNull() || (value.isArray() && Iterables.any(value, JsonNode::isNull))) {
                throw new BadInputException(key + " cannot be null");
              }
              int dot = key.lastIndexOf('.');
              (dot < 0 ? json : json.withObjectProperty(key.substring(0, dot)))
                  .set(key.substring(dot + 1), value);
            });
    return JsonText.bind(json, RunSettings.class);
  }

  /** With one {@code key=value}, where the value is JSON or bare text. */
  RunSettings with(String assignment) {
    List<String> parts = Splitter.on('=').limit(2).trimResults().splitToList(assignment);
    if (parts.size() < 2 || parts.get(1).isEmpty()) {
      throw new BadInputException("--set takes key=value, but got '" + assignment + "'");
    }
    JsonNode value;
    try {
      value = JsonText.parse(parts.get(1), parts.get(0));
    } catch (BadInputException bareText) {
      value = JsonNodeFactory.instance.textNode(parts.get(1));
    }
    return with(JsonText.object().set(parts.get(0), value));
  }

  /** Names the first setting in which {@code other} differs. */
  Optional<String> differenceFrom(RunSettings other) {
    Map<String, JsonNode> theirs = flatten(other.toJson());
    return flatten(toJson()).entrySet().stream()
        .filter(mine -> !mine.getValue().equals(theirs.get(mine.getKey())))
        .findFirst()
        .map(
            mine ->
                mine.getKey()
                    + " was "
                    + mine.getValue()
                    + ", and is now "
                    + theirs.get(mine.getKey()));
  }

  private static Map<String, JsonNode> flatten(JsonNode json) {
    Map<String, JsonNode> flat = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : JsonText.entries(json)) {
      if (NOT_SETTINGS.contains(entry.getKey())) {
        continue;
      }
      if (entry.getValue().isObject()) {
        flatten(entry.getValue())
            .forEach((key, value) -> flat.put(entry.getKey() + "." + key, value));
      } else {
        flat.put(entry.getKey(), entry.getValue());
      }
    }
    return flat;
  }
}

package io.relata.experiment.shared;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import java.util.List;
import java.util.Map;

/**
 * A sweep or a benchmark stores the defaults that it began with, so that the runs which a later
 * release adds to it can be compared with the others.
 */
public final class FrozenDefaults {
  private static final String KEY = "defaults";
  // Files of version 1 hold none. These are the ones that have changed since.
  private static final ImmutableMap<String, Object> FIRST =
      ImmutableMap.of(
          "learner",
          "ppo",
          "graph",
          "distances",
          "ppo.discount",
          0.99,
          "ppo.entropyWeight",
          0.2,
          "ppo.valueWeight",
          1.0,
          "sac.discount",
          0.95);

  private FrozenDefaults() {}

  /** Adds today's to a new folder's description, but for those that depend on the problem. */
  public static ObjectNode addTo(ObjectNode description) {
    ObjectNode defaults = AllSettings.defaults().toJson();
    defaults.remove("filters");
    defaults.withObjectProperty("ppo").remove(List.of("environments", "rolloutSteps", "lambda"));
    defaults.withObjectProperty("coach").remove("madeUpShare");
    return description.set(KEY, defaults);
  }

  /**
   * Those of a description that differ from today's, by dotted key, and its learner, whatever the
   * problem.
   */
  public static Map<String, JsonNode> of(JsonNode description) {
    Map<String, JsonNode> stored =
        DottedKeys.flatten(
            description.has(KEY) ? description.get(KEY) : JsonText.mapper().valueToTree(FIRST));
    Map<String, JsonNode> then = DottedKeys.flatten(AllSettings.defaults().with(stored).toJson());
    Map<String, JsonNode> today = DottedKeys.flatten(AllSettings.defaults().toJson());
    return ImmutableMap.copyOf(
        Maps.filterEntries(
            then,
            entry ->
                entry.getKey().equals("learner")
                    || !entry.getValue().equals(today.get(entry.getKey()))));
  }
}

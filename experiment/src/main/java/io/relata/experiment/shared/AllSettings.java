package io.relata.experiment.shared;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Iterables;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.shared.Suggestions;
import io.relata.policy.GraphConfig;
import io.relata.rl.CoachConfig;
import io.relata.rl.ImitationConfig;
import io.relata.rl.Metric;
import io.relata.rl.PpoConfig;
import io.relata.rl.SacConfig;
import io.relata.support.Meaning;
import io.relata.support.shared.Plugins;
import io.relata.support.shared.Settings;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.StateFilter;
import java.lang.reflect.RecordComponent;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Every setting of a run, as in {@code config.json}.
 *
 * @param registered the settings of each registered learner that is chosen, or that has a change,
 *     by its name
 */
public record AllSettings(
    @Meaning(
            "How the agent learns: auto (PPO with a coach), gradient (the same, but only with a"
                + " derivative), ppo, sac, cloning, dagger, search, planner (the default for PDDL"
                + " without chance), or a registered learner")
        String learner,
    @Meaning(
            "What the graph gets without being asked: routes, sparse, twins, distances, tuples or"
                + " plain; or local, for a policy that each object can run alone")
        Derivation graph,
    @Meaning(
            "Applied to the facts in order: add-constants, drop-false, add-last-action (in a"
                + " POMDP's default), keep(P,Q), drop(P,Q)")
        List<StateFilter> filters,
    @Meaning("Facts to add to the graph, each as name = expression") List<String> derived,
    @Meaning("The names of registered metrics to measure as well") List<String> metrics,
    NetworkConfig network,
    PpoConfig ppo,
    CoachConfig coach,
    SacConfig sac,
    ImitationConfig imitation,
    SearchSettings search,
    CheckpointSettings checkpoint,
    @JsonAnyGetter @JsonAnySetter Map<String, JsonNode> registered) {

  /** Of the learner {@code search}, and of {@code search} as a teacher. */
  public record SearchSettings(
      @Meaning("For each decision of a search that teaches") int simulations) {
    public SearchSettings {
      Settings.checkBetween("search.simulations", simulations, 1, 100_000_000);
    }
  }

  /** How often a run is saved. */
  public record CheckpointSettings(
      @Meaning("The steps between checkpoints; there is also one each minute") long everySteps) {
    public CheckpointSettings {
      Settings.checkBetween("checkpoint.everySteps", (double) everySteps, 1, 1e18);
    }
  }

  public AllSettings {
    registered = RegisteredLearners.complete(learner, registered);
    filters = List.copyOf(filters);
    derived = List.copyOf(derived);
    metrics = List.copyOf(metrics);
    metrics.forEach(AllSettings::metric);
  }

  public static AllSettings defaults() {
    return defaults(GraphConfig.defaults(BaseModel.builder().build()), NetworkConfig.defaults());
  }

  public static AllSettings defaults(GraphConfig graph, NetworkConfig network) {
    return new AllSettings(
        "auto",
        graph.kind(),
        graph.filters(),
        graph.derived(),
        List.of(),
        network,
        PpoConfig.defaults(),
        CoachConfig.defaults(),
        SacConfig.defaults(),
        ImitationConfig.defaults(),
        new SearchSettings(100),
        new CheckpointSettings(50_000),
        Map.of());
  }

  /** Each key with what it means, in order. */
  public Map<String, String> meanings() {
    Map<String, String> meanings = new LinkedHashMap<>();
    addMeanings(AllSettings.class, "", meanings);
    meanings.remove("registered");
    registered
        .keySet()
        .forEach(
            name ->
                addMeanings(
                    RegisteredLearners.named(name).defaults().getClass(), name + ".", meanings));
    return meanings;
  }

  private static void addMeanings(Class<?> settings, String prefix, Map<String, String> meanings) {
    for (RecordComponent part : settings.getRecordComponents()) {
      Meaning meaning = part.getAnnotation(Meaning.class);
      if (part.getType().isRecord()) {
        addMeanings(part.getType(), prefix + part.getName() + ".", meanings);
      } else {
        meanings.put(prefix + part.getName(), meaning == null ? "" : meaning.value());
      }
    }
  }

  public static Metric metric(String name) {
    Map<String, Metric> registered = Plugins.byName(Metric.class, Metric::name);
    Metric metric = registered.get(name);
    if (metric == null) {
      throw new BadInputException(
          "unknown metric '"
              + name
              + "'"
              + (registered.isEmpty()
                  ? "; none is registered on the class path"
                  : Suggestions.orList(name, registered.keySet())));
    }
    return metric;
  }

  public boolean needsTeacher() {
    return learner.equals("cloning") || learner.equals("dagger");
  }

  public GraphConfig graphConfig() {
    return new GraphConfig(graph, filters, derived);
  }

  public ObjectNode toJson() {
    return JsonText.mapper().valueToTree(this);
  }

  /** With other values for some dotted keys. */
  public AllSettings with(Map<String, JsonNode> changes) {
    ObjectNode json = toJson();
    // First, since its settings are unknown wherever it is.
    RegisteredLearners.complete(
        changes.getOrDefault("learner", json.get("learner")).asText(), Map.of());
    for (String key : changes.keySet()) {
      String section = key.replaceFirst("\\..*", "");
      if (!json.has(section)) {
        RegisteredLearners.defaults(section).ifPresent(defaults -> json.set(section, defaults));
      }
    }
    Map<String, JsonNode> known = DottedKeys.flatten(json);
    changes.forEach(
        (key, value) -> {
          JsonNode old = known.get(key);
          if (old == null) {
            throw new BadInputException(
                "unknown setting '" + key + "'" + SettingHints.forKey(key, known.keySet()));
          }
          if (value.isNull() || (value.isArray() && Iterables.any(value, JsonNode::isNull))) {
            throw new BadInputException(key + " cannot be null");
          }
          int dot = key.lastIndexOf('.');
          (dot < 0 ? json : json.withObject("/" + key.substring(0, dot).replace('.', '/')))
              .set(key.substring(dot + 1), shapedLike(old, value));
        });
    return JsonText.bind(json, AllSettings.class);
  }

  /** One name stands for a list of one, 1e5 for a whole number, and true for "on". */
  private static JsonNode shapedLike(JsonNode old, JsonNode value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (old.isArray() && value.isTextual()) {
      return nodes.arrayNode().add(value);
    }
    if (old.isTextual() && value.isBoolean()) {
      return nodes.textNode(value.asBoolean() ? "on" : "off");
    }
    return old.isIntegralNumber() && value.canConvertToExactIntegral() && value.canConvertToLong()
        ? nodes.numberNode(value.longValue())
        : value;
  }
}

package io.relata.experiment.shared;

import static java.util.Objects.requireNonNull;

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

/** Every setting of a run, as in {@code config.json}. */
public record AllSettings(
    @Meaning("How the agent learns: ppo, sac, cloning, dagger or search") String learner,
    @Meaning("What the graph gets without being asked: distances, tuples or plain")
        Derivation graph,
    @Meaning(
            "Applied to the facts in order: add-constants, drop-false, add-last-action (in a"
                + " POMDP's default), keep(P,Q), drop(P,Q)")
        List<StateFilter> filters,
    @Meaning("Facts to add to the graph, each as name = expression") List<String> derived,
    @Meaning("The names of registered metrics to measure as well") List<String> metrics,
    NetworkConfig network,
    PpoConfig ppo,
    SacConfig sac,
    ImitationConfig imitation,
    SearchSettings search,
    CheckpointSettings checkpoint) {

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
    Settings.checkOneOf("learner", learner, List.of("ppo", "sac", "cloning", "dagger", "search"));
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
        "ppo",
        graph.kind(),
        graph.filters(),
        graph.derived(),
        List.of(),
        network,
        PpoConfig.defaults(),
        SacConfig.defaults(),
        ImitationConfig.defaults(),
        new SearchSettings(100),
        new CheckpointSettings(50_000));
  }

  /** Each key with what it means, in order. */
  public static Map<String, String> meanings() {
    Map<String, String> meanings = new LinkedHashMap<>();
    for (RecordComponent part : AllSettings.class.getRecordComponents()) {
      boolean nested = part.getType().isRecord();
      for (RecordComponent setting :
          nested ? part.getType().getRecordComponents() : new RecordComponent[] {part}) {
        meanings.put(
            (nested ? part.getName() + "." : "") + setting.getName(),
            requireNonNull(setting.getAnnotation(Meaning.class)).value());
      }
    }
    return meanings;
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
    return JsonText.MAPPER.valueToTree(this);
  }

  /** With other values for some dotted keys. */
  public AllSettings with(Map<String, JsonNode> changes) {
    ObjectNode json = toJson();
    Map<String, JsonNode> known = DottedKeys.flatten(json);
    changes.forEach(
        (key, value) -> {
          JsonNode old = known.get(key);
          if (old == null) {
            List<String> near =
                known.keySet().stream()
                    .filter(name -> name.endsWith("." + key) || name.startsWith(key + "."))
                    .toList();
            throw new BadInputException(
                "unknown setting '"
                    + key
                    + "'"
                    + Suggestions.nearest(key, near.isEmpty() ? known.keySet() : near));
          }
          if (value.isNull() || (value.isArray() && Iterables.any(value, JsonNode::isNull))) {
            throw new BadInputException(key + " cannot be null");
          }
          int dot = key.lastIndexOf('.');
          (dot < 0 ? json : json.withObjectProperty(key.substring(0, dot)))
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

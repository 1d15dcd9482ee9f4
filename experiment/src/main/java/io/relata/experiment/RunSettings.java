package io.relata.experiment;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.AllSettings;
import io.relata.experiment.shared.ConfigFiles;
import io.relata.experiment.shared.RunFolder;
import io.relata.model.BadInputException;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The settings in which a run differs from the defaults, by dotted key such as {@code
 * network.layers}. A key or value that is wrong is refused at once. Immutable.
 */
public final class RunSettings implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ImmutableSortedMap<String, JsonNode> changes;

  private RunSettings(Map<String, JsonNode> changes) {
    this.changes = ImmutableSortedMap.copyOf(changes);
  }

  public static RunSettings defaults() {
    return new RunSettings(Map.of());
  }

  /** With one more change: a number, a name, or a list of names. */
  public RunSettings with(String key, Object value) {
    return with(JsonText.object().set(key, JsonText.mapper().valueToTree(value)));
  }

  /** With several, by dotted or nested key. */
  public RunSettings withAll(Map<String, ?> values) {
    return with(JsonText.mapper().<JsonNode>valueToTree(values));
  }

  /** With one more change, written as for {@code --set}: {@code network.layers=4}. */
  public RunSettings with(String assignment) {
    List<String> parts = Splitter.on('=').limit(2).trimResults().splitToList(assignment);
    if (parts.size() < 2 || parts.get(1).isEmpty()) {
      throw new BadInputException("--set takes key=value, but got '" + assignment + "'");
    }
    return with(parts.get(0), jsonOrText(parts.get(1)));
  }

  private static Object jsonOrText(String value) {
    try {
      return JsonText.parse(value, "the value");
    } catch (BadInputException bareText) {
      return value;
    }
  }

  /**
   * With the changes in a JSON or YAML file, whose keys may be nested or dotted. A run's {@code
   * config.json} is one.
   */
  public RunSettings withFile(Path file) {
    return ConfigFiles.read(
        file, json -> json.has("formatVersion") ? withStored((ObjectNode) json) : with(json));
  }

  /** With those of a run's {@code config.json}. */
  RunSettings withStored(ObjectNode config) {
    JsonText.checkVersion(config, RunFolder.THIRD_VERSION);
    return with(config.deepCopy().without(List.of("formatVersion", "run")));
  }

  RunSettings with(JsonNode json) {
    Map<String, JsonNode> all = new HashMap<>(changes);
    all.putAll(DottedKeys.flatten(json));
    AllSettings.defaults().with(all);
    return new RunSettings(all);
  }

  /** The changes, each as a number, a string or a list. */
  public Map<String, Object> changes() {
    return ImmutableMap.copyOf(
        Maps.transformValues(changes, value -> JsonText.bind(value, Object.class)));
  }

  /** With these values for the keys that it leaves open. */
  RunSettings over(Map<String, JsonNode> defaults) {
    Map<String, JsonNode> all = new HashMap<>(defaults);
    all.putAll(changes);
    return new RunSettings(all);
  }

  AllSettings applyTo(AllSettings base) {
    return base.with(changes);
  }

  ObjectNode toJson() {
    return JsonText.object().setAll(changes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RunSettings that && toString().equals(that.toString());
  }

  @Override
  public int hashCode() {
    return toString().hashCode();
  }

  /** Such as {@code network.layer=gin, network.layers=2}. */
  @Override
  public String toString() {
    return changes.isEmpty()
        ? "defaults"
        : changes.entrySet().stream()
            .map(
                change ->
                    change.getKey()
                        + "="
                        + (change.getValue().isTextual()
                            ? change.getValue().asText()
                            : change.getValue()))
            .collect(Collectors.joining(", "));
  }
}

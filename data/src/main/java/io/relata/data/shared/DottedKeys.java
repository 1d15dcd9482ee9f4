package io.relata.data.shared;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.model.BadInputException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Nested JSON objects as flat maps, with keys such as {@code network.layers}. */
public final class DottedKeys {
  private DottedKeys() {}

  public static Map<String, JsonNode> flatten(JsonNode json) {
    Map<String, JsonNode> flat = new LinkedHashMap<>();
    BiConsumer<String, JsonNode> put =
        (key, value) -> {
          if (flat.put(key, value) != null) {
            throw new BadInputException(key + " is given twice");
          }
        };
    for (Map.Entry<String, JsonNode> entry : JsonText.entries(json)) {
      if (entry.getValue().isObject()) {
        flatten(entry.getValue())
            .forEach((key, value) -> put.accept(entry.getKey() + "." + key, value));
      } else {
        put.accept(entry.getKey(), entry.getValue());
      }
    }
    return flat;
  }

  /** Names the first value that has changed. A key that only {@code now} has is no change. */
  public static Optional<String> difference(JsonNode before, JsonNode now) {
    Map<String, JsonNode> current = flatten(now);
    return flatten(before).entrySet().stream()
        .filter(old -> !old.getValue().toString().equals(String.valueOf(current.get(old.getKey()))))
        .findFirst()
        .map(
            old ->
                old.getKey()
                    + " was "
                    + old.getValue()
                    + ", and is now "
                    + current.get(old.getKey()));
  }
}

package io.relata.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.shared.JsonText;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.Value;
import java.util.List;
import java.util.Map;

/** The JSON form of a {@link BaseModel}. */
public final class ModelJson {
  private static final int VERSION = 2;

  private ModelJson() {}

  public static ObjectNode write(BaseModel model) {
    ObjectNode json = JsonText.versioned(VERSION);
    json.put("partiallyObserved", model.isPartiallyObserved());
    ArrayNode types = json.putArray("types");
    ObjectNode enums = json.putObject("enums");
    for (String type : model.types()) {
      if (model.enumValues(type).isEmpty()) {
        types.add(type);
      } else {
        model.enumValues(type).forEach(enums.putArray(type)::add);
      }
    }
    ArrayNode predicates = json.putArray("predicates");
    for (Predicate predicate : model.predicates()) {
      ObjectNode entry =
          predicates
              .addObject()
              .put("name", predicate.name())
              .put("role", JsonText.name(predicate.role()));
      predicate.parameters().forEach(entry.putArray("parameters")::add);
      entry.put("range", predicate.range().name());
      Value fallback =
          model.constantDefaults().getOrDefault(predicate.name(), predicate.defaultValue());
      if (fallback != null) {
        entry.set("default", FactsJson.write(fallback));
      }
    }
    return json;
  }

  public static BaseModel read(JsonNode json) {
    JsonText.checkVersion(json, VERSION);
    BaseModel.Builder model = BaseModel.builder();
    if (JsonText.flag(json, "partiallyObserved")) {
      model.partiallyObserved();
    }
    optionalTexts(json, "types").forEach(model::type);
    for (Map.Entry<String, JsonNode> type :
        JsonText.entries(json.has("enums") ? json.get("enums") : JsonText.object())) {
      model.enumType(type.getKey(), JsonText.texts(type.getValue()).toArray(String[]::new));
    }
    for (JsonNode entry : JsonText.elements(JsonText.field(json, "predicates"))) {
      String name = JsonText.text(JsonText.field(entry, "name"));
      JsonText.at(name, () -> declare(name, entry, model));
    }
    return model.build();
  }

  /**
   * A predicate is a boolean state without parameters unless it says otherwise, and an action's
   * default is false or 0.
   */
  private static BaseModel.Builder declare(String name, JsonNode entry, BaseModel.Builder model) {
    JsonText.checkKeys(entry, List.of("name", "role", "parameters", "range", "default"));
    Range range = entry.has("range") ? new Range(JsonText.text(entry.get("range"))) : Range.BOOL;
    Predicate.Role role =
        entry.has("role")
            ? JsonText.constant(Predicate.Role.class, JsonText.text(entry.get("role")))
            : Predicate.Role.STATE;
    Value fallback =
        entry.has("default")
            ? FactsJson.value(entry.get("default"), range)
            : role != Predicate.Role.ACTION || range.isSymbolic()
                ? null
                : range.isBool() ? Value.FALSE : Value.of(0);
    List<String> parameters = optionalTexts(entry, "parameters");
    return role == Predicate.Role.CONSTANT && fallback != null
        ? model
            .predicate(new Predicate(name, role, parameters, range, null))
            .constantDefault(name, fallback)
        : model.predicate(new Predicate(name, role, parameters, range, fallback));
  }

  private static List<String> optionalTexts(JsonNode json, String key) {
    return json.has(key) ? JsonText.at(key, () -> JsonText.texts(json.get(key))) : List.of();
  }
}

package io.relata.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Range;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/**
 * The JSON form of states and actions: an object from {@code "at(a,b)"} to a boolean, a number or a
 * name. JSON has no infinite numbers, so those are the strings {@code "Infinity"} and {@code
 * "-Infinity"}. Reading also takes pyRDDLGym's names, 0 and 1 for booleans, and null for a fact
 * that is absent.
 */
public final class FactsJson {
  private static final Set<String> NOT_FINITE = Set.of("Infinity", "-Infinity", "NaN");

  private FactsJson() {}

  public static ObjectNode write(Map<Grounding, Value> facts) {
    ObjectNode json = JsonText.object();
    facts.forEach((grounding, value) -> json.set(grounding.toString(), write(value)));
    return json;
  }

  static JsonNode write(Value value) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    if (value instanceof Value.Bool bool) {
      return nodes.booleanNode(bool.value());
    }
    if (value instanceof Value.Int whole) {
      return nodes.numberNode(whole.value());
    }
    if (value instanceof Value.Real real && Double.isFinite(real.value())) {
      return nodes.numberNode(real.value());
    }
    return nodes.textNode(value.toString());
  }

  public static State readState(JsonNode json, BaseModel model) {
    return State.of(read(json, model));
  }

  public static Action readAction(JsonNode json, BaseModel model) {
    return Action.of(read(json, model));
  }

  private static Map<Grounding, Value> read(JsonNode json, BaseModel model) {
    Map<Grounding, Value> facts = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> entry : JsonText.entries(json)) {
      Grounding grounding = GymNames.resolved(Grounding.parse(entry.getKey()), model);
      Range range =
          JsonText.at(
              entry.getKey(),
              () -> model.predicates().get(model.predicateIndex(grounding.predicate())).range());
      if (entry.getValue().isNull()) {
        continue;
      }
      Value value =
          range.isSymbolic() && entry.getValue().isTextual()
              ? Value.of(GymNames.object(entry.getValue().textValue(), range.name(), model))
              : JsonText.at(entry.getKey(), () -> value(entry.getValue(), range));
      if (facts.put(grounding, value) != null) {
        throw new BadInputException(grounding + " is given twice");
      }
    }
    return facts;
  }

  static Value value(JsonNode json, Range range) {
    if (range.isBool() && json.isBoolean()) {
      return Value.of(json.booleanValue());
    }
    if (range.isBool() && json.isNumber() && (json.asDouble() == 0 || json.asDouble() == 1)) {
      return Value.of(json.asDouble() == 1);
    }
    if (range.isNumeric() && json.isBoolean()) {
      return value(IntNode.valueOf(json.asInt()), range);
    }
    if (range.equals(Range.INT) && json.canConvertToExactIntegral() && json.canConvertToLong()) {
      return Value.of(json.longValue());
    }
    if (range.equals(Range.REAL) && (json.isNumber() || NOT_FINITE.contains(json.asText()))) {
      return Value.of(json.asDouble());
    }
    if (range.isSymbolic() && json.isTextual()) {
      return Value.of(json.textValue());
    }
    throw new BadInputException(json + " is not a value of " + range);
  }
}

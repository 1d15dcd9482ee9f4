package io.relata.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.constraints.shared.ActionRows;
import io.relata.constraints.shared.Masks;
import io.relata.constraints.shared.Threshold;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Constraint;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import java.util.List;

/**
 * The JSON form of what is legal: each constraint is {@code {"sum": [[weight, term]...], "from": 0,
 * "to": 1}}, and a term a ground action or a constraint.
 */
final class ConstraintsJson {
  private ConstraintsJson() {}

  static ArrayNode write(Observation observation) {
    Masks masks = observation.legality().masks(observation.instance());
    ArrayNode json = JsonText.mapper().createArrayNode();
    masks
        .constraints()
        .forEach(constraint -> json.add(write(constraint, observation.instance().actionRows())));
    return json;
  }

  private static ObjectNode write(Threshold constraint, ActionRows<Action, Grounding> rows) {
    ObjectNode json = JsonText.object();
    ArrayNode sum = json.putArray("sum");
    constraint.forEachTerm(
        (row, weight) -> sum.addArray().add(weight).add(rows.grounding(row).toString()),
        (part, weight) -> sum.addArray().add(weight).add(write(part, rows)));
    if (Double.isFinite(constraint.low())) {
      json.put("from", constraint.low());
    }
    if (Double.isFinite(constraint.high())) {
      json.put("to", constraint.high());
    }
    return json;
  }

  static List<Constraint> read(JsonNode json, BaseGroundedModel instance) {
    ActionRows<Action, Grounding> rows = instance.actionRows();
    return JsonText.elements(json).stream()
        .map(constraint -> Constraint.indexed(read(constraint, rows)))
        .toList();
  }

  private static Threshold read(JsonNode json, ActionRows<Action, Grounding> rows) {
    Threshold.Sum sum = new Threshold.Sum();
    for (JsonNode pair : JsonText.elements(JsonText.field(json, "sum"))) {
      double weight = JsonText.number(pair.path(0));
      if (pair.path(1).isTextual()) {
        sum.add(rows.row(Grounding.parse(pair.get(1).textValue())), weight);
      } else {
        sum.add(read(pair.path(1), rows), weight);
      }
    }
    return sum.within(
        json.has("from") ? JsonText.number(json.get("from")) : Double.NEGATIVE_INFINITY,
        json.has("to") ? JsonText.number(json.get("to")) : Double.POSITIVE_INFINITY);
  }
}

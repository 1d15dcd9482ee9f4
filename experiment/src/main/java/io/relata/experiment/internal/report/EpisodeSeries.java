package io.relata.experiment.internal.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The numeric fluents and actions of an episode, step by step. */
final class EpisodeSeries {
  private static final int MOST_OF_A_PREDICATE = 8;
  private static final int MOST_PREDICATES = 24;

  // By predicate, and then by ground fluent. A step that lacks one has a null.
  private final Map<Predicate, Map<Grounding, ArrayNode>> lines = new LinkedHashMap<>();
  private int steps;

  boolean isEmpty() {
    return lines.isEmpty();
  }

  void add(Observation observation, Action action) {
    BaseModel model = observation.instance().model();
    for (Facts facts : List.of(observation.facts(), action)) {
      facts.forEach(
          (fact, value) -> {
            Predicate predicate = model.predicates().get(model.predicateIndex(fact.predicate()));
            if (predicate.range().isNumeric()
                && predicate.role() != Predicate.Role.CONSTANT
                && (lines.containsKey(predicate) || lines.size() < MOST_PREDICATES)) {
              add(predicate, fact, value.asDouble());
            }
          });
    }
    steps++;
  }

  private void add(Predicate predicate, Grounding fact, double value) {
    Map<Grounding, ArrayNode> own = lines.computeIfAbsent(predicate, key -> new LinkedHashMap<>());
    if (Double.isFinite(value) && (own.containsKey(fact) || own.size() < MOST_OF_A_PREDICATE)) {
      filled(own.computeIfAbsent(fact, key -> JsonText.mapper().createArrayNode()), predicate)
          .add(Double.parseDouble(String.format(Locale.ROOT, "%.5g", value)));
    }
  }

  /** Up to the present step. An action that was left out had its default. */
  private ArrayNode filled(ArrayNode values, Predicate predicate) {
    Value fallback = predicate.defaultValue();
    while (values.size() < steps) {
      if (fallback == null) {
        values.addNull();
      } else {
        values.add(fallback.asDouble());
      }
    }
    return values;
  }

  ArrayNode toJson() {
    ArrayNode json = JsonText.mapper().createArrayNode();
    lines.forEach(
        (predicate, own) -> {
          ArrayNode drawn =
              json.addObject()
                  .put("predicate", predicate.name())
                  .put("action", predicate.role() == Predicate.Role.ACTION)
                  .putArray("lines");
          own.forEach(
              (fact, values) ->
                  drawn
                      .addObject()
                      .put("label", String.join(",", fact.arguments()))
                      .set("values", filled(values, predicate)));
        });
    return json;
  }
}

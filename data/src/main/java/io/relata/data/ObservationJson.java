package io.relata.data;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.relata.data.shared.JsonText;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.Grounding;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The JSON form of an {@link Observation}, in a series of them. The objects, the constants and the
 * constraints are written only where they change.
 */
public final class ObservationJson {
  /** The keys that an observation may have. */
  public static final List<String> KEYS =
      List.of("objects", "constants", "facts", "stepsLeft", "maxActions", "constraints", "legal");

  private static final String ANY = "any";

  private ObservationJson() {}

  public static ObjectNode write(Observation observation, @Nullable Observation previous) {
    ObjectNode json = JsonText.object();
    BaseGroundedModel instance = observation.instance();
    boolean same = previous != null && previous.instance() == instance;
    if (!same) {
      ObjectNode objects = json.putObject("objects");
      for (String type : instance.model().types()) {
        if (instance.model().enumValues(type).isEmpty()) {
          instance.objects(type).forEach(object -> objects.put(object, type));
        }
      }
      json.set("constants", FactsJson.write(State.indexed(instance.constants())));
    }
    json.set("facts", FactsJson.write(observation.facts()));
    observation.stepsLeft().ifPresent(steps -> json.put("stepsLeft", steps));
    int limit = observation.legality().maxActions();
    if (limit == Integer.MAX_VALUE) {
      json.put("maxActions", ANY);
    } else if (limit != 1) {
      json.put("maxActions", limit);
    }
    ArrayNode constraints = ConstraintsJson.write(observation);
    if (!constraints.isEmpty()) {
      json.set(
          "constraints",
          previous != null && same && constraints.equals(ConstraintsJson.write(previous))
              ? json.textNode("same")
              : constraints);
    }
    return json;
  }

  /** Reads the {@link #KEYS}, and ignores others. Constants may also stand among the facts. */
  public static Observation read(JsonNode json, BaseModel model, @Nullable Observation previous) {
    Map<Grounding, Value> facts = new LinkedHashMap<>();
    Map<Grounding, Value> constants = new LinkedHashMap<>();
    if (json.hasNonNull("constants")) {
      constants.putAll(FactsJson.readState(json.get("constants"), model));
    }
    FactsJson.readState(JsonText.field(json, "facts"), model)
        .forEach(
            (grounding, value) ->
                (model.predicates().get(model.predicateIndex(grounding.predicate())).role()
                            == Predicate.Role.CONSTANT
                        ? constants
                        : facts)
                    .put(grounding, value));
    BaseGroundedModel instance =
        instance(json, model, State.of(constants), previous == null ? null : previous.instance());
    Observation observation =
        listed(
            json,
            Observation.of(instance, State.of(facts))
                .withLegality(legality(json, instance, previous)));
    return json.hasNonNull("stepsLeft")
        ? observation.withStepsLeft(
            JsonText.at("stepsLeft", () -> JsonText.count(json.get("stepsLeft"))))
        : observation;
  }

  /** The earlier instance if nothing has changed, since much is computed once for each instance. */
  private static BaseGroundedModel instance(
      JsonNode json, BaseModel model, State constants, @Nullable BaseGroundedModel earlier) {
    BaseGroundedModel.Builder builder = BaseGroundedModel.builder(model).constants(constants);
    if (earlier == null || json.hasNonNull("objects")) {
      JsonNode objects = JsonText.field(json, "objects");
      JsonText.at(
          "objects",
          () -> {
            JsonText.entries(objects)
                .forEach(
                    object -> builder.objects(JsonText.text(object.getValue()), object.getKey()));
            return builder;
          });
    } else if (constants.isEmpty() && !json.hasNonNull("constants")) {
      return earlier;
    } else {
      model.types().stream()
          .filter(type -> model.enumValues(type).isEmpty())
          .forEach(type -> builder.objects(type, earlier.objects(type)));
    }
    BaseGroundedModel built = ConstantDefaults.fillIn(builder.build(), name -> true);
    return earlier != null
            && model.types().stream()
                .allMatch(type -> built.objects(type).equals(earlier.objects(type)))
            && State.indexed(built.constants()).equals(State.indexed(earlier.constants()))
        ? earlier
        : built;
  }

  private static Legality legality(
      JsonNode json, BaseGroundedModel instance, @Nullable Observation previous) {
    Legality legality =
        !json.hasNonNull("maxActions")
            ? Legality.oneAtATime()
            : json.get("maxActions").asText().equals(ANY)
                ? Legality.unlimited()
                : Legality.upTo(
                    JsonText.at("maxActions", () -> JsonText.count(json.get("maxActions"))));
    if (json.path("constraints").asText().equals("same")
        && previous != null
        && previous.instance() == instance) {
      legality =
          legality.require(
              Lists.transform(
                  previous.legality().masks(instance).constraints(), Constraint::indexed));
    } else if (json.hasNonNull("constraints")) {
      legality =
          legality.require(
              JsonText.at(
                  "constraints", () -> ConstraintsJson.read(json.get("constraints"), instance)));
    }
    return legality;
  }

  private static Observation listed(JsonNode json, Observation observation) {
    return !json.hasNonNull("legal")
        ? observation
        : JsonText.at(
            "legal",
            () ->
                observation.withOnlyLegal(
                    Lists.transform(
                        JsonText.texts(json.get("legal")),
                        name ->
                            GymNames.resolved(
                                Grounding.parse(name), observation.instance().model()))));
  }
}

package io.relata.data;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.relata.data.internal.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Constraint;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Step;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The JSON form of an {@link Episode}. An instance is written only where it changes. So are the
 * constraints; a test on actions cannot be kept.
 */
public final class EpisodeJson {
  private static final int VERSION = 1;

  private EpisodeJson() {}

  public static ObjectNode write(Episode episode) {
    ObjectNode json = JsonText.versioned(VERSION);
    json.set("initial", observation(episode.initial(), null));
    ArrayNode steps = json.putArray("steps");
    Observation before = episode.initial();
    for (int t = 0; t < episode.steps().size(); t++) {
      Step step = episode.steps().get(t);
      ObjectNode entry = steps.addObject();
      entry.set("action", FactsJson.write(episode.actions().get(t)));
      entry.put("reward", step.reward()).put("status", JsonText.name(step.status()));
      if (!step.reason().isEmpty()) {
        entry.put("reason", step.reason());
      }
      entry.set("observation", observation(step.observation(), before));
      before = step.observation();
    }
    return json;
  }

  private static ObjectNode observation(Observation observation, @Nullable Observation previous) {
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
    if (observation.legality().maxActions() != Integer.MAX_VALUE) {
      json.put("maxActions", observation.legality().maxActions());
    }
    ArrayNode constraints = ConstraintsJson.write(observation);
    if (same
        ? !constraints.equals(ConstraintsJson.write(requireNonNull(previous)))
        : !constraints.isEmpty()) {
      json.set("constraints", constraints);
    }
    return json;
  }

  public static Episode read(JsonNode json, BaseModel model) {
    JsonText.checkVersion(json, VERSION);
    Observation initial =
        JsonText.at("initial", () -> readObservation(JsonText.field(json, "initial"), model, null));
    List<Action> actions = new ArrayList<>();
    List<Step> steps = new ArrayList<>();
    for (JsonNode entry : JsonText.elements(JsonText.field(json, "steps"))) {
      Observation before = steps.isEmpty() ? initial : steps.get(steps.size() - 1).observation();
      Step step = JsonText.at("step " + (steps.size() + 1), () -> readStep(entry, before));
      steps.add(step);
      actions.add(step.observation().lastAction());
    }
    return new Episode(initial, actions, steps);
  }

  private static Step readStep(JsonNode json, Observation previous) {
    BaseGroundedModel before = previous.instance();
    Action action = FactsJson.readAction(JsonText.field(json, "action"), before.model());
    before.index(action);
    Observation after =
        readObservation(JsonText.field(json, "observation"), before.model(), previous)
            .withLastAction(action);
    double reward = JsonText.number(JsonText.field(json, "reward"));
    return switch (JsonText.constant(
        Step.Status.class, JsonText.text(JsonText.field(json, "status")))) {
      case RUNNING -> Step.of(after, reward);
      case TERMINATED -> Step.terminated(after, reward);
      case TRUNCATED -> Step.truncated(after, reward, json.path("reason").asText());
    };
  }

  private static Observation readObservation(
      JsonNode json, BaseModel model, @Nullable Observation previous) {
    BaseGroundedModel instance = previous == null ? null : previous.instance();
    if (instance == null || json.has("objects")) {
      BaseGroundedModel.Builder builder = BaseGroundedModel.builder(model);
      JsonText.entries(JsonText.field(json, "objects"))
          .forEach(object -> builder.objects(JsonText.text(object.getValue()), object.getKey()));
      instance =
          builder.constants(FactsJson.readState(JsonText.field(json, "constants"), model)).build();
    }
    List<Constraint> constraints =
        json.has("constraints")
            ? ConstraintsJson.read(json.get("constraints"), instance)
            : previous != null && previous.instance() == instance
                ? Lists.transform(
                    previous.legality().masks(instance).constraints(), Constraint::indexed)
                : List.of();
    Legality limit =
        json.has("maxActions")
            ? Legality.upTo(JsonText.count(json.get("maxActions")))
            : Legality.unlimited();
    Observation observation =
        Observation.of(instance, FactsJson.readState(JsonText.field(json, "facts"), model))
            .withLegality(limit.require(constraints));
    return json.has("stepsLeft")
        ? observation.withStepsLeft(JsonText.count(json.get("stepsLeft")))
        : observation;
  }
}

package io.relata.cli.internal.inputs;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableList;
import io.relata.cli.internal.sources.LoadedInstance;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.data.FactsJson;
import io.relata.data.ObservationJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the lines that {@code act} and {@code explain} read into observations. */
public final class FactLines {
  private final BaseModel model;
  private final @Nullable LoadedInstance instance;
  private final @Nullable Environment environment;
  private final List<String> keys;
  private @Nullable Observation last;

  /**
   * Only a domain's instance can be put into a state. For any other, the lines must say what is
   * legal, and without one also which objects there are.
   */
  public FactLines(BaseModel model, @Nullable NamedInstance given) {
    this.model = model;
    instance = given instanceof LoadedInstance loaded ? loaded : null;
    environment = instance == null ? null : instance.newEnvironment();
    if (given != null && instance == null) {
      Environment start = given.newEnvironment();
      last = start.reset(0);
      start.close();
    }
    keys =
        ImmutableList.<String>builder()
            .addAll(instance == null ? ObservationJson.KEYS : List.of("facts", "objects"))
            .add("step", "lastAction", "episode", "choose", "info")
            .build();
  }

  /** A policy for one episode. A planner plans from where the last line stood. */
  public Policy episodeOf(Policy policy) {
    return environment == null ? policy.forEpisode() : policy.forEpisode(environment);
  }

  public static int step(JsonNode line) {
    return line.has("step") ? JsonText.at("step", () -> JsonText.count(line.get("step"))) : 0;
  }

  /** The last action is {@code taken}, unless the line is an episode's first or names another. */
  public Observation read(JsonNode line, Action taken) {
    JsonText.checkKeys(line, keys);
    Observation observation =
        instance == null
            ? ObservationJson.read(line, model, last)
            : instance.observe(
                FactsJson.readState(JsonText.field(line, "facts"), model),
                step(line),
                requireNonNull(environment));
    Action before = step(line) == 0 ? Action.noop() : taken;
    if (line.has("lastAction")) {
      before = JsonText.at("lastAction", () -> FactsJson.readAction(line.get("lastAction"), model));
    }
    last = observation;
    return observation.withLastAction(before);
  }
}

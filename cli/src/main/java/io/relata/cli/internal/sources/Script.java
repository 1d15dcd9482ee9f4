package io.relata.cli.internal.sources;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads the actions that {@code simulate} replays. */
public final class Script {
  private Script() {}

  /** An episode of a recording, with the seed of its reset and what each step earned. */
  public record Recorded(String instance, long seed, List<Action> actions, List<Double> rewards) {}

  /** Whether a file is from {@code evaluate --record}, and not a JSON list. */
  public static boolean isRecording(Path file) {
    return TextFiles.read(file).stripLeading().startsWith("{");
  }

  static List<Action> ofList(Path file, BaseGroundedModel instance) {
    return JsonText.read(
        file,
        json ->
            actions(
                JsonText.elements(json),
                instance.model(),
                action -> Action.indexed(instance.index(action))));
  }

  /** One for each line of a recording. */
  public static List<Recorded> ofRecording(Path file, BaseModel model) {
    return EpisodeFile.read(
        file,
        json -> {
          if (!json.has("steps")) {
            throw new BadInputException(
                "expected a list of actions, or an episode from evaluate --record");
          }
          if (!json.path("seed").canConvertToLong() || !json.path("seed").isIntegralNumber()) {
            throw new BadInputException(
                "this episode has no seed, so it cannot be replayed; record it again");
          }
          List<JsonNode> steps = JsonText.elements(json.get("steps"));
          return new Recorded(
              json.path("instance").asText(),
              Seeds.ofEpisode(json.get("seed").longValue(), 0),
              actions(
                  Lists.transform(steps, step -> JsonText.field(step, "action")),
                  model,
                  Function.identity()),
              steps.stream().map(step -> JsonText.number(JsonText.field(step, "reward"))).toList());
        });
  }

  private static List<Action> actions(
      List<JsonNode> steps, BaseModel model, Function<Action, Action> prepare) {
    List<Action> actions = new ArrayList<>();
    for (JsonNode step : steps) {
      actions.add(
          JsonText.at(
              "step " + (actions.size() + 1),
              () -> prepare.apply(FactsJson.readAction(step, model))));
    }
    return actions;
  }
}

package io.relata.experiment.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import io.relata.classical.Method;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.ResultJson;
import io.relata.experiment.shared.RunFolder;
import io.relata.policy.Choice;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A run's {@code results.json}. */
public final class ResultsFile {
  private final ObjectNode json;

  public ResultsFile(Metrics last, boolean finished, Choice choice, List<Method> methods) {
    json =
        JsonText.object()
            .put("finished", finished)
            .put("steps", last.steps())
            .put("seconds", last.seconds())
            .put("choice", JsonText.name(choice));
    json.putArray("test");
    methods.forEach(method -> json.withArrayProperty("methods").add(JsonText.name(method)));
  }

  public void add(
      String instance,
      boolean trainedOn,
      Returns agent,
      Optional<Returns> noop,
      Optional<Returns> random,
      Map<String, Returns> baselines,
      Optional<Method> method) {
    ObjectNode test =
        json.withArrayProperty("test")
            .addObject()
            .put("instance", instance)
            .put("trainedOn", trainedOn);
    method.ifPresent(found -> test.put("method", JsonText.name(found)));
    put(test, "agent", agent);
    noop.ifPresent(measured -> put(test, "noop", measured));
    random.ifPresent(measured -> put(test, "random", measured));
    baselines.forEach(
        (name, measured) ->
            put(
                test.withArrayProperty("baselines").addObject().put("name", name),
                "own",
                measured));
  }

  private static void put(ObjectNode test, String player, Returns measured) {
    test.set(player, ResultJson.stored(measured));
    measured
        .discounted()
        .ifPresent(returns -> test.set(player + "Discounted", ResultJson.stored(returns)));
    measured
        .metrics()
        .forEach(
            (name, values) ->
                test.withObjectProperty(player + "Metrics").set(name, ResultJson.stored(values)));
    if (measured.illegal() > 0) {
      test.put(player + "Illegal", measured.illegal());
    }
    if (measured.cut() > 0) {
      test.putObject(player + "Cut")
          .put("episodes", measured.cut())
          .put("steps", measured.longest());
    }
  }

  /** One player's in a test, unless it could not play. */
  public static Optional<Returns> returns(JsonNode test, String player) {
    JsonNode own = test.path(player);
    JsonNode cut = test.path(player + "Cut");
    JsonNode measured = test.path(player + "Metrics");
    return own.isObject()
        ? Optional.of(
            new Returns(
                own.path("episodes").asInt(),
                own.path("mean").asDouble(),
                own.path("standardError").asDouble(),
                returns(test, player + "Discounted"),
                cut.path("episodes").asInt(),
                test.path(player + "Illegal").asInt(),
                cut.path("steps").asInt(),
                Maps.toMap(measured.fieldNames(), name -> returns(measured, name).orElseThrow())))
        : Optional.empty();
  }

  /** All the baselines that could play in a test, by name. */
  public static Map<String, Returns> baselines(JsonNode test) {
    Map<String, Returns> all = new LinkedHashMap<>();
    for (String name : List.of("noop", "random")) {
      returns(test, name).ifPresent(measured -> all.put(name, measured));
    }
    for (JsonNode own : test.path("baselines")) {
      returns(own, "own").ifPresent(measured -> all.put(own.path("name").asText(), measured));
    }
    return all;
  }

  public void warn(String warning) {
    json.withArrayProperty("warnings").add(warning);
  }

  public void write(RunFolder folder) throws IOException {
    RunFolder.write(folder.results(), json);
  }
}

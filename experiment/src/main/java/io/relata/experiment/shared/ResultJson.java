package io.relata.experiment.shared;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.shared.JsonText;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import java.util.Map;

/** The results that commands print, and that a benchmark keeps. */
public final class ResultJson {
  private ResultJson() {}

  /** Of a training run, with room for its tests. */
  public static ObjectNode of(Metrics last) {
    ObjectNode json =
        JsonText.object()
            .put("steps", last.steps())
            .put("seconds", last.seconds())
            .put("stepsPerSecond", last.stepsPerSecond());
    json.putArray("test");
    return json;
  }

  /** As a run's files have them. */
  public static ObjectNode stored(Returns returns) {
    return JsonText.object()
        .put("episodes", returns.episodes())
        .put("mean", returns.mean())
        .put("standardError", returns.standardError());
  }

  public static ObjectNode of(String instance, Returns returns) {
    return JsonText.object().put("instance", instance).setAll(of(returns));
  }

  public static void putMetrics(ObjectNode json, Returns returns) {
    returns
        .metrics()
        .forEach((name, values) -> json.withObjectProperty("metrics").set(name, stored(values)));
  }

  public static void putBaselines(ObjectNode json, Map<String, Returns> baselines) {
    baselines.forEach(
        (name, returns) -> json.withObjectProperty("baselines").set(name, of(returns)));
  }

  public static ObjectNode of(Returns returns) {
    ObjectNode json =
        JsonText.object()
            .put("episodes", returns.episodes())
            .put("meanReturn", returns.mean())
            .put("standardError", returns.standardError());
    returns
        .discounted()
        .ifPresent(
            discounted ->
                json.put("meanDiscountedReturn", discounted.mean())
                    .put("discountedStandardError", discounted.standardError()));
    putMetrics(json, returns);
    if (returns.illegal() > 0) {
      json.put("illegalEpisodes", returns.illegal());
    }
    return returns.cut() == 0
        ? json
        : json.put("cutEpisodes", returns.cut()).put("cutAtSteps", returns.longest());
  }
}

package io.relata.experiment.shared;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.shared.JsonText;
import io.relata.rl.Measurement;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;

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

  public static ObjectNode of(String instance, Measurement measured) {
    Returns returns = measured.returns();
    ObjectNode json =
        JsonText.object()
            .put("instance", instance)
            .put("episodes", returns.episodes())
            .put("meanReturn", returns.mean())
            .put("standardError", returns.standardError());
    measured
        .discounted()
        .ifPresent(
            discounted ->
                json.put("meanDiscountedReturn", discounted.mean())
                    .put("discountedStandardError", discounted.standardError()));
    if (measured.illegal() > 0) {
      json.put("illegalEpisodes", measured.illegal());
    }
    return measured.cut() == 0
        ? json
        : json.put("cutEpisodes", measured.cut()).put("cutAtSteps", measured.longest());
  }
}

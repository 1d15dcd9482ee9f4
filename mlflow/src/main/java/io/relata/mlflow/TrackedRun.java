package io.relata.mlflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import com.google.common.collect.Streams;
import io.relata.data.shared.JsonText;
import io.relata.mlflow.TrackingServer.Refusal;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run on a tracking server. */
final class TrackedRun {
  // MLflow's limits.
  private static final int PARAMETERS_PER_BATCH = 100;
  private static final int LONGEST_VALUE = 500;
  private static final int LONGEST_KEY = 250;

  private static final String SERVED_ARTIFACTS = "mlflow-artifacts:";

  private final TrackingServer server;
  private final JsonNode run;

  private TrackedRun(TrackingServer server, JsonNode answer) {
    this.server = server;
    run = JsonText.field(answer, "run");
  }

  /** The experiment is made if it is missing. Without a name, the server makes one up. */
  static TrackedRun start(
      TrackingServer server, String experiment, @Nullable String name, Consumer<String> notes)
      throws Refusal, InterruptedException {
    // A deleted experiment keeps its name, and takes no runs.
    JsonNode found = experiment(server, experiment);
    for (int number = 2; isDeleted(found); number++) {
      found = experiment(server, experiment + "-" + number);
      if (!isDeleted(found)) {
        notes.accept(
            "MLflow's experiment "
                + experiment
                + " is deleted, so the run is in "
                + experiment
                + "-"
                + number
                + ".");
      }
    }
    ObjectNode request =
        JsonText.object()
            .put("experiment_id", found.path("experiment_id").asText())
            .put("start_time", System.currentTimeMillis());
    return new TrackedRun(
        server, server.call("runs/create", name == null ? request : request.put("run_name", name)));
  }

  /** Absent if this server does not have it, or no longer. */
  static Optional<TrackedRun> resume(TrackingServer server, String id)
      throws Refusal, InterruptedException {
    Optional<TrackedRun> found =
        server
            .find("runs/get?run_id=" + encoded(id))
            .filter(answer -> !isDeleted(answer.at("/run/info")))
            .map(answer -> new TrackedRun(server, answer));
    if (found.isPresent()) {
      server.call("runs/update", found.get().request().put("status", "RUNNING"));
    }
    return found;
  }

  private static boolean isDeleted(JsonNode json) {
    return json.path("lifecycle_stage").asText().equals("deleted");
  }

  private static JsonNode experiment(TrackingServer server, String name)
      throws Refusal, InterruptedException {
    String query = "experiments/get-by-name?experiment_name=" + encoded(name);
    Optional<JsonNode> found = server.find(query);
    if (found.isPresent()) {
      return found.get().path("experiment");
    }
    try {
      return server.call("experiments/create", JsonText.object().put("name", name));
    } catch (Refusal refusal) {
      // Another run, or a try whose answer was lost, may have made it.
      return server.find(query).orElseThrow(() -> refusal).path("experiment");
    }
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  /** One that MLflow takes. Long ones stay apart by a hash. */
  static String key(String name) {
    String key = name.replaceAll("[^\\p{L}\\p{Nd}_.\\- ]|^\\.|^$", "_");
    String hash = "-" + Integer.toHexString(name.hashCode());
    return key.length() <= LONGEST_KEY ? key : Ascii.truncate(key, LONGEST_KEY, hash);
  }

  String id() {
    return JsonText.text(JsonText.field(run.path("info"), "run_id"));
  }

  /** Of the metrics that it had when it was opened; -1 for none. */
  long lastStep() {
    return Streams.stream(run.at("/data/metrics"))
        .mapToLong(metric -> metric.path("step").asLong())
        .max()
        .orElse(-1);
  }

  private ObjectNode request() {
    return JsonText.object().put("run_id", id());
  }

  /** MLflow never changes a parameter, so a resumed run's other value becomes a tag. */
  void logParameters(Map<String, String> parameters) throws Refusal, InterruptedException {
    Map<String, String> known = new HashMap<>();
    run.at("/data/params")
        .forEach(one -> known.put(one.path("key").asText(), one.path("value").asText()));
    for (List<Map.Entry<String, String>> some :
        Iterables.partition(parameters.entrySet(), PARAMETERS_PER_BATCH)) {
      ObjectNode batch = request();
      for (Map.Entry<String, String> parameter : some) {
        String key = key(parameter.getKey());
        String value = Ascii.truncate(parameter.getValue(), LONGEST_VALUE, "...");
        batch
            .withArrayProperty(known.getOrDefault(key, value).equals(value) ? "params" : "tags")
            .addObject()
            .put("key", key)
            .put("value", value);
      }
      server.call("runs/log-batch", batch);
    }
  }

  void logMetrics(List<JsonNode> metrics) throws Refusal, InterruptedException {
    ObjectNode batch = request();
    batch.putArray("metrics").addAll(metrics);
    server.call("runs/log-batch", batch);
  }

  void upload(String name, byte[] content) throws Refusal, InterruptedException {
    String place = run.at("/info/artifact_uri").asText();
    if (!place.startsWith(SERVED_ARTIFACTS)) {
      throw new Refusal(
          0,
          "the server does not take the experiment's artifacts itself; start it with"
              + " --serve-artifacts");
    }
    server.put(
        place.substring(SERVED_ARTIFACTS.length()).replaceFirst("^//[^/]*", "") + "/" + name,
        content);
  }

  void end(String status) throws Refusal, InterruptedException {
    server.call(
        "runs/update", request().put("status", status).put("end_time", System.currentTimeMillis()));
  }
}

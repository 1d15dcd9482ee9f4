package io.relata.mlflow;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * Logs a run to MLflow. It sends on a thread of its own, and tries again while the server is busy
 * or lost, so training is never held up. Credentials come from MLFLOW_TRACKING_TOKEN, or from
 * MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD.
 */
public final class MlflowListener implements Callback, AutoCloseable {
  // MLflow's limits.
  private static final int METRICS_PER_BATCH = 1000;
  private static final int PARAMETERS_PER_BATCH = 100;
  private static final int LONGEST_VALUE = 500;

  private final TrackingServer server;
  private final Consumer<String> warnings;
  private final Duration patience;
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(new ThreadFactoryBuilder().setDaemon(true).build());
  private final BlockingQueue<JsonNode> waiting =
      new LinkedBlockingQueue<>(100 * METRICS_PER_BATCH);
  // Neither delivered nor warned of.
  private final AtomicLong pending = new AtomicLong();
  private final AtomicBoolean warned = new AtomicBoolean();
  private final String runId;
  private volatile String status = "FAILED";

  /**
   * Starts an MLflow run in an experiment, which is made if it is missing.
   *
   * @param warnings is told if metrics are lost
   * @throws BadInputException if the server cannot be reached now
   */
  public MlflowListener(
      String trackingUri,
      String experiment,
      Map<String, String> parameters,
      Consumer<String> warnings) {
    this(trackingUri, experiment, parameters, warnings, System.getenv(), Duration.ofSeconds(20));
  }

  MlflowListener(
      String trackingUri,
      String experiment,
      Map<String, String> parameters,
      Consumer<String> warnings,
      Map<String, String> variables,
      Duration patience) {
    this.warnings = warnings;
    this.patience = patience;
    String failure =
        "no MLflow run could be started at " + TrackingServer.withoutLogin(trackingUri) + ": ";
    try {
      server = TrackingServer.at(trackingUri, variables);
    } catch (IllegalArgumentException | IllegalStateException e) {
      throw new BadInputException(failure + e.getMessage(), e);
    }
    try {
      runId =
          requireNonNull(
              Uninterruptibles.getUninterruptibly(
                  sender.submit(() -> start(experiment, parameters)), patience));
    } catch (ExecutionException | TimeoutException e) {
      sender.shutdownNow();
      throw new BadInputException(
          failure + (e.getCause() == null ? server.trouble() : e.getCause().getMessage()), e);
    }
  }

  private String start(String experiment, Map<String, String> parameters)
      throws TrackingServer.Refusal, InterruptedException {
    JsonNode run =
        server.call(
            "runs/create",
            JsonText.object()
                .put("experiment_id", experimentId(experiment))
                .put("start_time", System.currentTimeMillis()));
    String id = JsonText.text(JsonText.field(run.path("run").path("info"), "run_id"));
    for (List<Map.Entry<String, String>> some :
        Iterables.partition(parameters.entrySet(), PARAMETERS_PER_BATCH)) {
      ObjectNode batch = JsonText.object().put("run_id", id);
      some.forEach(
          parameter ->
              batch
                  .withArrayProperty("params")
                  .addObject()
                  .put("key", key(parameter.getKey()))
                  .put("value", Ascii.truncate(parameter.getValue(), LONGEST_VALUE, "...")));
      server.call("runs/log-batch", batch);
    }
    return id;
  }

  private String experimentId(String name) throws TrackingServer.Refusal, InterruptedException {
    try {
      return findExperiment(name);
    } catch (TrackingServer.Refusal refusal) {
      if (refusal.status != 404) {
        throw refusal;
      }
    }
    try {
      return server
          .call("experiments/create", JsonText.object().put("name", name))
          .path("experiment_id")
          .asText();
    } catch (TrackingServer.Refusal refusal) {
      if (refusal.status != 400) {
        throw refusal;
      }
      // Another run, or a try whose answer was lost, has made it.
      return findExperiment(name);
    }
  }

  private String findExperiment(String name) throws TrackingServer.Refusal, InterruptedException {
    return server
        .call(
            "experiments/get-by-name?experiment_name="
                + URLEncoder.encode(name, StandardCharsets.UTF_8),
            null)
        .path("experiment")
        .path("experiment_id")
        .asText();
  }

  private static String key(String name) {
    return name.replaceAll("[^\\w.\\- ]", "_");
  }

  @Override
  public void onUpdate(Metrics metrics) {
    metrics
        .values()
        .forEach(
            (name, value) -> {
              if (waiting.offer(
                  JsonText.object()
                      .put("key", key(name))
                      .put("value", value)
                      .put("step", String.valueOf(metrics.steps()))
                      .put("timestamp", System.currentTimeMillis()))) {
                pending.incrementAndGet();
              } else {
                warn(server.trouble());
              }
            });
    sender.execute(this::sendWaiting);
  }

  /** Says that the run came to its end. Without this, closing marks it as failed. */
  public void markFinished() {
    status = "FINISHED";
  }

  private void sendWaiting() {
    List<JsonNode> some = new ArrayList<>();
    while (!Thread.currentThread().isInterrupted()
        && waiting.drainTo(some, METRICS_PER_BATCH) > 0) {
      ObjectNode batch = JsonText.object().put("run_id", runId);
      batch.putArray("metrics").addAll(some);
      send("runs/log-batch", batch);
      pending.addAndGet(-some.size());
      some.clear();
    }
  }

  private void send(String path, JsonNode body) {
    try {
      server.call(path, body);
    } catch (TrackingServer.Refusal refusal) {
      warn(String.valueOf(refusal.getMessage()));
    } catch (InterruptedException givenUp) {
      Thread.currentThread().interrupt();
    }
  }

  private void warn(String cause) {
    if (!warned.getAndSet(true)) {
      warnings.accept("MLflow misses some metrics: " + cause);
    }
  }

  /** Waits for what is not sent yet, until 20 seconds pass in which nothing arrives. */
  @Override
  public void close() {
    if (sender.isShutdown()) {
      return;
    }
    sender.execute(
        () ->
            send(
                "runs/update",
                JsonText.object()
                    .put("run_id", runId)
                    .put("status", status)
                    .put("end_time", System.currentTimeMillis())));
    sender.shutdown();
    for (long left = pending.get();
        !Uninterruptibles.awaitTerminationUninterruptibly(sender, patience);
        left = pending.get()) {
      if (left == pending.get()) {
        warnings.accept(
            "MLflow misses the run's end and its last " + left + " metrics: " + server.trouble());
        sender.shutdownNow();
        return;
      }
    }
  }
}

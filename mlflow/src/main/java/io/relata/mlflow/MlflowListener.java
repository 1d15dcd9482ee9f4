package io.relata.mlflow;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import io.relata.model.BadInputException;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.mlflow.api.proto.Service;

/**
 * Logs a run to MLflow. It sends on a thread of its own, so a slow or lost server never holds
 * training up.
 */
public final class MlflowListener implements Callback, AutoCloseable {
  // MLflow's limits.
  private static final int METRICS_PER_BATCH = 1000;
  private static final int PARAMETERS_PER_BATCH = 100;
  private static final int LONGEST_VALUE = 500;
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final org.mlflow.tracking.MlflowClient client;
  private final Consumer<String> warnings;
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(
          new com.google.common.util.concurrent.ThreadFactoryBuilder().setDaemon(true).build());
  private final BlockingQueue<Service.Metric> waiting =
      new LinkedBlockingQueue<>(100 * METRICS_PER_BATCH);
  private final AtomicBoolean warned = new AtomicBoolean();
  private final String runId;
  private volatile Service.RunStatus status = Service.RunStatus.FAILED;

  /**
   * Starts an MLflow run in an experiment, which is made if it is missing.
   *
   * @param warnings is told once if the server is lost later
   * @throws BadInputException if the server cannot be reached now
   */
  public MlflowListener(
      String trackingUri,
      String experiment,
      Map<String, String> parameters,
      Consumer<String> warnings) {
    this.warnings = warnings;
    try {
      client = new org.mlflow.tracking.MlflowClient(trackingUri);
      runId =
          requireNonNull(
              Uninterruptibles.getUninterruptibly(
                  sender.submit(() -> start(experiment, parameters)), PATIENCE));
    } catch (ExecutionException
        | java.util.concurrent.TimeoutException
        | IllegalArgumentException e) {
      sender.shutdownNow();
      throw new BadInputException(
          "no MLflow run could be started at "
              + trackingUri
              + ": "
              + Objects.requireNonNullElse(
                  Throwables.getRootCause(e).getMessage(), "it gave no answer"),
          e);
    }
  }

  private String start(String experiment, Map<String, String> parameters) {
    String id =
        client
            .createRun(
                client
                    .getExperimentByName(experiment)
                    .map(Service.Experiment::getExperimentId)
                    .orElseGet(() -> client.createExperiment(experiment)))
            .getRunId();
    List<Service.Param> all =
        parameters.entrySet().stream()
            .map(
                entry ->
                    Service.Param.newBuilder()
                        .setKey(key(entry.getKey()))
                        .setValue(
                            com.google.common.base.Ascii.truncate(
                                entry.getValue(), LONGEST_VALUE, "..."))
                        .build())
            .toList();
    Lists.partition(all, PARAMETERS_PER_BATCH)
        .forEach(batch -> client.logBatch(id, List.of(), batch, List.of()));
    return id;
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
              if (!waiting.offer(
                  Service.Metric.newBuilder()
                      .setKey(key(name))
                      .setValue(value)
                      .setStep(metrics.steps())
                      .setTimestamp(System.currentTimeMillis())
                      .build())) {
                warn("the server is too slow");
              }
            });
    send(() -> {});
  }

  /** Says that the run came to its end. Without this, closing marks it as failed. */
  public void markFinished() {
    status = Service.RunStatus.FINISHED;
  }

  /** Sends the metrics that wait, and then does something more. */
  private void send(Runnable then) {
    sender.execute(
        () -> {
          try {
            for (List<Service.Metric> batch = new ArrayList<>();
                waiting.drainTo(batch, METRICS_PER_BATCH) > 0;
                batch = new ArrayList<>()) {
              client.logBatch(runId, batch, List.of(), List.of());
            }
            then.run();
          } catch (org.mlflow.tracking.MlflowClientException e) {
            warn(String.valueOf(Throwables.getRootCause(e).getMessage()));
          }
        });
  }

  private void warn(String cause) {
    if (!warned.getAndSet(true)) {
      warnings.accept("MLflow misses some metrics: " + cause);
    }
  }

  /** Waits up to 20 seconds for what is not sent yet. */
  @Override
  public void close() {
    send(() -> client.setTerminated(runId, status));
    sender.shutdown();
    if (!Uninterruptibles.awaitTerminationUninterruptibly(sender, PATIENCE)) {
      warn("the server gave no answer");
    }
    client.close();
  }
}

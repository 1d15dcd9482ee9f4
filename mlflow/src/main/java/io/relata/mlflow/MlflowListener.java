package io.relata.mlflow;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import io.relata.data.shared.JsonText;
import io.relata.mlflow.TrackingServer.Refusal;
import io.relata.model.BadInputException;
import io.relata.rl.Callback;
import io.relata.rl.Metrics;
import io.relata.support.shared.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Logs a run to MLflow. It sends on a thread of its own, and tries again while the server is busy
 * or lost, so training is never held up. Credentials come from MLFLOW_TRACKING_TOKEN, or from
 * MLFLOW_TRACKING_USERNAME and MLFLOW_TRACKING_PASSWORD.
 */
public final class MlflowListener implements Callback, AutoCloseable {
  // MLflow's limit.
  private static final int METRICS_PER_BATCH = 1000;

  private static final String RUN_FILE = "mlflow.json";
  private static final List<String> ARTIFACTS = List.of("agent.relata", "report.html");

  private final TrackingServer server;
  private final @Nullable Path folder;
  private final Consumer<String> warnings;
  private final Duration patience;
  private final ExecutorService sender =
      Executors.newSingleThreadExecutor(new ThreadFactoryBuilder().setDaemon(true).build());
  private final BlockingQueue<JsonNode> waiting =
      new LinkedBlockingQueue<>(100 * METRICS_PER_BATCH);
  // Neither delivered nor warned of.
  private final AtomicLong pending = new AtomicLong();
  private final Set<String> missed = ConcurrentHashMap.newKeySet();
  private final TrackedRun run;
  private volatile String status = "FAILED";

  private interface Request {
    void send() throws Refusal, InterruptedException, IOException;
  }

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
    this(trackingUri, experiment, null, parameters, warnings);
  }

  /**
   * The same for the training in a run folder. The MLflow run has the folder's name, goes on when
   * the training is resumed, and gets the agent and the report when this is closed.
   */
  public MlflowListener(
      String trackingUri,
      String experiment,
      @Nullable Path folder,
      Map<String, String> parameters,
      Consumer<String> warnings) {
    this(
        trackingUri,
        experiment,
        folder,
        parameters,
        warnings,
        System.getenv(),
        Duration.ofSeconds(20));
  }

  MlflowListener(
      String trackingUri,
      String experiment,
      @Nullable Path folder,
      Map<String, String> parameters,
      Consumer<String> warnings,
      Map<String, String> variables,
      Duration patience) {
    this.folder = folder;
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
      run =
          requireNonNull(
              Uninterruptibles.getUninterruptibly(
                  sender.submit(() -> open(experiment, parameters)), patience));
    } catch (ExecutionException | TimeoutException e) {
      sender.shutdownNow();
      throw new BadInputException(
          failure + (e.getCause() == null ? server.trouble() : e.getCause().getMessage()), e);
    }
  }

  private TrackedRun open(String experiment, Map<String, String> parameters)
      throws Refusal, InterruptedException, IOException {
    Path file = folder == null ? null : folder.resolve(RUN_FILE).toAbsolutePath().normalize();
    TrackedRun opened =
        file == null || !Files.exists(file)
            ? null
            : TrackedRun.resume(server, JsonText.read(file, MlflowListener::runId)).orElse(null);
    if (opened == null) {
      String name =
          file == null ? null : String.valueOf(requireNonNull(file.getParent()).getFileName());
      opened = TrackedRun.start(server, experiment, name, warnings);
      if (file != null) {
        AtomicFiles.write(file, JsonText.versioned(1).put("runId", opened.id()) + "\n");
      }
    }
    opened.logParameters(parameters);
    return opened;
  }

  private static String runId(JsonNode json) {
    JsonText.checkVersion(json, 1);
    return JsonText.text(JsonText.field(json, "runId"));
  }

  @Override
  public void onUpdate(Metrics metrics) {
    // A resumed run plays the rounds after its checkpoint again, and MLflow would keep both.
    if (metrics.steps() > run.lastStep()) {
      log(Map.of("stepsPerSecond", metrics.stepsPerSecond()), metrics.steps());
      log(metrics.values(), metrics.steps());
    }
  }

  /** Logs more numbers, such as the returns of tests. */
  public void log(Map<String, Double> values, long step) {
    values.forEach(
        (name, value) -> {
          if (waiting.offer(
              JsonText.object()
                  .put("key", TrackedRun.key(name))
                  .put("value", value)
                  .put("step", String.valueOf(step))
                  .put("timestamp", System.currentTimeMillis()))) {
            pending.incrementAndGet();
          } else {
            warn("some metrics", server.trouble());
          }
        });
    sender.execute(this::sendWaiting);
  }

  /** Says that the run came to its end. Without this, closing marks it as failed. */
  public void markFinished() {
    status = "FINISHED";
  }

  /** Says that the user stopped the run. */
  public void markKilled() {
    status = "KILLED";
  }

  private void sendWaiting() {
    List<JsonNode> some = new ArrayList<>();
    while (!Thread.currentThread().isInterrupted()
        && waiting.drainTo(some, METRICS_PER_BATCH) > 0) {
      send("some metrics", () -> run.logMetrics(some));
      pending.addAndGet(-some.size());
      some.clear();
    }
  }

  private void sendEnd() {
    send(
        "the agent or the report",
        () -> {
          for (String name : ARTIFACTS) {
            if (folder != null && Files.exists(folder.resolve(name))) {
              run.upload(name, Files.readAllBytes(folder.resolve(name)));
            }
          }
        });
    send("the run's end", () -> run.end(status));
  }

  private void send(String what, Request request) {
    try {
      request.send();
    } catch (Refusal | IOException failure) {
      warn(what, String.valueOf(failure.getMessage()));
    } catch (InterruptedException givenUp) {
      Thread.currentThread().interrupt();
    }
  }

  /** Once for each cause. */
  private void warn(String what, String cause) {
    if (missed.add(cause)) {
      warnings.accept("MLflow misses " + what + ": " + cause);
    }
  }

  /** Waits for what is not sent yet, until 20 seconds pass in which nothing arrives. */
  @Override
  public void close() {
    if (sender.isShutdown()) {
      return;
    }
    sender.execute(this::sendEnd);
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

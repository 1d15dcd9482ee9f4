package io.relata.mlflow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.relata.model.BadInputException;
import io.relata.rl.Metrics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MlflowListenerTest {
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final Map<String, String> answers =
      new ConcurrentHashMap<>(
          Map.of(
              "get-by-name?experiment_name=relata",
              "{\"experiment\": {\"experiment_id\": \"7\"}}",
              "runs/create",
              "{\"run\": {\"info\": {\"run_id\": \"r1\", \"artifact_uri\":"
                  + " \"mlflow-artifacts:/7/r1\"}}}"));
  private Path folder;
  private String layers = "3";
  private HttpServer server;
  private volatile IntSupplier status = () -> 200;
  private volatile String demanded;

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().toString();
          String body =
              new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
          int code =
              !Objects.equals(demanded, exchange.getRequestHeaders().getFirst("Authorization"))
                  ? 401
                  : status.getAsInt();
          if (code == 200) {
            requests.add(path + body);
          }
          byte[] answer =
              answers.entrySet().stream()
                  .filter(known -> path.endsWith(known.getKey()))
                  .map(Map.Entry::getValue)
                  .findFirst()
                  .orElse("{}")
                  .getBytes(StandardCharsets.UTF_8);
          exchange.sendResponseHeaders(code, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    server.start();
  }

  @AfterEach
  void stopServer() {
    server.stop(0);
  }

  private MlflowListener listener() {
    return listener("", Map.of(), Duration.ofSeconds(20));
  }

  private MlflowListener listener(String login, Map<String, String> variables, Duration patience) {
    return new MlflowListener(
        "http://" + login + "127.0.0.1:" + server.getAddress().getPort(),
        "relata",
        folder,
        Map.of("network.layers", layers),
        warnings::add,
        variables,
        patience);
  }

  @Test
  void everyMetricReachesABusyServerThatDemandsAToken() {
    demanded = "Bearer secret";
    Random random = new Random(1);
    status = () -> List.of(200, 200, 429, 503).get(random.nextInt(4));
    try (MlflowListener listener =
        listener("", Map.of("MLFLOW_TRACKING_TOKEN", "secret"), Duration.ofSeconds(60))) {
      for (int step = 0; step < 5000; step++) {
        listener.onUpdate(new Metrics(step, 1, Map.of("meanReturn", 2.5)));
      }
    }
    assertThat(
            Pattern.compile("\"key[^}]*\"step\":\"\\d+")
                .matcher(String.join("", requests))
                .results()
                .map(MatchResult::group))
        .doesNotHaveDuplicates()
        .hasSize(10_000);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aNameAndPasswordAreSentAndNeverShown() {
    demanded = "Basic YW5uOnNlY3JldA==";
    Duration patience = Duration.ofSeconds(20);
    listener(
            "",
            Map.of("MLFLOW_TRACKING_USERNAME", "ann", "MLFLOW_TRACKING_PASSWORD", "secret"),
            patience)
        .close();
    listener("ann:secret@", Map.of(), patience).close();
    assertThat(requests).filteredOn(request -> request.contains("FAILED")).hasSize(2);
    assertThatThrownBy(() -> listener("ann:hunter@", Map.of(), patience))
        .hasMessageContaining("401; check MLFLOW_TRACKING_TOKEN")
        .hasMessageNotContaining("hunter");
  }

  @Test
  void whatNeverArrivesIsCounted() {
    try (MlflowListener listener = listener("", Map.of(), Duration.ofSeconds(4))) {
      status = () -> 503;
      listener.onUpdate(new Metrics(64, 1, Map.of("meanReturn", 2.5, "kl", 0.1)));
    }
    assertThat(warnings)
        .containsExactly("MLflow misses the run's end and its last 3 metrics: it answered 503");
  }

  @Test
  void parametersMetricsAndTheEndReachTheServer() {
    try (MlflowListener listener = listener()) {
      listener.onUpdate(new Metrics(64, 1, Map.of("meanReturn", 2.5)));
      listener.markFinished();
    }
    assertThat(String.join("\n", requests))
        .containsSubsequence(
            "\"experiment_id\":\"7\"",
            "\"key\":\"network.layers\",\"value\":\"3\"",
            "\"run_id\":\"r1\"",
            "\"key\":\"meanReturn\",\"value\":2.5",
            "\"step\":\"64\"",
            "FINISHED");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aFoldersTrainingIsOneRunWithItsAgentAcrossResumptions(@TempDir Path parent)
      throws IOException {
    folder = Files.createDirectory(parent.resolve("first"));
    Files.writeString(folder.resolve("agent.relata"), "weights");
    try (MlflowListener listener = listener()) {
      listener.markKilled();
    }
    assertThat(String.join("\n", requests))
        .containsSubsequence(
            "\"run_name\":\"first\"", "artifacts/7/r1/agent.relataweights", "KILLED");

    requests.clear();
    layers = "4";
    answers.put(
        "runs/get?run_id=r1",
        """
        {"run": {"info": {"run_id": "r1", "artifact_uri": "mlflow-artifacts:/7/r1"}, "data": {
          "params": [{"key": "network.layers", "value": "3"}], "metrics": [{"step": 64}]}}}
        """);
    try (MlflowListener listener = listener()) {
      listener.onUpdate(new Metrics(64, 1, Map.of("kl", 0.1)));
      listener.onUpdate(new Metrics(128, 2, Map.of("kl", 0.2)));
    }
    assertThat(String.join("\n", requests))
        .containsSubsequence(
            "RUNNING",
            "\"tags\":[{\"key\":\"network.layers\"",
            "\"stepsPerSecond\",\"value\":64.0,\"step\":\"128\"")
        .doesNotContain("runs/create", "\"step\":\"64\"");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aDeletedExperimentGetsASuccessor() {
    answers.put("name=relata", "{\"experiment\": {\"lifecycle_stage\": \"deleted\"}}");
    answers.remove("get-by-name?experiment_name=relata");
    answers.put("name=relata-2", "{\"experiment\": {\"experiment_id\": \"8\"}}");
    listener().close();
    assertThat(String.join("\n", requests)).contains("\"experiment_id\":\"8\"");
    assertThat(warnings)
        .containsExactly("MLflow's experiment relata is deleted, so the run is in relata-2.");
  }

  @Test
  void keysAreMadeLegalAndStayApart() {
    String stem = "k".repeat(300);
    assertThat(TrackedRun.key(stem + 1)).hasSize(250).isNotEqualTo(TrackedRun.key(stem + 2));
    assertThat(TrackedRun.key("../caf\u00e9(1)")).isEqualTo("_._caf\u00e9_1_");
  }

  @Test
  void aServerThatFailsLaterCostsOneWarning() {
    try (MlflowListener listener = listener()) {
      status = () -> 404;
      listener.onUpdate(new Metrics(64, 1, Map.of("meanReturn", 2.5)));
    }
    assertThat(warnings).hasSize(1);
    assertThatThrownBy(this::listener)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no MLflow run could be started");
  }
}

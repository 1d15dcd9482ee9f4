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
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MlflowListenerTest {
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private volatile IntSupplier status = () -> 200;
  private volatile String demanded;

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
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
              (path.endsWith("get-by-name")
                      ? "{\"experiment\": {\"experiment_id\": \"7\"}}"
                      : path.endsWith("runs/create")
                          ? "{\"run\": {\"info\": {\"run_id\": \"r1\"}}}"
                          : "{}")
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
        Map.of("network.layers", "3"),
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
            Pattern.compile("\"step\":\"\\d+")
                .matcher(String.join("", requests))
                .results()
                .map(MatchResult::group))
        .doesNotHaveDuplicates()
        .hasSize(5000);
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
        .containsExactly("MLflow misses the run's end and its last 2 metrics: it answered 503");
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

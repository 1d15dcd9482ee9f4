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
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MlflowListenerTest {
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private volatile int status = 200;

  @BeforeEach
  void startServer() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          requests.add(
              path
                  + new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8)
                      .replaceAll("\\s", ""));
          byte[] answer =
              (path.endsWith("get-by-name")
                      ? "{\"experiment\": {\"experiment_id\": \"7\"}}"
                      : path.endsWith("runs/create")
                          ? "{\"run\": {\"info\": {\"run_id\": \"r1\"}}}"
                          : "{}")
                  .getBytes(StandardCharsets.UTF_8);
          exchange.sendResponseHeaders(status, answer.length);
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
    return new MlflowListener(
        "http://127.0.0.1:" + server.getAddress().getPort(),
        "relata",
        Map.of("network.layers", "3"),
        warnings::add);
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
      status = 404;
      listener.onUpdate(new Metrics(64, 1, Map.of("meanReturn", 2.5)));
    }
    assertThat(warnings).hasSize(1);
    assertThatThrownBy(this::listener)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("no MLflow run could be started");
  }
}

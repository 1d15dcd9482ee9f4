package io.relata.mlflow;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.net.UrlEscapers;
import com.google.common.primitives.Longs;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mlflow.tracking.creds.DatabricksConfigHostCredsProvider;
import org.mlflow.tracking.creds.DatabricksDynamicHostCredsProvider;
import org.mlflow.tracking.creds.HostCredsProviderChain;
import org.mlflow.tracking.creds.MlflowHostCreds;
import org.mlflow.tracking.creds.MlflowHostCredsProvider;

/**
 * MLflow's REST interface. Its own Java client sends no credentials from the environment, and hangs
 * for good after two answers of 429.
 */
final class TrackingServer {
  private static final Set<Integer> PASSING = Set.of(408, 429, 500, 502, 503, 504);
  private static final Duration TIMEOUT = Duration.ofSeconds(10);
  private static final Duration UPLOAD_TIMEOUT = Duration.ofMinutes(1);
  private static final long FIRST_PAUSE_MILLIS = 50;
  private static final long LONGEST_PAUSE_MILLIS = 4000;
  private static final long LONGEST_ASKED_SECONDS = 60;
  private static final int LONGEST_MESSAGE = 300;

  // It follows no redirect, so credentials go nowhere else.
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT).build();
  private final String base;
  private final @Nullable String authorization;
  private boolean wasReached;
  private volatile String trouble = "it gave no answer";

  /** An answer that another try would not change. */
  static final class Refusal extends Exception {
    private static final long serialVersionUID = 1L;

    final int status;

    Refusal(int status, String message) {
      super(message);
      this.status = status;
    }
  }

  private TrackingServer(
      String base, @Nullable String user, @Nullable String password, @Nullable String token) {
    this.base = base.replaceFirst("/*$", "") + "/api/2.0/";
    authorization =
        !Strings.isNullOrEmpty(user) && !Strings.isNullOrEmpty(password)
            ? "Basic "
                + Base64.getEncoder()
                    .encodeToString((user + ":" + password).getBytes(StandardCharsets.UTF_8))
            : Strings.isNullOrEmpty(token) ? null : "Bearer " + token.strip();
    if (authorization != null && !CharMatcher.inRange(' ', '~').matchesAllOf(authorization)) {
      throw new IllegalArgumentException("the token has characters that no header can hold");
    }
  }

  /**
   * A name and password in the address come before those in the variables, and those before a
   * token.
   */
  static TrackingServer at(String address, Map<String, String> variables) {
    if (address.equals("databricks")) {
      MlflowHostCredsProvider dynamic = DatabricksDynamicHostCredsProvider.createIfAvailable();
      MlflowHostCredsProvider stored = new DatabricksConfigHostCredsProvider();
      MlflowHostCreds found =
          (dynamic == null ? stored : new HostCredsProviderChain(dynamic, stored)).getHostCreds();
      return new TrackingServer(
          found.getHost(), found.getUsername(), found.getPassword(), found.getToken());
    }
    URI uri;
    try {
      uri = new URI(address);
    } catch (URISyntaxException e) {
      // Its own message would repeat a password.
      throw new IllegalArgumentException(e.getReason());
    }
    if (!address.matches("https?://.+")) {
      throw new IllegalArgumentException("the address must start with http:// or https://");
    }
    List<String> login =
        Splitter.on(':').limit(2).splitToList(Strings.nullToEmpty(uri.getUserInfo()));
    return new TrackingServer(
        withoutLogin(address),
        login.size() == 2 ? login.get(0) : variables.get("MLFLOW_TRACKING_USERNAME"),
        login.size() == 2 ? login.get(1) : variables.get("MLFLOW_TRACKING_PASSWORD"),
        variables.get("MLFLOW_TRACKING_TOKEN"));
  }

  static String withoutLogin(String address) {
    return address.replaceFirst("//.*@", "//");
  }

  /** Why the last try failed. */
  String trouble() {
    return trouble;
  }

  /**
   * Gets, or posts a body, until there is an answer or the thread is interrupted. A server that was
   * never reached is not waited for.
   */
  JsonNode call(String path, @Nullable JsonNode body) throws Refusal, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(base + "mlflow/" + path)).timeout(TIMEOUT);
    if (body != null) {
      request
          .header("Content-Type", "application/json")
          .POST(HttpRequest.BodyPublishers.ofString(body.toString()));
    }
    return send(request);
  }

  /** Gets what may not exist. */
  Optional<JsonNode> find(String path) throws Refusal, InterruptedException {
    try {
      return Optional.of(call(path, null));
    } catch (Refusal refusal) {
      if (refusal.status != 404) {
        throw refusal;
      }
      return Optional.empty();
    }
  }

  /** Stores an artifact. */
  void put(String path, byte[] content) throws Refusal, InterruptedException {
    String escaped = UrlEscapers.urlFragmentEscaper().escape(path);
    send(
        HttpRequest.newBuilder(URI.create(base + "mlflow-artifacts/artifacts" + escaped))
            .timeout(UPLOAD_TIMEOUT)
            .PUT(HttpRequest.BodyPublishers.ofByteArray(content)));
  }

  private JsonNode send(HttpRequest.Builder request) throws Refusal, InterruptedException {
    if (authorization != null) {
      request.header("Authorization", authorization);
    }
    for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
      long askedSeconds = 0;
      try {
        HttpResponse<String> response =
            client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        wasReached = true;
        if (!PASSING.contains(response.statusCode())) {
          return read(response);
        }
        trouble = "it answered " + response.statusCode();
        askedSeconds = response.headers().firstValue("Retry-After").map(Longs::tryParse).orElse(0L);
      } catch (IOException e) {
        trouble = Objects.requireNonNullElse(e.getMessage(), "it could not be reached");
        if (!wasReached) {
          throw new Refusal(0, trouble);
        }
      }
      Thread.sleep(Math.max(pause, 1000 * Math.min(askedSeconds, LONGEST_ASKED_SECONDS)));
    }
  }

  private static JsonNode read(HttpResponse<String> response) throws Refusal {
    int status = response.statusCode();
    if (status == 401 || status == 403) {
      throw new Refusal(
          status,
          "it answered "
              + status
              + "; check MLFLOW_TRACKING_TOKEN, or MLFLOW_TRACKING_USERNAME and"
              + " MLFLOW_TRACKING_PASSWORD");
    }
    if (status != 200) {
      throw new Refusal(
          status,
          "it answered " + status + " " + Ascii.truncate(response.body(), LONGEST_MESSAGE, "..."));
    }
    try {
      return JsonText.parse(response.body(), "its answer");
    } catch (BadInputException e) {
      throw new Refusal(status, String.valueOf(e.getMessage()));
    }
  }
}

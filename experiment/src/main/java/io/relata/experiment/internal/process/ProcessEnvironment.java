package io.relata.experiment.internal.process;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import io.relata.data.FactsJson;
import io.relata.data.ObservationJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An environment that borrows a peer for the length of each episode. */
class ProcessEnvironment implements Environment {
  private static final List<String> KEYS =
      ImmutableList.<String>builder()
          .addAll(ObservationJson.KEYS)
          .add("reward", "rewards", "terminated", "truncated", "info")
          .build();

  private final Peers peers;
  private final String instance;
  private @Nullable Peer peer;
  private @Nullable Observation last;

  ProcessEnvironment(Peers peers, String instance) {
    this.peers = peers;
    this.instance = instance;
  }

  @Override
  public Observation reset(long seed) {
    BaseModel model = peers.model(instance);
    close();
    peer = peers.take(instance);
    // Every language can hold 31 bits, and every generator takes them.
    last =
        peer.ask(
            JsonText.object()
                .put("type", "reset")
                .put("seed", seed & Integer.MAX_VALUE)
                .put("instance", instance),
            json -> {
              JsonText.checkKeys(json, KEYS);
              JsonText.field(json, "objects");
              return ObservationJson.read(json, model, last);
            });
    return last;
  }

  @Override
  public Step step(Action action) {
    Step step =
        peer()
            .ask(
                request(action),
                json -> {
                  JsonText.checkKeys(json, KEYS);
                  return step(json, ObservationJson.read(json, peers.model(instance), last));
                });
    last = step.observation();
    if (step.isLast()) {
      close();
    }
    return step;
  }

  final Peer peer() {
    checkState(peer != null, "the episode is over; reset first");
    return requireNonNull(peer);
  }

  static ObjectNode request(Action action) {
    return JsonText.object().put("type", "step").set("action", FactsJson.write(action));
  }

  private static Step step(JsonNode json, Observation observation) {
    Map<String, Double> parts = new LinkedHashMap<>();
    if (json.has("rewards")) {
      JsonText.at("rewards", () -> JsonText.entries(json.get("rewards")))
          .forEach(
              part ->
                  parts.put(
                      part.getKey(),
                      JsonText.at(
                          "rewards." + part.getKey(), () -> JsonText.number(part.getValue()))));
    }
    double reward =
        json.has("rewards") && !json.has("reward")
            ? parts.values().stream().mapToDouble(Double::doubleValue).sum()
            : JsonText.number(JsonText.field(json, "reward"));
    boolean truncated = JsonText.flag(json, "truncated") && !observation.isFinal();
    Step step =
        JsonText.flag(json, "terminated")
            ? Step.terminated(observation, reward)
            : truncated
                ? Step.truncated(observation, reward, "the environment said so")
                : Step.of(observation, reward);
    return step.withObjectRewards(parts);
  }

  @Override
  public void close() {
    if (peer != null) {
      release(peer);
      peer = null;
    }
  }

  void release(Peer done) {
    peers.giveBack(done);
  }
}

package io.relata.cli.internal.serving;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.inputs.FactLines;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.data.FactsJson;
import io.relata.data.ModelJson;
import io.relata.data.ObservationJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.policy.Choice;
import io.relata.policy.Decision;
import io.relata.policy.Player;
import io.relata.support.shared.Settings;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Answers the lines of {@code relata act}, which may be of several episodes at once. */
public final class AgentServer {
  private static final int MOST_EPISODES = 4096;

  private final Policy policy;
  private final boolean remembers;
  private final BaseModel model;
  private final @Nullable NamedInstance instance;
  private final RandomGenerator random;
  private final Map<Integer, Play> plays = new HashMap<>();

  public AgentServer(
      Policy policy,
      boolean remembers,
      BaseModel model,
      @Nullable NamedInstance instance,
      long seed) {
    this.policy = policy;
    this.remembers = remembers;
    this.model = model;
    this.instance = instance;
    random = new SplittableRandom(seed);
    // A bad instance is refused before the first line.
    plays.put(0, new Play());
  }

  public ObjectNode answer(JsonNode line) {
    if (JsonLines.asksToDescribe(line)) {
      return describe();
    }
    int episode =
        line.has("episode") ? JsonText.at("episode", () -> JsonText.count(line.get("episode"))) : 0;
    Settings.checkBetween("episode", episode, 0, MOST_EPISODES - 1);
    return plays.computeIfAbsent(episode, key -> new Play()).answer(line);
  }

  private ObjectNode describe() {
    ObjectNode answer = JsonText.object().set("model", ModelJson.write(model));
    if (instance != null) {
      Environment environment = instance.newEnvironment();
      answer.set("objects", ObservationJson.write(environment.reset(0), null).get("objects"));
      environment.close();
    }
    return answer;
  }

  private final class Play {
    private final FactLines lines = new FactLines(model, instance);
    private Policy player = lines.episodeOf(policy);
    private Action taken = Action.noop();

    ObjectNode answer(JsonNode line) {
      Observation observation = lines.read(line, taken);
      if (remembers && !line.has("step")) {
        throw new BadInputException(
            "\"step\" is missing; this agent has a memory, which step 0 clears");
      }
      Policy next = FactLines.step(line) == 0 ? lines.episodeOf(policy) : player;
      if (line.hasNonNull("choose") && next instanceof Player own) {
        next =
            own.choosing(
                JsonText.at(
                    "choose", () -> JsonText.constant(Choice.class, line.get("choose").asText())));
      }
      Decision decision = next instanceof Player own ? own.decide(observation, random) : null;
      taken = decision != null ? decision.action() : next.act(observation, random);
      player = next;
      ObjectNode answer = JsonText.object().set("action", FactsJson.write(taken));
      return decision == null ? answer : answer.put("value", decision.value());
    }
  }
}

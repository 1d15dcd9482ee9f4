package io.relata.experiment.internal.run;

import com.fasterxml.jackson.databind.JsonNode;
import io.relata.data.shared.DottedKeys;
import io.relata.experiment.shared.AllSettings;
import io.relata.policy.Agent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds the settings that a user changed, and that the run does not read. */
public final class IdleSettings {
  private static final Map<String, Set<String>> READERS =
      Map.of(
          "ppo",
          Set.of("auto", "gradient", "ppo"),
          "coach",
          Set.of("auto", "gradient"),
          "sac",
          Set.of("sac"),
          "imitation",
          Set.of("cloning", "dagger", "search", "planner"),
          "search",
          Set.of("search"));
  private static final Set<String> WITHOUT_AGGREGATION = Set.of("gin", "attention", "multi");

  private IdleSettings() {}

  /** A warning for each. */
  public static List<String> warnings(
      AllSettings before, AllSettings settings, Agent agent, boolean searchTeaches) {
    Map<String, JsonNode> old = DottedKeys.flatten(before.toJson());
    List<String> warnings = new ArrayList<>();
    DottedKeys.flatten(settings.toJson())
        .forEach(
            (key, value) -> {
              if (!value.equals(old.get(key)) && !(searchTeaches && key.startsWith("search."))) {
                whyIdle(key, settings, agent)
                    .ifPresent(why -> warnings.add("warning: " + key + " has no effect " + why));
              }
            });
    return warnings;
  }

  private static Optional<String> whyIdle(String key, AllSettings settings, Agent agent) {
    String section = key.replaceFirst("\\..*", "");
    Set<String> readers =
        settings.registered().containsKey(section) ? Set.of(section) : READERS.get(section);
    if (readers != null && !readers.contains(settings.learner())) {
      return Optional.of("with learner=" + settings.learner());
    }
    if (key.equals("network.aggregation")
        && WITHOUT_AGGREGATION.contains(settings.network().layer())) {
      return Optional.of("with network.layer=" + settings.network().layer());
    }
    return key.equals("ppo.sequenceLength") && !agent.isRecurrent()
        ? Optional.of("on an agent without memory")
        : Optional.empty();
  }
}

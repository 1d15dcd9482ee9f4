package io.relata.experiment.shared;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Sets;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.shared.Suggestions;
import io.relata.rl.Learner;
import io.relata.rl.learning.LearnerProvider;
import io.relata.support.shared.Plugins;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The learners that users have put on the class path, and their settings as JSON. */
public final class RegisteredLearners {
  private static final List<String> BUILT_IN =
      List.of("auto", "gradient", "ppo", "sac", "cloning", "dagger", "search", "planner");

  private RegisteredLearners() {}

  /** The chosen learner with its settings, if it is a registered one. */
  public static Optional<Learner> chosen(AllSettings all) {
    return Optional.ofNullable(all().get(all.learner()))
        .map(provider -> learner(provider, requireNonNull(all.registered().get(all.learner()))));
  }

  private static <S extends Record> Learner learner(
      LearnerProvider<S> provider, JsonNode settings) {
    return new Learner(provider, bind(provider, settings));
  }

  static Optional<JsonNode> defaults(String name) {
    return Optional.ofNullable(all().get(name))
        .map(provider -> JsonText.mapper().valueToTree(provider.defaults()));
  }

  /** Checks some learners' settings, and adds the chosen one's defaults if they are missing. */
  static Map<String, JsonNode> complete(String chosen, Map<String, JsonNode> given) {
    Map<String, JsonNode> complete = new TreeMap<>();
    if (!BUILT_IN.contains(chosen)) {
      complete.put(chosen, JsonText.mapper().valueToTree(named(chosen).defaults()));
    }
    given.forEach(
        (name, json) -> complete.put(name, JsonText.mapper().valueToTree(bind(named(name), json))));
    return Collections.unmodifiableMap(complete);
  }

  static LearnerProvider<?> named(String name) {
    Map<String, LearnerProvider<?>> all = all();
    LearnerProvider<?> provider = all.get(name);
    if (provider == null) {
      throw new BadInputException(
          "unknown learner '"
              + name
              + "'"
              + Suggestions.orPlugIn(
                  name, List.copyOf(Sets.union(new LinkedHashSet<>(BUILT_IN), all.keySet()))));
    }
    return provider;
  }

  // The settings have the class of the defaults.
  @SuppressWarnings("unchecked")
  private static <S extends Record> S bind(LearnerProvider<S> provider, JsonNode json) {
    return (S) JsonText.bind(json, provider.defaults().getClass(), provider.name());
  }

  private static Map<String, LearnerProvider<?>> all() {
    Map<String, LearnerProvider<?>> all = new TreeMap<>();
    Plugins.byName(LearnerProvider.class, provider -> provider.name()).forEach(all::put);
    all.forEach(
        (name, provider) -> {
          if (!name.matches("[A-Za-z][A-Za-z0-9-]*") || isTaken(name)) {
            throw new BadInputException(
                provider.getClass().getName()
                    + " cannot name its learner '"
                    + name
                    + "': "
                    + (isTaken(name)
                        ? "Relata uses that name"
                        : "use letters, digits and hyphens, starting with a letter"));
          }
        });
    return all;
  }

  /** A learner's name is also a key of {@code config.json}. */
  private static boolean isTaken(String name) {
    return BUILT_IN.contains(name)
        || List.of("run", "formatVersion").contains(name)
        || Arrays.stream(AllSettings.class.getRecordComponents())
            .anyMatch(part -> part.getName().equals(name));
  }
}

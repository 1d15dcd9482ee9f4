package io.relata.rl;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.gnn.NetworkConfig;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.policy.Agent;
import io.relata.policy.GraphConfig;
import io.relata.policy.shared.ExperienceReader;
import io.relata.support.shared.Archives;
import io.relata.support.shared.BinaryReader;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/**
 * A folder with the last two checkpoints of a run. Each is a zip of {@code checkpoint.json} and
 * {@code state.bin}.
 */
final class Checkpoints {
  private static final int VERSION = 7;
  private static final int KEPT = 2;
  private static final String DESCRIPTION = "checkpoint.json";
  private static final String STATE = "state.bin";
  private static final int MAX_DESCRIPTION_BYTES = 16 << 20;
  // However slow the steps are, no more than this is lost.
  private static final double LONGEST_GAP_SECONDS = 60;

  private final Path folder;
  private final long everySteps;
  private final JsonNode terms;
  private Metrics saved = new Metrics(0, 0, Map.of());

  /** The terms are what a run must share with a checkpoint to go on from it. */
  Checkpoints(Path folder, long everySteps, JsonNode terms) {
    this.folder = folder;
    this.everySteps = everySteps;
    this.terms = terms;
  }

  static JsonNode terms(
      Learner.Method method, long seed, CoachConfig coach, Agent agent, Tasks tasks) {
    ObjectNode terms =
        JsonText.object()
            .put("learner", method.name())
            .put("seed", seed)
            .put("tasks", tasks.sources().size());
    terms.set("settings", JsonText.mapper().valueToTree(method.settings()));
    if (!coach.equals(CoachConfig.NONE)) {
      terms
          .put("learner", method.name() + " with a coach")
          .set("coach", JsonText.mapper().valueToTree(coach));
    }
    terms.set("network", JsonText.mapper().valueToTree(agent.network()));
    terms.set("graph", JsonText.mapper().valueToTree(agent.graph()));
    agent
        .model()
        .predicates()
        .forEach(predicate -> terms.withArrayProperty("predicates").add(predicate.name()));
    return terms;
  }

  boolean isDue(Metrics now) {
    return now.steps() / everySteps > saved.steps() / everySteps
        || now.seconds() - saved.seconds() >= LONGEST_GAP_SECONDS;
  }

  void write(Metrics now, byte[] state) {
    ObjectNode json =
        JsonText.versioned(VERSION).put("steps", now.steps()).put("seconds", now.seconds());
    now.values().forEach(json.putObject("metrics")::put);
    json.set("terms", terms);
    try {
      Archives.write(
          folder.resolve(String.format(Locale.ROOT, "checkpoint-%012d.zip", now.steps())),
          false,
          ImmutableMap.of(
              DESCRIPTION, json.toPrettyString().getBytes(StandardCharsets.UTF_8), STATE, state));
      for (Path old : Iterables.skip(newestFirst(), KEPT)) {
        Files.delete(old);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    saved = now;
  }

  /**
   * Hands the newest whole checkpoint's state over with its version, if there is any checkpoint,
   * and returns how far it had come.
   */
  Optional<Metrics> restore(ObjIntConsumer<byte[]> receiver, Consumer<String> notes) {
    try {
      Map<Path, String> damaged = new LinkedHashMap<>();
      for (Path file : newestFirst()) {
        Optional<String> damage = tryRestore(file, receiver, notes);
        if (damage.isPresent()) {
          damaged.put(file, file + " is damaged (" + damage.get() + ")");
          continue;
        }
        for (Map.Entry<Path, String> bad : damaged.entrySet()) {
          notes.accept(bad.getValue() + "; going on from step " + saved.steps() + " instead.");
          Files.move(
              bad.getKey(),
              Path.of(bad.getKey() + ".damaged"),
              StandardCopyOption.REPLACE_EXISTING);
        }
        return Optional.of(saved);
      }
      if (!damaged.isEmpty()) {
        throw new BadInputException(
            String.join(", and ", damaged.values())
                + ". No earlier checkpoint is left; start a new run from the saved agent");
      }
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the damage. A file that is whole but of another release or run is refused instead. */
  private Optional<String> tryRestore(
      Path file, ObjIntConsumer<byte[]> receiver, Consumer<String> notes) throws IOException {
    Content content;
    try {
      content = read(file);
    } catch (ZipException | EOFException | IllegalArgumentException e) {
      return Optional.of(Objects.requireNonNullElse(e.getMessage(), "it is cut short"));
    }
    JsonNode json = content.description();
    int version = JsonText.at(file.toString(), () -> JsonText.checkVersion(json, VERSION));
    if (version < 3 && json.at("/terms/settings") instanceof ObjectNode settings) {
      // Their defaults have changed.
      settings.remove(List.of("discount", "lambda", "entropyWeight", "valueWeight"));
    }
    JsonText.at(file.toString(), () -> DottedKeys.difference(JsonText.field(json, "terms"), terms))
        .ifPresent(
            difference -> {
              throw new BadInputException(file + " is of another run: " + difference);
            });
    try {
      receiver.accept(content.state(), version);
    } catch (Damage e) {
      return Optional.of(STATE + " does not fit its description");
    }
    if (version < VERSION) {
      notes.accept(
          file
              + " is from an earlier release. Training goes on from it with today's learner, which"
              + " has changed.");
    }
    Map<String, Double> values = new LinkedHashMap<>();
    json.path("metrics")
        .properties()
        .forEach(entry -> values.put(entry.getKey(), entry.getValue().asDouble()));
    saved =
        new Metrics(
            Math.max(0, json.path("steps").asLong()), json.path("seconds").asDouble(), values);
    return Optional.empty();
  }

  // Never compared.
  @SuppressWarnings("ArrayRecordComponent")
  private record Content(JsonNode description, byte[] state) {}

  private static Content read(Path file) throws IOException {
    try (ZipInputStream zip =
        new ZipInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      JsonNode json =
          JsonText.parse(
              new String(
                  Archives.next(zip, DESCRIPTION, MAX_DESCRIPTION_BYTES, "a checkpoint"),
                  StandardCharsets.UTF_8),
              DESCRIPTION);
      // It is stored uncompressed, so a small file cannot ask for much memory.
      return new Content(
          json,
          Archives.next(
              zip,
              STATE,
              (int) Math.min(Files.size(file), BinaryReader.MAX_BYTES),
              "a checkpoint"));
    }
  }

  /** Every state starts with the agent's network, whatever the learner. */
  static Agent agent(Path file, BaseModel model) {
    return JsonText.at(
        file.toString(),
        () -> {
          Content content;
          try {
            content = read(file);
          } catch (IOException e) {
            throw new BadInputException(
                "the checkpoint is damaged or cannot be read: " + e.getMessage(), e);
          }
          int version = JsonText.checkVersion(content.description(), VERSION);
          JsonNode terms = JsonText.field(content.description(), "terms");
          List<String> predicates = JsonText.texts(JsonText.field(terms, "predicates"));
          BaseModel known = model.asKnownTo(predicates);
          if (!predicates.equals(Lists.transform(known.predicates(), Predicate::name))) {
            throw new BadInputException(
                "it is of another domain, with the predicates " + predicates);
          }
          Agent agent =
              Agent.create(
                  known,
                  JsonText.bind(JsonText.field(terms, "network"), NetworkConfig.class),
                  JsonText.bind(JsonText.field(terms, "graph"), GraphConfig.class),
                  0);
          try {
            new ExperienceReader(agent.actorCritic(), content.state(), version)
                .networkInto(agent.actorCritic());
          } catch (RuntimeException e) {
            throw new BadInputException("its weights do not fit this domain", e);
          }
          return agent;
        });
  }

  private List<Path> newestFirst() throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> String.valueOf(file.getFileName()).matches("checkpoint-\\d{12,}\\.zip"))
          .sorted(Comparator.reverseOrder())
          .toList();
    }
  }

  /** What a receiver throws if it cannot make sense of a state. */
  static final class Damage extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Damage(Throwable cause) {
      super(cause);
    }
  }
}

package io.relata.experiment.internal.run;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.Episode;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.rl.Budget;
import io.relata.rl.TaskMaker;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a user asked of a run. What is null comes from the run that is resumed, or else is the
 * default.
 *
 * @param notes goes into the provenance
 */
public record RunPlan(
    String name,
    Function<String, Environment> problem,
    UnaryOperator<String> fingerprint,
    Optional<TaskMaker> maker,
    List<String> instances,
    List<String> tests,
    @Nullable Budget budget,
    @Nullable Long seed,
    @Nullable Path init,
    @Nullable Teacher teacher,
    Map<String, String> notes) {

  /** A policy to imitate, or else episodes. */
  public record Teacher(@Nullable Policy policy, List<Episode> recordings) {}

  public Supplier<Environment> environments(String instance) {
    return () -> problem.apply(instance);
  }

  /**
   * With what it leaves open taken from an earlier run's provenance, which is missing for a new
   * run.
   */
  public RunPlan completed(JsonNode earlier) {
    Budget stored =
        earlier.path("steps").isNumber()
            ? Budget.steps(earlier.get("steps").asLong())
            : Budget.minutes(earlier.path("minutes").asDouble(1));
    Map<String, String> allNotes = new LinkedHashMap<>();
    earlier
        .path("notes")
        .properties()
        .forEach(note -> allNotes.put(note.getKey(), note.getValue().asText()));
    allNotes.putAll(notes);
    return new RunPlan(
        name,
        problem,
        fingerprint,
        maker,
        instances,
        tests,
        Objects.requireNonNullElse(budget, stored),
        Objects.requireNonNullElse(seed, earlier.path("seed").asLong()),
        init,
        teacher,
        allNotes);
  }

  /** The part of this run in which a network imitates a teacher on some of its instances. */
  RunPlan taughtBy(Policy policy, List<String> some, Budget part) {
    return new RunPlan(
        name,
        problem,
        fingerprint,
        maker,
        some,
        List.of(),
        part,
        seed,
        init,
        new Teacher(policy, List.of()),
        notes);
  }

  public ObjectNode provenance() {
    ObjectNode json = JsonText.object().put("domain", name);
    instances.forEach(json.putArray("instances")::add);
    tests.forEach(json.putArray("test")::add);
    requireNonNull(budget).inSteps().ifPresent(steps -> json.put("steps", steps));
    budget.inMinutes().ifPresent(minutes -> json.put("minutes", minutes));
    json.put("seed", seed);
    ArrayNode fingerprints = json.putArray("fingerprints");
    instances.forEach(instance -> fingerprints.add(fingerprint.apply(instance)));
    notes.forEach(json.putObject("notes")::put);
    return json.put(
            "relata",
            Objects.requireNonNullElse(
                RunPlan.class.getPackage().getImplementationVersion(), "unpackaged"))
        .put("java", Runtime.version().toString())
        .put("platform", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
  }

  /** Names what keeps this from being an earlier run. Its budget and its tests may differ. */
  public Optional<String> differenceFrom(JsonNode earlier) {
    ObjectNode now = provenance();
    Optional<String> difference =
        DottedKeys.difference(
            ((ObjectNode) earlier.deepCopy()).retain("seed", "instances", "notes"), now);
    return difference.or(
        () ->
            IntStream.range(0, earlier.path("fingerprints").size())
                .filter(
                    i ->
                        !earlier
                            .path("fingerprints")
                            .path(i)
                            .equals(now.path("fingerprints").path(i)))
                .mapToObj(
                    i ->
                        "the text of the domain or of instance "
                            + instances.get(i)
                            + " has changed")
                .findFirst());
  }
}

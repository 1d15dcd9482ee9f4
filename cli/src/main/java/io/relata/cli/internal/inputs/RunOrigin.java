package io.relata.cli.internal.inputs;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import io.relata.cli.internal.sources.BeliefProblem;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.RunFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Where a run's problem lies, so that later commands find it from any working folder. It is kept in
 * the run's {@code origin.json}.
 *
 * @param instances none if they were all numbered ones
 */
public record RunOrigin(String domain, List<String> instances, boolean beliefs) {
  private static final String FILE = "origin.json";

  /** From the lists that a user gave. */
  public static RunOrigin of(String domain, List<String> lists, boolean beliefs) {
    List<String> items =
        lists.stream()
            .flatMap(list -> Splitter.on(',').trimResults().omitEmptyStrings().splitToStream(list))
            .distinct()
            .toList();
    Predicate<String> numbered = item -> item.matches("[\\d -]+");
    return new RunOrigin(
        domain,
        items.stream().allMatch(numbered)
            ? List.of()
            : items.stream()
                .map(
                    item ->
                        numbered.test(item) || !Files.exists(Path.of(item))
                            ? item
                            : Path.of(item).toAbsolutePath().toString())
                .toList(),
        beliefs);
  }

  public void write(RunFolder run) throws IOException {
    RunFolder.write(run.path().resolve(FILE), JsonText.mapper().valueToTree(this));
  }

  /**
   * Of the run that an agent's file or checkpoint belongs to. Where that has moved or has none, it
   * goes by the run's provenance.
   */
  public static Optional<RunOrigin> of(Path agent) {
    return RunFolder.around(agent)
        .map(
            run -> {
              Path file = run.path().resolve(FILE);
              JsonNode kept = Files.exists(file) ? RunFolder.read(file) : JsonText.object();
              if (kept.has("domain")
                  && (!Path.of(kept.get("domain").asText()).isAbsolute()
                      || Files.exists(Path.of(kept.get("domain").asText())))) {
                return JsonText.at(
                    file.toString(),
                    () ->
                        new RunOrigin(
                            kept.get("domain").asText(),
                            JsonText.texts(JsonText.field(kept, "instances")),
                            JsonText.flag(kept, "beliefs")));
              }
              JsonNode provenance = RunFolder.read(run.config()).path("run");
              return JsonText.at(
                  run.config().toString(),
                  () ->
                      of(
                          JsonText.text(JsonText.field(provenance, "domain")),
                          instances(provenance),
                          provenance
                              .path("fingerprints")
                              .path(0)
                              .asText()
                              .endsWith(BeliefProblem.MARK)));
            });
  }

  /** Those that an agent's run trained and tested on, as they were named then. */
  public static List<String> instancesOf(Path agent) {
    return instances(RunFolder.read(RunFolder.around(agent).orElseThrow().config()).path("run"));
  }

  private static List<String> instances(JsonNode provenance) {
    return Stream.of("instances", "test")
        .flatMap(key -> JsonText.texts(JsonText.field(provenance, key)).stream())
        .toList();
  }
}

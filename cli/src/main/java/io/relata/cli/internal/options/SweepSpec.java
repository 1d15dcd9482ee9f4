package io.relata.cli.internal.options;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.UserClasses;
import io.relata.cli.internal.sources.DomainFiles;
import io.relata.cli.internal.sources.Source;
import io.relata.data.shared.DottedKeys;
import io.relata.data.shared.JsonText;
import io.relata.experiment.RunSettings;
import io.relata.experiment.SearchSpace;
import io.relata.experiment.Sweep;
import io.relata.experiment.Variant;
import io.relata.experiment.shared.ConfigFiles;
import io.relata.model.BadInputException;
import io.relata.rl.Budget;
import io.relata.support.shared.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Reads the file that describes a sweep. */
public final class SweepSpec {
  private final Path file;
  private final UnaryOperator<Set<String>> wanted;
  private final RepositoryOption repository;
  private final Console console;

  public SweepSpec(
      Path file, UnaryOperator<Set<String>> wanted, RepositoryOption repository, Console console) {
    this.wanted = wanted;
    this.file = file;
    this.repository = repository;
    this.console = console;
  }

  public void readInto(Sweep.Builder sweep) {
    ConfigFiles.read(
        file,
        json -> {
          JsonText.checkKeys(
              json,
              List.of(
                  "domains",
                  "instances",
                  "validation",
                  "steps",
                  "minutes",
                  "seeds",
                  "settings",
                  "grid",
                  "search",
                  "variants"));
          if (json.has("steps") && json.has("minutes")) {
            throw new BadInputException("give steps or minutes, not both");
          }
          optional(json, "steps", steps -> sweep.budget(Budget.steps(whole(steps))));
          optional(
              json, "minutes", minutes -> sweep.budget(Budget.minutes(JsonText.number(minutes))));
          optional(
              json,
              "seeds",
              seeds ->
                  sweep.seeds(oneOrMany(seeds).stream().mapToLong(SweepSpec::whole).toArray()));
          optional(
              json,
              "settings",
              changes ->
                  sweep.settings(RunSettings.defaults().withAll(DottedKeys.flatten(changes))));
          optional(
              json,
              "grid",
              grid ->
                  DottedKeys.flatten(grid)
                      .forEach((key, values) -> sweep.grid(key, oneOrMany(values))));
          optional(json, "search", search -> sweep.search(search(search)));
          optional(
              json,
              "variants",
              variants ->
                  sweep.variants(
                      oneOrMany(variants).stream()
                          .map(JsonText::text)
                          .map(Variant::parse)
                          .toList()));
          addDomains(sweep, json);
          return sweep;
        });
  }

  private void addDomains(Sweep.Builder sweep, JsonNode spec) {
    List<ObjectNode> entries =
        oneOrMany(JsonText.field(spec, "domains")).stream()
            .map(domain -> JsonText.at("domains", () -> entry(domain, spec)))
            .toList();
    Set<String> kept =
        wanted.apply(new LinkedHashSet<>(entries.stream().map(SweepSpec::name).toList()));
    entries.stream()
        .filter(entry -> kept.contains(name(entry)))
        .forEach(entry -> addDomain(sweep, entry));
  }

  private static String name(JsonNode entry) {
    return JsonText.text(entry.path(entry.has("problem") ? "problem" : "domain"));
  }

  /** A domain's own keys, over the lists of instances that all share. */
  private static ObjectNode entry(JsonNode domain, JsonNode spec) {
    ObjectNode entry = spec.<ObjectNode>deepCopy().retain("instances", "validation");
    if (!domain.isObject()) {
      return entry.put("domain", JsonText.text(domain));
    }
    JsonText.checkKeys(domain, List.of("domain", "problem", "instances", "validation"));
    if (domain.has("domain") == domain.has("problem")) {
      throw new BadInputException("give either a domain or a problem in " + domain);
    }
    return entry.setAll((ObjectNode) domain);
  }

  private void addDomain(Sweep.Builder sweep, JsonNode json) {
    String name = name(json);
    if (json.has("problem")) {
      List<String> training = names(JsonText.field(json, "instances"));
      sweep.domain(
          name,
          UserClasses.problem(name),
          training,
          json.has("validation") ? names(json.get("validation")) : training);
      return;
    }
    Path domain =
        Files.exists(Path.of(name)) ? repository.locate(name) : repository.locate(name, file);
    Source source = DomainFiles.open(domain, console::say);
    List<String> validation =
        json.has("validation") ? source.select(list(json.get("validation")), List.of()) : List.of();
    List<String> training =
        source.select(json.has("instances") ? list(json.get("instances")) : null, validation);
    sweep.domain(name, source.problem(), training, validation.isEmpty() ? training : validation);
  }

  private static SearchSpace search(JsonNode json) {
    JsonText.checkKeys(json, List.of("trials", "method", "rungs", "batch", "ranges"));
    String method = json.path("method").asText("bayesian");
    Settings.checkOneOf("method", method, List.of("bayesian", "random"));
    int trials = JsonText.count(JsonText.field(json, "trials"));
    SearchSpace space =
        method.equals("random") ? SearchSpace.random(trials) : SearchSpace.bayesian(trials);
    space = json.has("rungs") ? space.withRungs(JsonText.count(json.get("rungs"))) : space;
    space = json.has("batch") ? space.withBatch(JsonText.count(json.get("batch"))) : space;
    for (Map.Entry<String, JsonNode> range :
        DottedKeys.flatten(JsonText.field(json, "ranges")).entrySet()) {
      int dot = range.getKey().lastIndexOf('.');
      String kind = range.getKey().substring(dot + 1);
      List<JsonNode> values = oneOrMany(range.getValue());
      if (dot < 0
          || !(kind.equals("choice")
              || (List.of("linear", "log").contains(kind) && values.size() == 2))) {
        throw new BadInputException(
            range.getKey()
                + ": a range is {\"linear\": [low, high]}, {\"log\": [low, high]} or {\"choice\":"
                + " [...]}");
      }
      String key = range.getKey().substring(0, dot);
      space =
          switch (kind) {
            case "choice" -> space.choice(key, values);
            case "log" ->
                space.logarithmic(
                    key, JsonText.number(values.get(0)), JsonText.number(values.get(1)));
            default ->
                space.linear(key, JsonText.number(values.get(0)), JsonText.number(values.get(1)));
          };
    }
    return space;
  }

  private static void optional(JsonNode json, String key, Consumer<JsonNode> reader) {
    if (json.has(key)) {
      JsonText.at(
          key,
          () -> {
            reader.accept(json.get(key));
            return key;
          });
    }
  }

  private static List<JsonNode> oneOrMany(JsonNode json) {
    return json.isArray() ? JsonText.elements(json) : List.of(json);
  }

  private static List<String> names(JsonNode json) {
    return Splitter.on(',').trimResults().omitEmptyStrings().splitToList(list(json));
  }

  /** As INSTANCES. */
  private static String list(JsonNode json) {
    return oneOrMany(json).stream().map(JsonNode::asText).collect(Collectors.joining(","));
  }

  private static long whole(JsonNode json) {
    if (!json.canConvertToExactIntegral() || !json.canConvertToLong()) {
      throw new BadInputException("expected a whole number, but found " + json);
    }
    return json.longValue();
  }
}

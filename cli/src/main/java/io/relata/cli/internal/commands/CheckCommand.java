package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.classical.PddlCheck;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.inputs.DomainFiles;
import io.relata.cli.internal.options.SourceOptions;
import io.relata.data.FactsJson;
import io.relata.data.ModelJson;
import io.relata.data.shared.JsonText;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Grounding;
import io.relata.model.Value;
import io.relata.rddl.RddlDomain;
import io.relata.rddl.RddlInstance;
import io.relata.wrappers.EnvironmentChecker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata check}. */
@Command(
    name = "check",
    description = {
      "Parse, type-check and ground; print the lifted model and each instance's size.",
      "With --env-command, play a few episodes and say what is wrong."
    })
public final class CheckCommand implements Callable<Integer> {
  @Mixin private final SourceOptions source = new SourceOptions();

  @Option(
      names = "--constants",
      description = "Also list every ground constant, with those at their defaults.")
  private boolean constants;

  @Mixin private final Console console = new Console();

  @Override
  public Integer call() {
    try (source) {
      source.open(console);
      if (source.pddl().isPresent()) {
        PddlCheck.print(source.pddl().get(), source.list(), console);
        return 0;
      }
      source.files().ifPresent(this::checkFiles);
      return source.files().isPresent() ? 0 : checkProgram();
    }
  }

  private int checkProgram() {
    List<String> problems = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (String name : source.select(List.of())) {
      EnvironmentChecker.Findings found =
          EnvironmentChecker.check(() -> source.problem().newEnvironment(name));
      found.problems().forEach(problem -> problems.add("instance " + name + ": " + problem));
      found.notes().forEach(note -> notes.add("instance " + name + ": " + note));
    }
    EnvironmentChecker.Findings all = new EnvironmentChecker.Findings(problems, notes);
    console.result(JsonText.MAPPER.valueToTree(all), all.toString());
    return problems.isEmpty() ? 0 : ExitCodes.BAD_INPUT;
  }

  private void checkFiles(DomainFiles problem) {
    RddlDomain domain = problem.domain();
    Map<String, RddlInstance> instances =
        source.list() != null || problem.hasInstances()
            ? problem.instances(source.list())
            : Map.of();
    ObjectNode json =
        JsonText.object()
            .put("domain", domain.name())
            .put("partiallyObserved", domain.isPartiallyObserved());
    json.set("model", ModelJson.write(domain.model()));
    ArrayNode sizes = json.putArray("instances");
    ArrayNode warnings = json.putArray("warnings");
    domain.warnings().forEach(warnings::add);
    StringBuilder listed = new StringBuilder();
    Table table =
        new Table(
            "instance",
            "objects",
            "constants",
            "state fluents",
            "action fluents",
            "at once",
            "horizon",
            "discount");
    for (Map.Entry<String, RddlInstance> named : instances.entrySet()) {
      RddlInstance instance = named.getValue();
      BaseGroundedModel grounded = instance.groundedModel();
      ObjectNode size = sizes.addObject();
      size.put("instance", named.getKey())
          .put("objects", grounded.objects().size())
          .put("constants", grounded.constants().size())
          .put("groundStateFluents", instance.groundStateFluents())
          .put("groundActionFluents", instance.groundActionFluents())
          .put("maxNondefActions", orNull(instance.maxNondefActions()))
          .put("horizon", orNull(instance.horizon()))
          .put("discount", instance.discount());
      table.add(
          named.getKey(),
          grounded.objects().size(),
          grounded.constants().size(),
          instance.groundStateFluents(),
          instance.groundActionFluents(),
          orWord(instance.maxNondefActions(), "any"),
          orWord(instance.horizon(), "none"),
          instance.discount());
      instance.warnings().forEach(warnings::add);
      if (constants) {
        Map<Grounding, Value> values = instance.constants();
        size.set("constantValues", FactsJson.write(values));
        listed.append("\n\nconstants of instance ").append(named.getKey());
        values.forEach(
            (constant, value) ->
                listed.append("\n  ").append(constant).append(" = ").append(value));
      }
    }
    console.result(
        json,
        "domain "
            + domain.name()
            + (domain.isPartiallyObserved() ? " (partially observed)" : "")
            + "\n"
            + domain.model().toString().indent(2)
            + "\n"
            + (sizes.isEmpty() ? "No instance was checked; name one with --instances." : table)
            + listed);
  }

  private static @Nullable Integer orNull(OptionalInt limit) {
    return limit.isPresent() ? limit.getAsInt() : null;
  }

  private static String orWord(OptionalInt limit, String word) {
    return limit.isPresent() ? String.valueOf(limit.getAsInt()) : word;
  }
}

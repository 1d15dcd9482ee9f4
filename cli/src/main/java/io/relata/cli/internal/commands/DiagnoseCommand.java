package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import io.relata.analysis.BlindSpot;
import io.relata.analysis.BlindSpots;
import io.relata.analysis.Solution;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.options.SettingsOptions;
import io.relata.cli.internal.sources.RddlFiles;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.experiment.shared.AllSettings;
import io.relata.model.BaseModel;
import io.relata.policy.Agent;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata diagnose}. */
@Command(
    name = "diagnose",
    description =
        "Find states and actions of small instances that a network cannot tell apart, though their"
            + " optimal values differ.")
public final class DiagnoseCommand implements Runnable {
  @Mixin private final DomainOptions.Many domain = new DomainOptions.Many();

  @Option(
      names = "--agent",
      paramLabel = "AGENT",
      description =
          "An agent file or run folder, whose graph and depth count. Default: the settings'.")
  private @Nullable String agentName;

  @Mixin private final SettingsOptions settings = new SettingsOptions();
  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    RddlFiles files = domain.load(console).rddl();
    BaseModel model = files.model();
    Agent agent = agentName == null ? null : Policies.agent(agentName, model);
    AllSettings all =
        settings.resolve(
            agent == null
                ? AllSettings.defaults()
                : AllSettings.defaults(agent.graph(), agent.network()));
    List<Solution> solutions =
        files.instances(domain.list()).values().stream().map(Solution::of).toList();
    int states =
        solutions.stream()
            .mapToInt(solution -> Math.min(solution.states(), BlindSpots.MOST_STATES))
            .sum();
    ObjectNode json = JsonText.object().put("states", states);
    ArrayNode spots = json.putArray("blindSpots");
    StringJoiner text =
        new StringJoiner("\n\n")
            .setEmptyValue(
                "In " + states + " states, the network can tell apart all that differs in value.");
    for (BlindSpot spot : BlindSpots.find(solutions, all.graphConfig(), all.network())) {
      spots
          .addObject()
          .put("kind", JsonText.name(spot.kind()))
          .put("count", spot.count())
          .put("step", spot.step())
          .put("remedy", spot.remedy().orElse(null))
          .setAll(ImmutableMap.of("better", toJson(spot.better()), "worse", toJson(spot.worse())));
      text.add(
          String.format(
              Locale.ROOT,
              "In %d of %d states, %s. The largest case, at step %d:%n%s%n%s%n%s",
              spot.count(),
              states,
              spot.kind() == BlindSpot.Kind.ACTIONS
                  ? "the best action looks like a worse one"
                  : "the state looks like one of another value",
              spot.step(),
              toText(spot.better()),
              toText(spot.worse()),
              spot.remedy()
                  .map(remedy -> "To tell them apart: --set '" + remedy.replace("'", "'\\''") + "'")
                  .orElse("No setting was found that tells them apart.")));
    }
    console.result(json, text.toString());
  }

  private static ObjectNode toJson(BlindSpot.Example example) {
    return JsonText.object()
        .put("instance", example.instance())
        .put("value", example.value())
        .setAll(
            ImmutableMap.of(
                "state",
                FactsJson.write(example.state()),
                "action",
                FactsJson.write(example.action())));
  }

  private static String toText(BlindSpot.Example example) {
    return String.format(
        Locale.ROOT,
        "  %s is worth %.6g in %s, with the facts [%s]",
        Table.text(example.action()),
        example.value(),
        example.instance(),
        Table.text(example.state()));
  }
}

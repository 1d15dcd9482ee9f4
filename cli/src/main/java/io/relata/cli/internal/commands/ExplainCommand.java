package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.classical.RulePolicy;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.inputs.Planners;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.inputs.RunOrigin;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.options.InstanceOptions;
import io.relata.cli.internal.options.StateOptions;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Observation;
import io.relata.policy.Agent;
import io.relata.policy.Explanation;
import io.relata.policy.Player;
import io.relata.support.shared.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code relata explain}. */
@Command(
    name = "explain",
    description = {
      "Show an agent's top actions in a state, and the facts that move its choice most.",
      "For PDDL, print its rules in words, if it has any and no state is asked for."
    })
public final class ExplainCommand implements Runnable {
  @Parameters(
      index = "0",
      paramLabel = "AGENT",
      description = "An agent file, a run folder, or a file of rules.")
  private Path agentFile = Path.of("");

  @Mixin private final InstanceOptions source = new InstanceOptions();

  @Mixin private final StateOptions state = new StateOptions();

  @Option(
      names = "--top",
      paramLabel = "K",
      description = "How many actions and facts. Default: ${DEFAULT-VALUE}.")
  private int top = 5;

  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    Settings.checkBetween("--top", top, 1, 1000);
    if (!state.areGiven() && explainRules()) {
      return;
    }
    try (source) {
      explainIn(source.openIfGiven(console));
    }
  }

  private void explainIn(@Nullable NamedInstance instance) {
    try (Agent agent = Policies.agent(agentFile, instance)) {
      Player player = agent.forEpisode();
      Observation observation = state.read(agent.model(), instance, player);
      print(observation, player.explain(observation, top, top));
    }
  }

  /** Returns false, and prints nothing, if the agent has no rules. */
  private boolean explainRules() {
    DomainOptions domain = source.domain();
    if (domain.name() == null
        && Files.exists(agentFile)
        && (!Planners.isText(agentFile) || agentFile.endsWith("rules.txt"))
        && Planners.plans(agentFile)) {
      RunOrigin.of(agentFile).ifPresent(domain::defaultTo);
    }
    Optional<RulePolicy> rules =
        domain.name() == null || !Planners.plans(agentFile)
            ? Optional.empty()
            : domain
                .load(console)
                .classical()
                .flatMap(known -> Planners.of(agentFile, known).rules());
    rules.ifPresent(
        policy ->
            console.result(
                JsonText.object()
                    .put("rules", policy.toString())
                    .put("words", policy.inWords())
                    .put("terminates", policy.terminates()),
                policy.inWords()
                    + (policy.terminates()
                        ? "\n\nThese rules cannot be followed for ever, in any problem."
                        : "\n\nNo proof was found that these rules cannot be followed for ever.")));
    return rules.isPresent();
  }

  private void print(Observation observation, Explanation explanation) {
    ObjectNode json =
        JsonText.object().put("value", explanation.value()).put("exact", explanation.exact());
    json.set("state", FactsJson.write(observation.facts()));
    json.set("action", FactsJson.write(explanation.action()));
    ArrayNode candidates = json.putArray("actions");
    Table actions =
        new Table(
            "action", explanation.exact() ? "probability" : "density of one order of drawing");
    for (Explanation.Candidate candidate : explanation.candidates()) {
      candidates
          .addObject()
          .put("probability", candidate.probability())
          .set("action", FactsJson.write(candidate.action()));
      actions.add(
          Table.text(candidate.action()),
          String.format(Locale.ROOT, "%.4f", candidate.probability()));
    }
    ArrayNode influences = json.putArray("facts");
    Table facts = new Table("fact", "log-probability", "value");
    for (Explanation.Influence influence : explanation.influences()) {
      influences
          .addObject()
          .put("logProbability", influence.logProbability())
          .put("value", influence.stateValue())
          .set("fact", FactsJson.write(Map.of(influence.fact(), influence.value())));
      facts.add(
          influence.fact() + " = " + influence.value(),
          String.format(Locale.ROOT, "%+.3f", influence.logProbability()),
          String.format(Locale.ROOT, "%+.3f", influence.stateValue()));
    }
    console.result(
        json,
        String.format(
            Locale.ROOT,
            "The agent's choice is %s, and it expects a return of %.4g.%n%n%s%n%nWhat each fact"
                + " adds to that choice, against its opposite or its absence:%n%n%s",
            Table.text(explanation.action()),
            explanation.value(),
            actions,
            facts));
  }
}

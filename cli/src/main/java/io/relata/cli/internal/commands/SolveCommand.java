package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.analysis.Gap;
import io.relata.analysis.Solution;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.inputs.DomainFiles;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.options.ChoiceOption;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Value;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata solve}. */
@Command(
    name = "solve",
    description =
        "Work out a small instance's optimal return exactly, and how far an agent is from it.")
public final class SolveCommand implements Runnable {
  private static final int LOSSES_SHOWN = 3;

  @Mixin private final DomainOptions.Many domain = new DomainOptions.Many();

  @Option(
      names = "--agent",
      paramLabel = "AGENT",
      description =
          "An agent file, a run folder, \"noop\", \"random\" or \"optimal\", whose exact return is"
              + " added.")
  private @Nullable String agentName;

  @Mixin private final ChoiceOption choice = new ChoiceOption();

  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    DomainFiles files = domain.load(console);
    Function<Solution, Gap> comparison =
        agentName == null ? null : comparison(agentName, files.domain().model());
    ObjectNode json = JsonText.object();
    ArrayNode results = json.putArray("results");
    Table table =
        comparison == null
            ? new Table("instance", "states", "optimal return")
            : new Table("instance", "states", "optimal return", "agent's return", "gap");
    StringBuilder losses = new StringBuilder();
    for (Map.Entry<String, RddlInstance> named : files.instances(domain.list()).entrySet()) {
      Solution solution = Solution.of(named.getValue());
      ObjectNode result =
          results
              .addObject()
              .put("instance", named.getKey())
              .put("optimalReturn", solution.optimalReturn())
              .put("states", solution.states());
      if (comparison == null) {
        table.add(named.getKey(), solution.states(), exact(solution.optimalReturn()));
        continue;
      }
      Gap gap = comparison.apply(solution);
      table.add(
          named.getKey(),
          solution.states(),
          exact(solution.optimalReturn()),
          exact(gap.policyReturn()),
          exact(gap.gap()));
      ArrayNode worst =
          result
              .put("agentReturn", gap.policyReturn())
              .put("gap", gap.gap())
              .putArray("worstStates");
      for (Gap.Loss loss : gap.worst()) {
        worst
            .addObject()
            .put("loss", loss.loss())
            .put("visits", loss.visits())
            .put("step", loss.step())
            .setAll(
                ImmutableMap.of(
                    "state",
                    FactsJson.write(loss.state()),
                    "action",
                    FactsJson.write(loss.taken()),
                    "optimalAction",
                    FactsJson.write(loss.best())));
        if (worst.size() <= LOSSES_SHOWN) {
          losses.append(
              String.format(
                  Locale.ROOT,
                  "%n%nIn instance %s it loses %.4g in %.3g visit(s) to the state%n  %s%nAt step %d"
                      + " it takes %s, where %s is best.",
                  named.getKey(),
                  loss.loss(),
                  loss.visits(),
                  Table.text(loss.state()),
                  loss.step(),
                  Table.text(loss.taken()),
                  Table.text(loss.best())));
        }
      }
    }
    console.result(json, table.toString() + losses);
  }

  private Function<Solution, Gap> comparison(String name, BaseModel model) {
    RandomGenerator unused = new SplittableRandom(0);
    return switch (name) {
      case "noop" -> solution -> solution.gap(observation -> Map.of(Action.noop(), 1.0));
      case Policies.OPTIMAL ->
          solution ->
              solution.gap(observation -> Map.of(solution.policy().act(observation, unused), 1.0));
      case "random" -> solution -> solution.gap(SolveCommand::uniform);
      case Policies.SEARCH ->
          throw new BadInputException("a search has no exact return; measure it with evaluate");
      default -> {
        Agent agent = choice.applyTo(Policies.agent(name, model));
        yield solution -> solution.gap(agent);
      }
    };
  }

  private static Map<Action, Double> uniform(Observation observation) {
    Action all = Action.indexed(observation.instance().groundActions());
    if (observation.legality().maxActions() != 1
        || !all.values().stream().allMatch(Value.FALSE::equals)) {
      throw new BadInputException(
          "random's exact return is known only for one boolean action a step; measure it with"
              + " evaluate");
    }
    List<Action> legal =
        Stream.concat(
                Stream.of(Action.noop()),
                all.keySet().stream().map(one -> Action.of(Map.of(one, Value.TRUE))))
            .filter(observation::allows)
            .toList();
    return Maps.toMap(legal, action -> 1.0 / legal.size());
  }

  private static String exact(double value) {
    return String.format(Locale.ROOT, "%.6f", value);
  }
}

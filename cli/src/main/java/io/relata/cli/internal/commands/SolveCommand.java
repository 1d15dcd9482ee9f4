package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.analysis.Gap;
import io.relata.analysis.Solution;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Results;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.options.ChoiceOption;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.sources.DomainFiles;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Value;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.function.Function;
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
public final class SolveCommand implements Callable<Integer> {
  private static final int LOSSES_SHOWN = 3;

  @Mixin private final DomainOptions.Many domain = new DomainOptions.Many();

  @Option(
      names = "--agent",
      paramLabel = "AGENT",
      description =
          "An agent file, a run folder, \"noop\", \"random\", \"optimal\" or"
              + " \"optimal-discounted\", whose exact return is added.")
  private @Nullable String agentName;

  @Mixin private final ChoiceOption choice = new ChoiceOption();

  @Option(
      names = "--discounted",
      description =
          "Go by the instance's discount, as training does. Without it, a discount below 1 only"
              + " adds columns.")
  private boolean discounted;

  @Mixin private final SymbolicSolving symbolic = new SymbolicSolving();
  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    DomainFiles files = domain.load(console);
    if (symbolic.isChosen()) {
      symbolic.run(files.rddl().instances(domain.list()), discounted, agentName, console);
      return 0;
    }
    Comparison comparison = agentName == null ? null : comparison(agentName, files.model());
    ObjectNode json = JsonText.object();
    Results results = new Results(json, "results");
    StringBuilder losses = new StringBuilder();
    for (String name : files.select(domain.list(), List.of())) {
      if (comparison == null && !discounted) {
        files.instance(name).solve(results.add(name));
      } else {
        compare(files.instance(name).rddl(), comparison, results.add(name)).stream()
            .limit(LOSSES_SHOWN)
            .forEach(loss -> losses.append(toText(name, loss)));
      }
    }
    console.result(json, results.toString() + losses);
    return 0;
  }

  /** Returns the states in which the agent loses most. */
  private List<Gap.Loss> compare(
      RddlInstance instance, @Nullable Comparison comparison, Results.Row row) {
    Solution plain = Solution.of(instance);
    Solution chosen = discounted ? plain.discounted() : plain;
    String kind = discounted ? "discounted " : "";
    row.put("states", "states", chosen.states())
        .putExact("optimalReturn", "optimal " + kind + "return", chosen.optimalReturn());
    if (comparison == null) {
      return List.of();
    }
    Gap gap = comparison.gap(chosen, plain);
    row.putExact("agentReturn", "agent's " + kind + "return", gap.policyReturn())
        .putExact("gap", kind + "gap", gap.gap());
    gap.worst().stream().map(SolveCommand::toJson).forEach(row.json().putArray("worstStates")::add);
    if (!discounted && instance.discount() < 1) {
      Solution other = plain.discounted();
      Gap otherGap = comparison.gap(other, plain);
      row.putExact("optimalDiscountedReturn", "optimal discounted return", other.optimalReturn())
          .putExact("agentDiscountedReturn", "agent's discounted return", otherGap.policyReturn())
          .putExact("discountedGap", "discounted gap", otherGap.gap());
    }
    return gap.worst();
  }

  private static ObjectNode toJson(Gap.Loss loss) {
    return JsonText.object()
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
  }

  private static String toText(String instance, Gap.Loss loss) {
    return String.format(
        Locale.ROOT,
        "%n%nIn instance %s it loses %.4g in %.3g visit(s) to the state%n  %s%nAt step %d it takes"
            + " %s, where %s is best.",
        instance,
        loss.loss(),
        loss.visits(),
        Table.text(loss.state()),
        loss.step(),
        Table.text(loss.taken()),
        Table.text(loss.best()));
  }

  /** Measures an AGENT against a solution. */
  private interface Comparison {
    Gap gap(Solution against, Solution undiscounted);
  }

  private Comparison comparison(String name, BaseModel model) {
    return switch (Policies.isName(name) ? name : "an agent") {
      case "noop" -> (against, plain) -> against.gap(observation -> Map.of(Action.noop(), 1.0));
      case Policies.OPTIMAL -> (against, plain) -> against.gap(surely(plain.policy()));
      case Policies.OPTIMAL_DISCOUNTED ->
          (against, plain) -> against.gap(surely(plain.discounted().policy()));
      case "random" -> (against, plain) -> against.gap(SolveCommand::uniform);
      case Policies.SEARCH, Policies.REPLAN ->
          throw new BadInputException("a search has no exact return; measure it with evaluate");
      default -> {
        Agent agent = choice.applyTo(Policies.agent(name, model));
        yield (against, plain) -> against.gap(agent);
      }
    };
  }

  private static Function<Observation, Map<Action, Double>> surely(Policy policy) {
    return observation -> Map.of(policy.act(observation, new SplittableRandom(0)), 1.0);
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
}

package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.relata.analysis.Gap;
import io.relata.analysis.Solution;
import io.relata.cli.internal.classical.PddlSolving;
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
import io.relata.model.Policy;
import io.relata.model.Value;
import io.relata.policy.Agent;
import io.relata.rddl.RddlInstance;
import java.io.IOException;
import java.util.ArrayList;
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
    if (domain.pddl().isPresent()) {
      if (agentName != null || discounted || symbolic.isChosen()) {
        throw new BadInputException(
            "--agent, --discounted and --symbolic are for RDDL; measure an agent with evaluate");
      }
      PddlSolving.print(domain.pddl().get().problemsOr(domain.list(), List.of()), console);
    } else if (symbolic.isChosen()) {
      symbolic.run(domain.load(console).instances(domain.list()), discounted, agentName, console);
    } else {
      solveByStates(domain.load(console));
    }
    return 0;
  }

  private void solveByStates(DomainFiles files) {
    Comparison comparison =
        agentName == null ? null : comparison(agentName, files.domain().model());
    Map<String, RddlInstance> instances = files.instances(domain.list());
    boolean both =
        !discounted && instances.values().stream().anyMatch(instance -> instance.discount() < 1);
    List<String> headings = new ArrayList<>(List.of("instance", "states"));
    for (String kind :
        both ? List.of("", "discounted ") : List.of(discounted ? "discounted " : "")) {
      headings.addAll(
          comparison == null
              ? List.of("optimal " + kind + "return")
              : List.of("optimal " + kind + "return", "agent's " + kind + "return", kind + "gap"));
    }
    Table table = new Table(headings.toArray(String[]::new));
    ObjectNode json = JsonText.object();
    StringBuilder losses = new StringBuilder();
    instances.forEach(
        (name, instance) -> {
          Solution plain = Solution.of(instance);
          Solution chosen = discounted ? plain.discounted() : plain;
          ObjectNode result =
              json.withArrayProperty("results")
                  .addObject()
                  .put("instance", name)
                  .put("optimalReturn", chosen.optimalReturn())
                  .put("states", chosen.states());
          List<Object> row =
              new ArrayList<>(List.of(name, chosen.states(), exact(chosen.optimalReturn())));
          if (comparison != null) {
            Gap gap = comparison.gap(chosen, plain);
            row.addAll(List.of(exact(gap.policyReturn()), exact(gap.gap())));
            result.put("agentReturn", gap.policyReturn()).put("gap", gap.gap());
            gap.worst().stream()
                .map(SolveCommand::toJson)
                .forEach(result.putArray("worstStates")::add);
            gap.worst().stream()
                .limit(LOSSES_SHOWN)
                .forEach(loss -> losses.append(toText(name, loss)));
          }
          if (both) {
            Solution other = plain.discounted();
            result.put("optimalDiscountedReturn", other.optimalReturn());
            row.add(exact(other.optimalReturn()));
            if (comparison != null) {
              Gap gap = comparison.gap(other, plain);
              result
                  .put("agentDiscountedReturn", gap.policyReturn())
                  .put("discountedGap", gap.gap());
              row.addAll(List.of(exact(gap.policyReturn()), exact(gap.gap())));
            }
          }
          table.add(row.toArray());
        });
    console.result(json, table.toString() + losses);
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

  private static String exact(double value) {
    return String.format(Locale.ROOT, "%.6f", value);
  }
}

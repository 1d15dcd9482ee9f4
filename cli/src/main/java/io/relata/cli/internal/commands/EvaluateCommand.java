package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Table;
import io.relata.cli.internal.inputs.Planners;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.options.ChoiceOption;
import io.relata.cli.internal.options.ComputeOptions;
import io.relata.cli.internal.options.PlannerOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.options.SourceOptions;
import io.relata.cli.internal.sources.EpisodeFile;
import io.relata.cli.internal.sources.Source;
import io.relata.data.shared.JsonText;
import io.relata.experiment.Problem;
import io.relata.experiment.shared.ResultJson;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code relata evaluate}. */
@Command(
    name = "evaluate",
    description = "Measure an agent's mean return on some instances. A run needs no DOMAIN.")
public final class EvaluateCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "AGENT",
      description =
          "An agent file, a checkpoint, a run folder, \"noop\", \"random\", \"search\", \"replan\","
              + " \"optimal\" or \"optimal-discounted\"; or a baseline that a --problem names.")
  private String agentName = "";

  @Mixin private final SourceOptions source = new SourceOptions();

  @Option(
      names = "--episodes",
      paramLabel = "N",
      description = "Per instance. Default: ${DEFAULT-VALUE}.")
  private int episodes = 100;

  @Mixin private final SeedOption seed = new SeedOption();

  @Mixin private final ChoiceOption choice = new ChoiceOption();

  @Option(
      names = "--search-ms",
      paramLabel = "MS",
      description =
          "Search for this long at each step, guided by the agent. For \"search\" and"
              + " \"replan\", the default is 100.")
  private @Nullable Double searchMillis;

  @Option(
      names = "--record",
      paramLabel = "FILE",
      description = "Write the episodes to a new file, as JSON lines.")
  private @Nullable Path record;

  @Option(
      names = "--max-steps",
      paramLabel = "N",
      description = "Where an episode without a horizon is cut. Default: ${DEFAULT-VALUE}.")
  private int maxSteps = Evaluation.MAX_STEPS_WITHOUT_HORIZON;

  @Mixin private final PlannerOptions planner = new PlannerOptions();
  @Mixin private final ComputeOptions compute = new ComputeOptions();

  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    EpisodeFile recording = record == null ? null : new EpisodeFile(record);
    ObjectNode json = JsonText.object();
    ArrayNode results = json.putArray("results");
    Table table = new Table("instance", "episodes", "return");
    try (source) {
      Source opened =
          Policies.isName(agentName) || (source.namesClass() && !Files.exists(Path.of(agentName)))
              ? source.open(console)
              : source.open(console, Policies.path(agentName));
      List<String> names = source.select(List.of());
      Problem problem = source.problem();
      Policy policy = policy(opened, problem, names);
      boolean isNoop = agentName.equals("noop");
      if (isNoop && recording == null) {
        policy = opened.noop();
      }
      for (String name : names) {
        Supplier<Environment> environments = () -> problem.newEnvironment(name);
        Returns returns =
            recording != null
                ? recording.record(
                    name, environments.get(), policy, problem.metrics(), episodes, seed.value())
                : Evaluation.measure(
                    policy,
                    environments,
                    episodes,
                    seed.value(),
                    maxSteps,
                    problem.metrics(),
                    played -> true,
                    () -> false);
        if (isNoop && returns.illegal() > 0) {
          throw new BadInputException("the no-op breaks a precondition on the hidden state");
        }
        results.add(ResultJson.of(name, returns));
        table.add(name, returns.episodes(), returns);
        returns.metrics().forEach((metric, own) -> table.add("  " + metric, own.episodes(), own));
      }
    }
    if (recording != null) {
      recording.write();
    }
    console.result(json, table.toString());
    return 0;
  }

  private Policy policy(Source opened, Problem problem, List<String> names) {
    Optional<Policy> baseline = Policies.baseline(agentName, problem);
    if (baseline.isPresent()) {
      if (planner.areGiven() || searchMillis != null) {
        throw new BadInputException("a baseline plays as it is, with no search or planner");
      }
      return baseline.get();
    }
    Optional<Policy> classical =
        planner.areGiven()
            ? Optional.empty()
            : Planners.policy(agentName, Lists.transform(names, problem::classical), searchMillis);
    if (classical.isPresent()) {
      return classical.get();
    }
    SearchBudget budget =
        SearchBudget.milliseconds(Objects.requireNonNullElse(searchMillis, 100.0));
    if (Policies.isName(agentName) && agentName.equals(Policies.REPLAN)) {
      return planner.read(budget, () -> source.model(names.get(0)), console).replanning();
    }
    if (planner.areGiven()) {
      throw new BadInputException(
          "--agent, --objective, --optimiser and --lookahead are for \"replan\"");
    }
    if (Policies.isName(agentName)) {
      if (searchMillis != null && !agentName.equals(Policies.SEARCH)) {
        throw new BadInputException("--search-ms needs a trained agent, \"search\" or \"replan\"");
      }
      return Policies.named(agentName, budget, opened, names);
    }
    Agent agent = Policies.agent(agentName, source.model(names.get(0)));
    agent.computeOn(compute.read()).forEach(console::say);
    return searchMillis != null ? Search.guidedBy(agent, budget) : choice.applyTo(agent);
  }
}

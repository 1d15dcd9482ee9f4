package io.relata.cli.internal.commands;

import static java.util.Objects.requireNonNull;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.Planners;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.options.ChoiceOption;
import io.relata.cli.internal.options.ComputeOptions;
import io.relata.cli.internal.options.InstanceOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.serving.AgentServer;
import io.relata.cli.internal.serving.JsonLines;
import io.relata.cli.internal.sources.LoadedInstance;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code relata act}. */
@Command(
    name = "act",
    description = {
      "Answer each line of JSON on standard input with the agent's action.",
      "In: {\"facts\": {\"running(c1)\": true}, \"step\": 0}",
      "Out: {\"action\": {\"reboot(c2)\": true}, \"value\": 1.2}",
      "DOMAIN and its instance give the objects, the constants, the horizon and what is legal.",
      "With --problem, a line says what is legal; with neither, it also has \"objects\"."
    })
public final class ActCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "AGENT",
      description = "An agent file, a run folder, \"replan\" or \"search\".")
  private String agentName = "";

  @Option(names = "--search-ms", paramLabel = "MS", description = "As for evaluate.")
  private @Nullable Double searchMillis;

  @Mixin private final InstanceOptions source = new InstanceOptions();

  @Mixin private final ChoiceOption choice = new ChoiceOption();

  @Mixin private final SeedOption seed = new SeedOption();

  @Mixin private final ComputeOptions compute = new ComputeOptions();
  @Mixin private final Console console = new Console();

  @Override
  public Integer call() throws IOException {
    try (source) {
      return answerIn(source.openIfGiven(console));
    }
  }

  private int answerIn(@Nullable NamedInstance instance) throws IOException {
    Optional<Policy> planner =
        !(instance instanceof LoadedInstance)
            ? Optional.empty()
            : Planners.policy(agentName, List.of(instance.classical()), searchMillis);
    if (planner.isPresent()) {
      serve(planner.get(), false, requireNonNull(instance).model(), instance);
      return 0;
    }
    SearchBudget budget =
        SearchBudget.milliseconds(Objects.requireNonNullElse(searchMillis, 100.0));
    // A run of such a name came first.
    boolean plans =
        List.of(Policies.SEARCH, Policies.REPLAN).contains(agentName)
            && !Files.exists(Path.of(agentName));
    if (!(instance instanceof LoadedInstance) && (plans || searchMillis != null)) {
      throw new BadInputException("planning needs a model, so give DOMAIN and --instances");
    }
    if (plans) {
      serve(Policies.planner(agentName, budget), false, requireNonNull(instance).model(), instance);
      return 0;
    }
    try (Agent agent = Policies.agent(Policies.path(agentName), instance)) {
      agent.computeOn(compute.read()).forEach(console::say);
      serve(
          searchMillis == null ? choice.applyTo(agent) : Search.guidedBy(agent, budget),
          agent.isRecurrent(),
          agent.model(),
          instance);
    }
    return 0;
  }

  private void serve(
      Policy policy, boolean remembers, BaseModel model, @Nullable NamedInstance instance)
      throws IOException {
    JsonLines.serve(
        new AgentServer(policy, remembers, model, instance, seed.value())::answer, console.out());
  }
}

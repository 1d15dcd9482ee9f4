package io.relata.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.internal.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Policy;
import io.relata.model.internal.Suggestions;
import io.relata.policy.Agent;
import io.relata.policy.Choice;
import io.relata.rl.Returns;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "evaluate",
    description = "Measure an agent's mean undiscounted return on some instances.")
final class EvaluateCommand implements Runnable {
  @Parameters(
      index = "0",
      paramLabel = "AGENT",
      description = "An agent file, a run folder, \"noop\" or \"random\".")
  private String agentName = "";

  @Mixin private final ProblemOptions problemOptions = new ProblemOptions();

  @Option(
      names = "--instances",
      paramLabel = "INSTANCES",
      description = Problem.INSTANCES_HELP + " Default: all.")
  private @Nullable String instances;

  @Option(
      names = "--episodes",
      paramLabel = "N",
      description = "Per instance. Default: ${DEFAULT-VALUE}.")
  private int episodes = 100;

  @Option(names = "--seed", paramLabel = "S", description = "Default: ${DEFAULT-VALUE}.")
  private long seed;

  @Option(
      names = "--choose",
      paramLabel = "greedy|sample",
      description = "Default: whichever did better on the training instances.")
  private @Nullable Choice choice;

  @Mixin private final ComputeOptions compute = new ComputeOptions();

  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    Problem problem = problemOptions.load(console);
    Policy policy = agentName.equals("noop") ? null : policy(problem.domain().model());
    ObjectNode json = JsonText.object();
    ArrayNode results = json.putArray("results");
    Table table = new Table("instance", "episodes", "return");
    for (NamedInstance instance : problem.instances(instances)) {
      Returns returns =
          policy == null
              ? instance.evaluateNoop(episodes, seed)
              : instance.evaluate(policy, episodes, seed);
      results.add(instance.result(returns));
      table.add(instance.name(), returns.episodes(), returns);
    }
    console.result(json, table.toString());
  }

  private Policy policy(BaseModel model) {

    if (agentName.equals("random")) {
      return Policy.random();
    }
    Path path = Path.of(agentName);
    if (!Files.exists(path)) {
      throw new BadInputException(
          "'"
              + agentName
              + "' is no agent file or run folder"
              + Suggestions.didYouMean(agentName, List.of("noop", "random")));
    }
    Agent agent = RunFolder.loadAgent(path, model);
    compute.applyTo(agent, console);
    return choice == null ? agent : agent.choosing(choice);
  }
}

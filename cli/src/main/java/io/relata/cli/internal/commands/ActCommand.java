package io.relata.cli.internal.commands;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.FactLines;
import io.relata.cli.internal.inputs.Planners;
import io.relata.cli.internal.inputs.Policies;
import io.relata.cli.internal.options.ChoiceOption;
import io.relata.cli.internal.options.ComputeOptions;
import io.relata.cli.internal.options.InstanceOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.sources.LoadedInstance;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.planning.Search;
import io.relata.planning.SearchBudget;
import io.relata.policy.Agent;
import io.relata.policy.Decision;
import io.relata.policy.Player;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.support.shared.Lines;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.random.RandomGenerator;
import org.apache.commons.io.input.BOMInputStream;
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
      serve(planner.get(), false, new FactLines(requireNonNull(instance).model(), instance));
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
      serve(
          Policies.planner(agentName, budget),
          false,
          new FactLines(requireNonNull(instance).model(), instance));
      return 0;
    }
    try (Agent agent = Policies.agent(Policies.path(agentName), instance)) {
      agent.computeOn(compute.read()).forEach(console::say);
      serve(
          searchMillis == null ? choice.applyTo(agent) : Search.guidedBy(agent, budget),
          agent.isRecurrent(),
          new FactLines(agent.model(), instance));
    }
    return 0;
  }

  private void serve(Policy policy, boolean remembers, FactLines lines) throws IOException {
    RandomGenerator random = new SplittableRandom(seed.value());
    Policy player = lines.episodeOf(policy);
    Action taken = Action.noop();
    InputStream in = BOMInputStream.builder().setInputStream(System.in).get();
    // It ends with the input, or when nobody reads the answers any more.
    for (long number = 1; !console.out().checkError(); number++) {
      ObjectNode answer = JsonText.object();
      try {
        String text = Lines.next(in);
        if (text == null) {
          return;
        }
        if (text.isBlank()) {
          continue;
        }
        JsonNode line = JsonText.parse(text, "line " + number);
        Observation observation = lines.read(line, taken);
        if (remembers && !line.has("step")) {
          throw new BadInputException(
              "\"step\" is missing; this agent has a memory, which step 0 clears");
        }
        Policy next = FactLines.step(line) == 0 ? lines.episodeOf(policy) : player;
        Decision decision = next instanceof Player own ? own.decide(observation, random) : null;
        taken = decision != null ? decision.action() : next.act(observation, random);
        player = next;
        answer.set("action", FactsJson.write(taken));
        if (decision != null) {
          answer.put("value", decision.value());
        }
      } catch (BadInputException | NotFiniteException e) {
        answer.put("error", e.getMessage());
      }
      console.out().println(answer);
    }
  }
}

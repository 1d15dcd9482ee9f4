package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.Grounding;
import io.relata.model.Step;
import io.relata.model.Value;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlSimulator;
import io.relata.rl.Returns;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata simulate}. */
@Command(name = "simulate", description = "Replay a list of actions, or no-ops, on one thread.")
public final class SimulateCommand implements Runnable {
  private static final int MAX_EPISODES = 10_000_000;
  private static final int MAX_STEPS_WITHOUT_HORIZON = 10_000_000;

  @Mixin private final DomainOptions.One domain = new DomainOptions.One();

  @Option(
      names = "--actions",
      paramLabel = "FILE",
      description =
          "A JSON list with one map per step, such as [{\"reboot(c1)\": true}, {}]. Default: no-ops"
              + " to the horizon.")
  private @Nullable Path actions;

  @Option(names = "--episodes", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
  private int episodes = 1;

  @Mixin private final SeedOption seed = new SeedOption();

  @Option(
      names = "--constraints",
      paramLabel = "enforce|ignore",
      description =
          "Whether preconditions, state-action constraints and invariants count. Default: enforce.")
  private Constraints constraints = Constraints.ENFORCE;

  @Mixin private final Console console = new Console();

  @Override
  public void run() {
    Settings.checkBetween("--episodes", episodes, 1, MAX_EPISODES);
    RddlInstance instance = domain.instance(console);
    List<Action> plan =
        actions == null
            ? null
            : JsonText.read(actions, json -> plan(json, instance.groundedModel()));
    RddlSimulator simulator = instance.newSimulator(constraints);
    Map<Grounding, Value> initial = simulator.state();

    double[] returns = new double[episodes];
    long steps = 0;
    int truncated = 0;
    String firstReason = "";
    long start = System.nanoTime();
    for (int episode = 0; episode < episodes; episode++) {
      simulator.reset(Seeds.split(seed.value(), episode));
      returns[episode] = play(simulator, plan, instance);
      steps += simulator.steps();
      if (simulator.status() == Step.Status.TRUNCATED && truncated++ == 0) {
        firstReason = simulator.truncationReason();
      }
    }
    double stepsPerSecond = steps * 1e9 / Math.max(1, System.nanoTime() - start);

    if (truncated > 0) {
      console.say(
          truncated + " of " + episodes + " episodes were truncated. The first:\n" + firstReason);
    }
    ObjectNode json = JsonText.object();
    Arrays.stream(returns).forEach(json.putArray("returns")::add);
    json.set("initial", FactsJson.write(initial));
    json.set("final", FactsJson.write(simulator.state()));
    json.put("stepsPerSecond", stepsPerSecond);
    console.result(
        json,
        String.format(
            Locale.ROOT,
            "return %s over %d episode(s), %,.0f steps/s%nfinal state:%n%s",
            Returns.of(returns),
            episodes,
            stepsPerSecond,
            simulator.state().entrySet().stream()
                .map(fact -> "  " + fact.getKey() + " = " + fact.getValue())
                .collect(Collectors.joining("\n"))));
  }

  private static double play(
      RddlSimulator simulator, @Nullable List<Action> plan, RddlInstance instance) {
    int length = plan != null ? plan.size() : instance.horizon().orElse(MAX_STEPS_WITHOUT_HORIZON);
    double total = 0;
    for (int step = 0; step < length && !simulator.isOver(); step++) {
      total += simulator.step(plan == null ? Action.noop() : plan.get(step));
    }
    if (plan == null && !simulator.isOver()) {
      throw new BadInputException(
          "the instance has no horizon, and did not terminate in "
              + length
              + " steps; give it --actions");
    }
    return total;
  }

  private static List<Action> plan(JsonNode json, BaseGroundedModel instance) {
    List<Action> plan = new ArrayList<>();
    for (JsonNode step : JsonText.elements(json)) {
      plan.add(
          JsonText.at(
              "step " + (plan.size() + 1),
              () -> Action.indexed(instance.index(FactsJson.readAction(step, instance.model())))));
    }
    return plan;
  }
}

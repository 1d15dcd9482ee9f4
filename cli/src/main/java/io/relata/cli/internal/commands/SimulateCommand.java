package io.relata.cli.internal.commands;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.cli.internal.classical.PddlSimulation;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.inputs.DomainFiles;
import io.relata.cli.internal.inputs.Script;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.data.FactsJson;
import io.relata.data.shared.JsonText;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Step;
import io.relata.rddl.Constraints;
import io.relata.rddl.RddlInstance;
import io.relata.rddl.RddlSimulator;
import io.relata.rl.Returns;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata simulate}. */
@Command(
    name = "simulate",
    description = "Replay a list of actions, a recording or no-ops, on one thread.")
public final class SimulateCommand implements Runnable {
  private static final int MAX_EPISODES = 10_000_000;
  private static final int MAX_STEPS_WITHOUT_HORIZON = 10_000_000;

  @Mixin private final DomainOptions.One domain = new DomainOptions.One();

  @Option(
      names = "--actions",
      paramLabel = "FILE",
      description =
          "A JSON list with one map per step, such as [{\"reboot(c1)\": true}, {}], or a file from"
              + " evaluate --record; for PDDL, also a plan. Default: no-ops to the horizon.")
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

  /** What the episodes came to. */
  private static final class Tally {
    final DoubleStream.Builder returns = DoubleStream.builder();
    final DoubleStream.Builder discountedReturns = DoubleStream.builder();
    final long start = System.nanoTime();
    boolean isDiscounted;
    long steps;
    int truncated;
    String firstReason = "";
    private double total;
    private double discounted;
    private double weight = 1;

    void earn(double reward, double discount) {
      total += reward;
      discounted += weight * reward;
      weight *= discount;
      isDiscounted |= discount < 1;
    }

    void endEpisode(RddlSimulator simulator) {
      returns.add(total);
      discountedReturns.add(discounted);
      total = 0;
      discounted = 0;
      weight = 1;
      steps += simulator.steps();
      if (simulator.status() == Step.Status.TRUNCATED && truncated++ == 0) {
        firstReason = simulator.truncationReason();
      }
    }
  }

  @Override
  public void run() {
    Settings.checkBetween("--episodes", episodes, 1, MAX_EPISODES);
    if (domain.pddl().isPresent()) {
      if (actions == null || constraints != Constraints.ENFORCE) {
        throw new BadInputException(
            "PDDL has no no-op, and its preconditions always count; give a plan with --actions");
      }
      PddlSimulation.print(
          domain.pddl().get().one(domain.list()), actions, episodes, seed.value(), console);
      return;
    }
    if (actions != null && Script.isRecording(actions)) {
      replay(actions);
      return;
    }
    RddlInstance instance = domain.instance(console);
    List<Action> plan =
        actions == null ? null : Script.ofList(actions, instance.groundedModel()).actions();
    RddlSimulator simulator = instance.newSimulator(constraints);
    int length = plan != null ? plan.size() : instance.horizon().orElse(MAX_STEPS_WITHOUT_HORIZON);
    double discount = instance.discount();
    Tally tally = new Tally();
    for (int episode = 0; episode < episodes; episode++) {
      simulator.reset(Seeds.ofEpisode(seed.value(), episode));
      for (int step = 0; step < length && !simulator.isOver(); step++) {
        tally.earn(simulator.step(plan == null ? Action.noop() : plan.get(step)), discount);
      }
      if (plan == null && !simulator.isOver()) {
        throw new BadInputException(
            "the instance has no horizon, and did not terminate in "
                + length
                + " steps; give it --actions");
      }
      tally.endEpisode(simulator);
    }
    print(tally, instance, simulator);
  }

  private void replay(Path file) {
    if (episodes != 1 || seed.given().isPresent() || constraints != Constraints.ENFORCE) {
      throw new BadInputException(
          "a recording has its own episodes and seeds, and its constraints were enforced");
    }
    DomainFiles files = domain.load(console);
    List<Script> scripts = Script.ofRecording(file, files.domain().model());
    Map<String, RddlInstance> loaded = new HashMap<>();
    Tally tally = new Tally();
    for (int number = 1; number <= scripts.size(); number++) {
      Script script = scripts.get(number - 1);
      Script.Recorded recorded = requireNonNull(script.recorded());
      RddlInstance instance =
          loaded.computeIfAbsent(
              Objects.requireNonNullElse(domain.list(), recorded.instance()), files::one);
      List<Double> rewards = new ArrayList<>();
      RddlSimulator end =
          instance.replay(Seeds.ofEpisode(recorded.seed(), 0), script.actions(), rewards::add);
      if (!rewards.equals(recorded.rewards())) {
        throw new BadInputException(
            file
                + ": episode "
                + number
                + " earns other rewards than were recorded; is this the domain and the instance"
                + " that it was played on?");
      }
      rewards.forEach(reward -> tally.earn(reward, instance.discount()));
      tally.endEpisode(end);
      if (number == scripts.size()) {
        print(tally, instance, end);
      }
    }
  }

  private void print(Tally tally, RddlInstance instance, RddlSimulator last) {
    double stepsPerSecond = tally.steps * 1e9 / Math.max(1, System.nanoTime() - tally.start);
    double[] returns = tally.returns.build().toArray();
    double[] discounted = tally.discountedReturns.build().toArray();
    if (tally.truncated > 0) {
      console.say(
          tally.truncated
              + " of "
              + returns.length
              + " episodes were truncated. The first:\n"
              + tally.firstReason);
    }
    ObjectNode json = JsonText.object().putPOJO("returns", returns);
    if (tally.isDiscounted) {
      json.putPOJO("discountedReturns", discounted);
    }
    json.set("initial", FactsJson.write(instance.newSimulator(constraints).state()));
    json.set("final", FactsJson.write(last.state()));
    console.result(
        json.put("stepsPerSecond", stepsPerSecond),
        String.format(
            Locale.ROOT,
            "return %s%s over %d episode(s), %,.0f steps/s%nfinal state:%n%s",
            Returns.of(returns),
            tally.isDiscounted ? " (discounted " + Returns.of(discounted) + ")" : "",
            returns.length,
            stepsPerSecond,
            last.state().entrySet().stream()
                .map(fact -> "  " + fact.getKey() + " = " + fact.getValue())
                .collect(Collectors.joining("\n"))));
  }
}

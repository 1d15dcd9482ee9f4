package io.relata.cli.internal.commands;

import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Interruption;
import io.relata.cli.internal.display.ProgressDisplay;
import io.relata.cli.internal.inputs.Planners;
import io.relata.cli.internal.options.DomainOptions;
import io.relata.cli.internal.options.OutputFile;
import io.relata.cli.internal.options.PlannerOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.sources.LoadedInstance;
import io.relata.data.FactsJson;
import io.relata.experiment.shared.ResultJson;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.pddl.PddlProblem;
import io.relata.planning.Plan;
import io.relata.planning.SearchBudget;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;
import io.relata.support.shared.AtomicFiles;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata plan}. */
@Command(
    name = "plan",
    description = {
      "Optimise one action for each step of an instance, with no training, and write that plan for"
          + " simulate --actions.",
      "For PDDL, search for a plan that reaches the goal.",
      "Example: relata plan kilns --instances 1 --out plan.json"
    })
public final class PlanCommand implements Callable<Integer> {
  private static final int EPISODES = 200;
  // For testing the plan.
  private static final double SPARE_SECONDS = 2;
  private static final double LEAST_SECONDS = 0.5;

  @Mixin private final DomainOptions.One domain = new DomainOptions.One();

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "To search for, on one thread. Default: ${DEFAULT-VALUE}.")
  private double seconds = 10;

  @Mixin private final PlannerOptions planner = new PlannerOptions();

  @Option(
      names = "--methods",
      paramLabel = "NAME",
      split = ",",
      description =
          "For PDDL: which of rules, ranking, network and search to try, in order. Default: the"
              + " agent's, or search.")
  private List<String> methods = new ArrayList<>();

  @Mixin private final SeedOption seed = new SeedOption();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "FILE",
      description =
          "For the plan: a JSON list with one map per step or, for PDDL, the competitions' form.")
  private Path out = Path.of("");

  @Mixin private final OutputFile guard = new OutputFile();
  @Mixin private final Console console = new Console();

  private int illegal;

  @Override
  public Integer call() throws IOException {
    Settings.checkBetween("--seconds", seconds, 0.001, 3600);
    long start = System.nanoTime();
    LoadedInstance instance = domain.instance(console);
    if (instance.classical().isPresent()) {
      guard.check(out, List.of("plan"), file -> false);
      PddlProblem problem = instance.classical().get();
      ClassicalPlanning.print(
          Planners.of(planner.onlyAgent(), problem.domain(), methods),
          problem,
          start,
          seconds,
          out,
          console);
      return 0;
    }
    if (!methods.isEmpty()) {
      throw new BadInputException("--methods is for PDDL");
    }
    guard.check(out, List.of("json"), file -> false);

    try (Interruption interruption = new Interruption()) {
      Plan plan;
      try (ProgressDisplay progress = new ProgressDisplay("planning", console.messages())) {
        plan =
            planner
                .read(
                    SearchBudget.milliseconds(1000 * seconds).until(interruption::shouldStop),
                    instance::model,
                    console)
                .plan(instance.newEnvironment(), seed.value(), progress::show);
      }
      AtomicFiles.write(
          out,
          plan.actions().stream()
              .map(action -> FactsJson.write(action).toString())
              .collect(Collectors.joining(",\n  ", "[\n  ", "\n]\n")));
      if (interruption.shouldStop()) {
        console.say("Interrupted; the best plan so far is in " + out);
        return ExitCodes.INTERRUPTED;
      }
      double left = 2 * seconds + SPARE_SECONDS - (System.nanoTime() - start) / 1e9;
      Returns measured =
          measure(
              plan, instance, Deadline.in(Math.max(LEAST_SECONDS, left), interruption::shouldStop));
      console.result(
          ResultJson.of("", measured).without("instance"),
          "return "
              + measured
              + " over "
              + measured.episodes()
              + " new episodes; the plan is in "
              + out);
      return 0;
    }
  }

  /** On the episodes that simulate plays with this seed, which the search never saw. */
  private Returns measure(Plan plan, LoadedInstance instance, Deadline deadline) {
    Policy watched =
        new Policy() {
          @Override
          public Action act(Observation observation, RandomGenerator random) {
            return plan.act(observation, random);
          }

          @Override
          public Policy forEpisode() {
            Policy player = plan.forEpisode();
            Iterator<Action> wanted = plan.actions().iterator();
            return (observation, random) -> {
              if (wanted.hasNext() && !observation.allows(wanted.next())) {
                illegal++;
              }
              return player.act(observation, random);
            };
          }
        };
    // One episode is always played to its end.
    AtomicInteger whole = new AtomicInteger();
    Returns measured =
        Evaluation.measure(
            watched,
            instance::newEnvironment,
            EPISODES,
            seed.value(),
            Math.max(1, plan.actions().size()),
            played -> whole.addAndGet(played) > 0,
            () -> whole.get() > 0 && deadline.isOver());
    if (illegal > 0) {
      console.say(
          "warning: chance decides what is legal here. In "
              + measured.episodes()
              + " episodes, "
              + illegal
              + " of the plan's actions were not, and the nearest legal one was played. simulate"
              + " stops at such a step; 'evaluate replan' reacts to the state.");
    }
    return measured;
  }
}

package io.relata.cli.internal.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Lists;
import io.relata.cli.internal.display.Console;
import io.relata.cli.internal.display.Interruption;
import io.relata.cli.internal.display.ProgressDisplay;
import io.relata.cli.internal.inputs.Planners;
import io.relata.cli.internal.options.InstanceOptions;
import io.relata.cli.internal.options.OutputFile;
import io.relata.cli.internal.options.PlannerOptions;
import io.relata.cli.internal.options.SeedOption;
import io.relata.cli.internal.sources.NamedInstance;
import io.relata.data.FactsJson;
import io.relata.experiment.shared.ResultJson;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.pddl.PddlProblem;
import io.relata.planning.Plan;
import io.relata.planning.Planner;
import io.relata.planning.ScoredPlan;
import io.relata.planning.SearchBudget;
import io.relata.rl.Evaluation;
import io.relata.rl.Returns;
import io.relata.support.shared.AtomicFiles;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code relata plan}. */
@Command(
    name = "plan",
    description = {
      "Optimise one action for each step of an instance, with no training, and write that plan for"
          + " simulate --actions.",
      "With --agent, where steps have no chance, give the best of the episodes that it draws.",
      "For PDDL, search for a plan that reaches the goal.",
      "Example: relata plan kilns --instances 1 --out plan.json"
    })
public final class PlanCommand implements Callable<Integer> {
  private static final int EPISODES = 200;
  // Enough to show that a plan always earns the same.
  private static final int FEW_EPISODES = 4;
  // For testing the plan.
  private static final double SPARE_SECONDS = 2;
  private static final double LEAST_SECONDS = 0.5;

  @Mixin private final InstanceOptions source = new InstanceOptions();

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "To search for. Default: ${DEFAULT-VALUE}.")
  private double seconds = 10;

  @Mixin private final PlannerOptions planner = new PlannerOptions();

  @Option(
      names = "--best",
      paramLabel = "K",
      description = "Also write the next best plans that are drawn, to FILE's name with -2, -3...")
  private int best = 1;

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
    try (source) {
      return plan(source.open(console), start);
    }
  }

  private int plan(NamedInstance instance, long start) throws IOException {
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
    Settings.checkBetween("--best", best, 1, 1000);
    IntStream.range(0, best)
        .forEach(rank -> guard.check(file(rank), List.of("json"), file -> false));
    try (Interruption interruption = new Interruption()) {
      return optimise(instance, start, interruption);
    }
  }

  private Path file(int rank) {
    return rank == 0
        ? out
        : out.resolveSibling(
            String.valueOf(out.getFileName())
                .replaceFirst("(\\.[^.]*)?$", "-" + (rank + 1) + "$1"));
  }

  private int optimise(NamedInstance instance, long start, Interruption interruption)
      throws IOException {
    Planner chosen =
        planner.read(
            SearchBudget.milliseconds(1000 * seconds).until(interruption::shouldStop),
            instance::model,
            console);
    Environment environment = instance.newEnvironment();
    // The episode that evaluate plays first.
    long episode = Seeds.ofEpisode(seed.value(), 0);
    boolean draws = chosen.draws(environment, episode);
    if (best > 1 && !draws) {
      throw new BadInputException(
          "--best is for plans that are drawn: by an --agent, where steps have no chance");
    }
    boolean isOfOneEpisode = draws && startVaries(environment, episode);
    List<Plan> plans;
    try (ProgressDisplay progress = new ProgressDisplay("planning", console.messages())) {
      plans =
          draws
              ? Lists.transform(
                  chosen.best(best, instance::newEnvironment, episode, progress::show),
                  ScoredPlan::plan)
              : List.of(chosen.plan(environment, seed.value(), progress::show));
    }
    environment.close();
    for (int rank = 0; rank < plans.size(); rank++) {
      AtomicFiles.write(
          file(rank),
          plans.get(rank).actions().stream()
              .map(action -> FactsJson.write(action).toString())
              .collect(Collectors.joining(",\n  ", "[\n  ", "\n]\n")));
    }
    if (interruption.shouldStop()) {
      console.say("Interrupted; the best plan so far is in " + out);
      return ExitCodes.INTERRUPTED;
    }
    double left = 2 * seconds + SPARE_SECONDS - (System.nanoTime() - start) / 1e9;
    Deadline deadline = Deadline.in(Math.max(LEAST_SECONDS, left), interruption::shouldStop);
    List<Returns> measured = new ArrayList<>();
    for (Plan plan : plans) {
      Returns first =
          measure(plan, instance, isOfOneEpisode ? 1 : draws ? FEW_EPISODES : EPISODES, deadline);
      measured.add(
          draws && first.standardError() > 0 ? measure(plan, instance, EPISODES, deadline) : first);
    }
    print(measured, isOfOneEpisode);
    return 0;
  }

  private static boolean startVaries(Environment environment, long seed) {
    return LongStream.range(seed, seed + FEW_EPISODES)
            .mapToObj(environment::reset)
            .map(first -> List.of(first.facts(), State.indexed(first.instance().constants())))
            .distinct()
            .count()
        > 1;
  }

  private void print(List<Returns> measured, boolean isOfOneEpisode) {
    ObjectNode json = ResultJson.of(measured.get(0));
    StringJoiner text = new StringJoiner("\n");
    for (int rank = 0; rank < measured.size(); rank++) {
      Returns own = measured.get(rank);
      text.add(
          "return "
              + own
              + (isOfOneEpisode
                  ? " in the episode of this seed"
                  : " over " + own.episodes() + " new episodes")
              + "; the plan is in "
              + file(rank));
      own.metrics().forEach((name, value) -> text.add("  " + name + " " + value));
      if (rank > 0) {
        json.withArrayProperty("next").add(ResultJson.of(own).put("file", file(rank).toString()));
      }
    }
    console.result(json, text.toString());
  }

  /** On the episodes that simulate and evaluate play with this seed. */
  private Returns measure(Plan plan, NamedInstance instance, int episodes, Deadline deadline) {
    illegal = 0;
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
            episodes,
            seed.value(),
            Math.max(1, plan.actions().size()),
            instance.metrics(),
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

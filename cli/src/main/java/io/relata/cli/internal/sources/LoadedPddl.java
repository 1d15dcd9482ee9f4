package io.relata.cli.internal.sources;

import io.relata.classical.Optimum;
import io.relata.cli.internal.display.Results;
import io.relata.cli.internal.display.Table;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.model.Value;
import io.relata.pddl.PddlPlan;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.MutableState;
import io.relata.pddl.shared.Task;
import io.relata.rddl.Constraints;
import io.relata.support.shared.TextFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a PDDL problem offers the commands. */
record LoadedPddl(PddlProblem problem) implements LoadedInstance {
  private static final int SHOWN = 3;
  private static final long MOST_COUNTED = 100_000_000;

  @Override
  public BaseModel model() {
    return problem.domain().model();
  }

  @Override
  public Environment newEnvironment() {
    return problem.newEnvironment();
  }

  @Override
  public Map<Grounding, Value> constants() {
    return State.indexed(problem.groundedModel().constants());
  }

  @Override
  public Optional<PddlProblem> classical() {
    return Optional.of(problem);
  }

  @Override
  public Observation observe(State facts, int step, Environment environment) {
    Observation observation = problem.observe(facts, environment);
    if (observation.isFinal()) {
      throw new BadInputException(
          "the episode is over in this state: it is a goal, or nothing is legal");
    }
    return observation;
  }

  @Override
  public void describe(Results.Row row) {
    Task task = problem.task();
    MutableState world = new MutableState(task);
    long[] legal = {0};
    boolean isCut = world.findLegal(false, (schema, binding) -> ++legal[0] == MOST_COUNTED);
    List<String> first = world.legal(false, SHOWN).stream().map(task::text).toList();
    int facts =
        IntStream.range(0, task.domain().symbols().size())
            .map(p -> world.facts().atomsOf(p).size())
            .sum();
    row.put("objects", "objects", task.objects().size())
        .put("facts", "true at first", facts)
        .put("goals", "goals", task.goals().size() + task.otherGoals().size())
        .put("legalActions", "legal at first", legal[0], (isCut ? "at least " : "") + legal[0])
        .put("someLegalActions", "such as", first, first.stream().findFirst().orElse(""));
  }

  @Override
  public void solve(Results.Row row) {
    Optimum optimum = Optimum.of(problem);
    row.put("states", "states", optimum.states())
        .putExact("optimalReturn", "optimal return", optimum.optimalReturn());
    optimum.plan().ifPresent(plan -> row.json().put("optimalCost", Table.number(plan.cost())));
    optimum
        .cutAtSteps()
        .ifPresent(steps -> row.put("cutAtSteps", "cut at, since its rewards never end", steps));
  }

  /** The file is a plan, or a JSON list. */
  @Override
  public LongFunction<Played> player(@Nullable Path actions, Constraints constraints) {
    if (actions == null || constraints != Constraints.ENFORCE) {
      throw new BadInputException(
          "PDDL has no no-op, and its preconditions always count; give a plan with --actions");
    }
    String text = TextFiles.readSource(actions);
    if (!text.stripLeading().startsWith("[")) {
      return seed -> played(problem.replay(TextFiles.name(actions), text, seed), seed);
    }
    List<Action> listed = Script.ofList(actions, problem.groundedModel());
    return seed -> played(problem.replay(listed, seed), seed);
  }

  @Override
  public Optional<Played> replay(Script.Recorded episode) {
    return Optional.of(played(problem.replay(episode.actions(), episode.seed()), episode.seed()));
  }

  private Played played(PddlPlan plan, long seed) {
    return new Played(
        plan.totalReward(),
        OptionalDouble.empty(),
        plan.length(),
        Optional.of(plan.reachesGoal()),
        Optional.empty(),
        () -> problem.replay(List.of(), seed).finalState(),
        plan::finalState);
  }
}

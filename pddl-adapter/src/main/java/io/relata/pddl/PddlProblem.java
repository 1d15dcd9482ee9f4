package io.relata.pddl;

import com.google.common.base.Suppliers;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.pddl.internal.ProblemReader;
import io.relata.pddl.internal.Source;
import io.relata.pddl.shared.Episodes;
import io.relata.pddl.shared.Task;
import io.relata.pddl.shared.Translation;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** One problem of a {@link PddlDomain}. Many threads may use it at once. */
public final class PddlProblem {
  private final PddlDomain domain;
  private final Source source;
  private final Task task;
  private final Supplier<Translation> translation;
  private final Supplier<Simulator> simulator;

  PddlProblem(PddlDomain domain, Source source) {
    this.domain = domain;
    this.source = source;
    task = ProblemReader.read(source, domain.lifted());
    translation = Suppliers.memoize(() -> new Translation(task, domain.vocabulary()));
    simulator = Suppliers.memoize(() -> new Simulator(task, translation.get()));
  }

  public PddlDomain domain() {
    return domain;
  }

  public String name() {
    return task.name();
  }

  /** What was read although it is likely a mistake, each with its place. */
  public List<String> warnings() {
    return List.copyOf(task.warnings());
  }

  /** What it was read from. */
  public String text() {
    return source.text();
  }

  /** Whether neither an action nor the start leaves anything to chance. */
  public boolean isDeterministic() {
    return task.isDeterministic();
  }

  /** The objects, the static facts and the goal. */
  public BaseGroundedModel groundedModel() {
    return translation().instance();
  }

  /**
   * Exactly one legal action is taken at each step, and earns what the metric counts. An episode
   * ends at the goal or where nothing is legal, and is truncated after {@link #mostSteps}, which
   * costs as much as a dead end.
   */
  public CopyableEnvironment newEnvironment() {
    return new PddlEnvironment(simulator.get());
  }

  /** Ten for each object and goal literal, and at least 200. */
  public int mostSteps() {
    return new Episodes(task).mostSteps();
  }

  /**
   * Lets the episode in progress last up to so many steps, for a player that knows a long way to
   * the goal. It does nothing to an environment that is wrapped, or not of PDDL.
   */
  public static void allowSteps(Environment environment, int steps) {
    if (environment instanceof PddlEnvironment own) {
      own.allow(steps);
    }
  }

  /** Puts one of its environments into a state, and returns the observation of that. */
  public Observation observe(State facts, Environment environment) {
    if (!(environment instanceof PddlEnvironment own) || own.simulator() != simulator.get()) {
      throw new IllegalArgumentException("the environment is not one of this problem");
    }
    return own.moveTo(facts);
  }

  /**
   * Reads a plan in the competitions' form, and plays it.
   *
   * @param seed decides what is left to chance
   * @throws BadInputException naming the first step that is not legal
   */
  public PddlPlan replay(Path file, long seed) {
    return PlanReplay.of(this, Source.of(file), seed);
  }

  /** The same from text. Messages call it by the name. */
  public PddlPlan replay(String name, String text, long seed) {
    return PlanReplay.of(this, new Source(name, text), seed);
  }

  /** The same for actions as its environment takes them. A message's line is the step. */
  public PddlPlan replay(List<Action> actions, long seed) {
    return replay(
        "the actions",
        actions.stream()
            .map(action -> translation().operator(action).map(task::text).orElse("()"))
            .collect(Collectors.joining("\n")),
        seed);
  }

  /**
   * For Relata's own planners.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag")
  public Task task() {
    return task;
  }

  /**
   * For Relata's own planners.
   *
   * @hidden
   */
  @SuppressWarnings("InvalidBlockTag")
  public Translation translation() {
    return translation.get();
  }
}

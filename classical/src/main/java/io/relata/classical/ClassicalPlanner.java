package io.relata.classical;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.classical.internal.LearnedKnowledge;
import io.relata.classical.internal.NetworkGuide;
import io.relata.classical.internal.PlanPolicy;
import io.relata.classical.internal.ranking.Ranking;
import io.relata.classical.internal.rules.RuleRun;
import io.relata.classical.internal.rules.RuleSet;
import io.relata.classical.internal.search.GreedySearch;
import io.relata.classical.internal.search.PlanPostOptimiser;
import io.relata.classical.internal.search.Solver;
import io.relata.classical.internal.search.StallDetector;
import io.relata.data.shared.JsonText;
import io.relata.model.BadInputException;
import io.relata.model.Policy;
import io.relata.pddl.PddlDomain;
import io.relata.pddl.PddlPlan;
import io.relata.pddl.PddlProblem;
import io.relata.pddl.shared.GroundAction;
import io.relata.pddl.shared.MutableState;
import io.relata.policy.Agent;
import io.relata.policy.shared.AgentArchive;
import io.relata.support.shared.Deadline;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds plans for deterministic problems, by trying its {@linkplain Method methods} in turn. Every
 * plan is shortened, and replayed before it is returned. Immutable.
 */
public final class ClassicalPlanner {

  // Of the whole time: what a method has before it must show progress, and what search has, which
  // first grounds its rules.
  private static final double GRACE = 0.12;
  private static final double SEARCH_GRACE = 0.3;
  // Of the whole time: for other methods and for shortcuts, once there is a plan.
  private static final double POLISH_SHARE = 0.02;

  private final PddlDomain domain;
  private final @Nullable RuleSet rules;
  private final @Nullable Ranking ranking;
  private final @Nullable Supplier<Agent> network;
  private final List<Method> order;

  ClassicalPlanner(
      PddlDomain domain,
      @Nullable RuleSet rules,
      @Nullable Ranking ranking,
      @Nullable Supplier<Agent> network,
      List<Method> order) {
    this.domain = domain;
    this.rules = rules;
    this.ranking = ranking;
    this.network = network;
    this.order = List.copyOf(order);
    for (Method method : order) {
      if (!methods().contains(method)) {
        throw new BadInputException(
            "this planner has no " + JsonText.name(method) + " to plan with");
      }
    }
  }

  /** One that has learned nothing, and only searches. */
  public static ClassicalPlanner of(PddlDomain domain) {
    return new ClassicalPlanner(domain, null, null, null, List.of(Method.SEARCH));
  }

  /**
   * Opens an agent file. If it holds only a network, that goes first, and then search.
   *
   * @throws BadInputException if it is missing, damaged, or of another domain
   */
  public static ClassicalPlanner load(Path file, PddlDomain domain) {
    AgentArchive archive = AgentArchive.read(file);
    return JsonText.at(
        file.toString(),
        () -> {
          Optional<String> difference = archive.model().differenceFrom(domain.model());
          if (difference.isPresent()) {
            throw new BadInputException(
                "it was trained on another domain; in this one, " + difference.get());
          }
          LearnedKnowledge known =
              archive
                  .planner()
                  .map(json -> LearnedKnowledge.of(json, domain.lifted()))
                  .orElse(new LearnedKnowledge(null, null, List.of("network", "search")));
          // Starting a network takes longer than many a plan, so it waits until it is needed.
          return new ClassicalPlanner(
              domain,
              known.rules(),
              known.ranking(),
              Suppliers.memoize(() -> Agent.load(file)),
              known.order().stream().map(name -> JsonText.constant(Method.class, name)).toList());
        });
  }

  /** Adds the rules, the ranking and the order to an agent file, atomically. */
  public void addTo(Path agentFile) throws IOException {
    AgentArchive.read(agentFile).write(agentFile, knowledge().toJson());
  }

  LearnedKnowledge knowledge() {
    return new LearnedKnowledge(rules, ranking, Lists.transform(order, JsonText::name));
  }

  /** With these rules, which go first. */
  public ClassicalPlanner withRules(RulePolicy policy) {
    return new ClassicalPlanner(domain, policy.rules(), ranking, network, first(Method.RULES));
  }

  /** With this network, which goes first. */
  public ClassicalPlanner withNetwork(Agent agent) {
    return new ClassicalPlanner(domain, rules, ranking, () -> agent, first(Method.NETWORK));
  }

  private List<Method> first(Method method) {
    return Stream.concat(Stream.of(method), order.stream()).distinct().toList();
  }

  /** With only these of its methods. */
  public ClassicalPlanner withOrder(List<Method> methods) {
    return new ClassicalPlanner(domain, rules, ranking, network, methods);
  }

  public List<Method> order() {
    return order;
  }

  public Optional<RulePolicy> rules() {
    return Optional.ofNullable(rules).map(own -> new RulePolicy(domain, own));
  }

  /** All that it could use. */
  List<Method> methods() {
    return Arrays.stream(Method.values())
        .filter(method -> method != Method.RULES || rules != null)
        .filter(method -> method != Method.RANKING || ranking != null)
        .filter(method -> method != Method.NETWORK || network != null)
        .toList();
  }

  Solver solver(Method method, PddlProblem problem, Consumer<String> whyNone) {
    return switch (method) {
      case RULES ->
          (world, deadline) -> new RuleRun(world, Objects.requireNonNull(rules)).solve(deadline);
      case RANKING -> Objects.requireNonNull(ranking);
      case NETWORK ->
          (world, deadline) ->
              NetworkGuide.solve(
                  Objects.requireNonNull(network).get(), problem.translation(), world, deadline);
      case SEARCH -> (world, deadline) -> GreedySearch.solve(world, deadline, whyNone);
    };
  }

  /**
   * Absent if none was found in time, on one thread.
   *
   * @throws BadInputException if the problem leaves something to chance
   */
  public Optional<Planned> plan(PddlProblem problem, Duration time) {
    return plan(problem, time, proof -> {});
  }

  /** The same. Where it has proved that there is no plan, {@code whyNone} is told why. */
  public Optional<Planned> plan(PddlProblem problem, Duration time, Consumer<String> whyNone) {
    return plan(problem, new MutableState(problem.task()), time, whyNone)
        .map(found -> new Planned(replayed(problem, found.steps()), found.method()));
  }

  private record Found(List<GroundAction> steps, Method method) {}

  /** From the world's state, where it also ends. */
  private Optional<Found> plan(
      PddlProblem problem, MutableState world, Duration time, Consumer<String> whyNone) {
    if (!problem.isDeterministic()) {
      throw new BadInputException(
          problem.name()
              + " leaves something to chance, so no plan fits it; train an agent, or solve it");
    }
    double seconds = time.toNanos() / 1e9;
    Deadline deadline = Deadline.in(seconds);
    List<String> proofs = new ArrayList<>();
    Method unfinished = null;
    for (Method method : order) {
      StallDetector stall =
          new StallDetector(
              world, deadline, seconds * (method == Method.SEARCH ? SEARCH_GRACE : GRACE));
      boolean isLastHope = unfinished == null && method == Iterables.getLast(order);
      Optional<Found> found =
          attempt(
              solver(method, problem, proofs::add),
              method,
              world,
              isLastHope ? deadline : stall.deadline(),
              deadline);
      if (!proofs.isEmpty()) {
        whyNone.accept(proofs.get(0));
        return Optional.empty();
      }
      if (found.isPresent()) {
        Found first = found.get();
        Deadline polishing = deadline.share(0.5).within(POLISH_SHARE * seconds);
        return Optional.of(
            new Found(
                shortened(
                    world,
                    first.steps(),
                    deadline,
                    () -> polished(first, problem, world, polishing)),
                method));
      }
      unfinished = unfinished == null && stall.isSpent() ? method : unfinished;
    }
    return unfinished == null
        ? Optional.empty()
        : attempt(solver(unfinished, problem, whyNone), unfinished, world, deadline, deadline);
  }

  private Optional<Found> attempt(
      Solver solver, Method method, MutableState world, Deadline own, Deadline last) {
    int[] start = world.state();
    Optional<List<GroundAction>> steps =
        own.isOver() ? Optional.empty() : world.before(own, () -> solver.solve(world, own));
    world.moveTo(start);
    return steps.map(
        found ->
            new Found(
                shortened(
                    world,
                    found,
                    last,
                    () ->
                        PlanPostOptimiser.withoutIdleSteps(
                            world,
                            found,
                            last.share(world.task().domain().isNumeric() ? POLISH_SHARE : 0.5))),
                method));
  }

  /** The plan as it is, if shortening it passes the deadline. */
  private static List<GroundAction> shortened(
      MutableState world,
      List<GroundAction> plan,
      Deadline deadline,
      Supplier<List<GroundAction>> shorter) {
    int[] start = world.state();
    List<GroundAction> best = world.before(deadline, () -> Optional.of(shorter.get())).orElse(plan);
    world.moveTo(start);
    return best;
  }

  private List<GroundAction> polished(
      Found first, PddlProblem problem, MutableState world, Deadline deadline) {
    List<GroundAction> best = first.steps();
    for (Method method : order.subList(order.indexOf(first.method()) + 1, order.size())) {
      // Starting a network takes all the time that there is.
      if (method != Method.NETWORK) {
        List<GroundAction> other =
            attempt(
                    solver(method, problem, proof -> {}),
                    method,
                    world,
                    deadline.share(0.5),
                    deadline)
                .map(Found::steps)
                .orElse(best);
        best =
            PlanPostOptimiser.cost(world, other) < PlanPostOptimiser.cost(world, best)
                ? other
                : best;
      }
    }
    return PlanPostOptimiser.withShortcuts(world, best, deadline);
  }

  /** By way of its text, and in a world of its own. */
  static PddlPlan replayed(PddlProblem problem, List<GroundAction> steps) {
    PddlPlan plan =
        problem.replay(
            "the planner's own plan",
            steps.stream().map(problem.task()::text).collect(Collectors.joining("\n")),
            0);
    if (!plan.reachesGoal()) {
      throw new IllegalStateException("a plan for " + problem.name() + " misses the goal");
    }
    return plan;
  }

  /**
   * A policy for the environments of some problems. It plans for this long wherever it has no plan,
   * and once that has failed in a problem, acts at random there.
   */
  public Policy policy(Collection<PddlProblem> problems, Duration time) {
    return new PlanPolicy(
        problems,
        (problem, world) ->
            plan(problem, world, time, proof -> {})
                .map(found -> PlanPolicy.advice(world, found.steps()))
                .orElse(PlanPolicy.Advice.NONE));
  }
}

package io.relata.planning;

import io.relata.constraints.shared.ActionSpace;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.planning.internal.Allowance;
import io.relata.planning.internal.BestOfSamples;
import io.relata.planning.internal.FeasibilityRepair;
import io.relata.planning.internal.Replanner;
import io.relata.planning.internal.RollingPlan;
import io.relata.planning.internal.Terms;
import io.relata.planning.internal.plan.PlanSearch;
import io.relata.planning.shared.Chance;
import io.relata.policy.Agent;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import io.relata.support.shared.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Optimises sequences of actions on copies of an environment, and through its derivative if it is a
 * {@link io.relata.model.DifferentiableEnvironment}. It needs no training and no tuning. Immutable.
 */
public final class Planner {
  private static final int LOOKAHEAD = 250;
  private static final int LONGEST = 100_000;
  // Where a drawn episode without a horizon is cut.
  private static final int ENDLESS = 20_000;
  private static final int MOST_PLANS = 1000;
  private static final double BETWEEN_REPORTS = 0.01;
  // Of a budget in time.
  private static final double REPAIR_ENDS = 1.4;
  private static final Duration WARMING = Duration.ofSeconds(1);

  private final SearchBudget budget;
  private final Objective objective;
  private final Optimiser optimiser;
  private final OptionalInt lookahead;
  private final @Nullable Agent agent;
  private final Consumer<String> notes;
  private final Set<String> said = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean isWarm = new AtomicBoolean();

  /**
   * How a search stands. Its returns are discounted, and are means over the scenarios that the plan
   * is being fitted to, so they lean high.
   *
   * @param spent the share of the budget
   * @param relaxedReturn with the reward's jumps softened, if there is a derivative
   */
  public record Progress(double spent, double exactReturn, OptionalDouble relaxedReturn) {}

  private Planner(
      SearchBudget budget,
      Objective objective,
      Optimiser optimiser,
      OptionalInt lookahead,
      @Nullable Agent agent,
      Consumer<String> notes) {
    this.budget = budget;
    this.objective = objective;
    this.optimiser = optimiser;
    this.lookahead = lookahead;
    this.agent = agent;
    this.notes = notes;
  }

  /**
   * With this budget for a plan, or for each step of replanning. A simulation is one plan played
   * once.
   */
  public static Planner of(SearchBudget budget) {
    return new Planner(
        budget,
        Objective.mean(),
        Optimiser.AUTO,
        OptionalInt.empty(),
        null,
        note -> System.getLogger("io.relata").log(System.Logger.Level.WARNING, note));
  }

  public Planner withObjective(Objective newObjective) {
    return new Planner(budget, newObjective, optimiser, lookahead, agent, notes);
  }

  public Planner withOptimiser(Optimiser newOptimiser) {
    return new Planner(budget, objective, newOptimiser, lookahead, agent, notes);
  }

  /**
   * The most steps of a plan. At first that is 250, but a straight-line plan goes to the horizon if
   * there is one.
   */
  public Planner withLookahead(int steps) {
    Settings.checkBetween("the lookahead", steps, 1, LONGEST);
    return new Planner(budget, objective, optimiser, OptionalInt.of(steps), agent, notes);
  }

  /** The agent makes a first guess, and its critic values the state at the end of the lookahead. */
  public Planner withAgent(Agent guide) {
    return new Planner(budget, objective, optimiser, lookahead, guide, notes);
  }

  /** Where to say, once each, what has no derivative. At first, that is logged. */
  public Planner withNotes(Consumer<String> receiver) {
    return new Planner(budget, objective, optimiser, lookahead, agent, receiver);
  }

  /**
   * The best different plans that the {@linkplain #withAgent agent} draws for the episode of this
   * seed, on all of its threads: at most {@code count}, the best first. That one is never worse
   * than the greedy agent's. They make the most of that episode's chance, if its steps have any.
   *
   * @param environments makes a new one per call; they need not be copyable
   */
  public List<ScoredPlan> best(int count, Supplier<? extends Environment> environments, long seed) {
    return best(count, environments, seed, progress -> {});
  }

  /** The same, with news after each batch. */
  public List<ScoredPlan> best(
      int count,
      Supplier<? extends Environment> environments,
      long seed,
      Consumer<Progress> watcher) {
    Environment first = environments.get();
    try {
      return drawn(count, first, environments, seed, watcher);
    } finally {
      first.close();
    }
  }

  private List<ScoredPlan> drawn(
      int count,
      Environment first,
      @Nullable Supplier<? extends Environment> more,
      long seed,
      Consumer<Progress> watcher) {
    Settings.checkBetween("the number of plans", count, 1, MOST_PLANS);
    Allowance allowance = budget.begin();
    // An agent that has learned nothing draws about evenly.
    Agent drawing =
        agent != null
            ? agent
            : Agent.create(
                first.reset(seed).instance().model(),
                NetworkConfig.defaults().withLayers(1).withWidth(1));
    try (BestOfSamples samples =
        new BestOfSamples(drawing, first, more, seed, lookahead.orElse(ENDLESS))) {
      return samples
          .search(
              count,
              allowance,
              (spent, earned) ->
                  watcher.accept(new Progress(spent, earned, OptionalDouble.empty())))
          .entrySet()
          .stream()
          .map(found -> new ScoredPlan(new Plan(found.getKey()), seed, found.getValue()))
          .toList();
    }
  }

  /**
   * Whether {@link #plan} gives the {@linkplain #best best} of whole episodes that are drawn. It
   * does where the environment cannot be copied. It also does for choices whose steps have no
   * chance, if there is an agent, or else neither a horizon nor a no-op. An objective, an optimiser
   * or a lookahead rules it out.
   */
  public boolean draws(Environment environment, long seed) {
    Observation first = environment.reset(seed);
    if (!objective.equals(Objective.mean())
        || optimiser != Optimiser.AUTO
        || lookahead.isPresent()) {
      return false;
    }
    // Without a horizon, a plan that stops short of a cost at the end would look best.
    boolean mustBeWhole = first.stepsLeft().isEmpty() && !first.allows(Action.noop());
    return environment instanceof CopyableEnvironment copyable
        ? (agent != null || mustBeWhole) && !isNumeric(first) && !Chance.isInSteps(copyable, seed)
        : !first.instance().model().isPartiallyObserved();
  }

  /** A plan from the start that a reset with this seed gives. */
  public Plan plan(Environment environment, long seed) {
    return plan(environment, seed, progress -> {});
  }

  /** The same, with news after each hundredth of the budget. */
  public Plan plan(Environment environment, long seed, Consumer<Progress> watcher) {
    if (draws(environment, seed)) {
      Supplier<Environment> copies =
          environment instanceof CopyableEnvironment original ? () -> original.copy(seed) : null;
      return drawn(1, environment, copies, seed, watcher).get(0).plan();
    }
    CopyableEnvironment copyable = Copies.require(environment, "a planner");
    Observation first = environment.reset(seed);
    if (first.isFinal()) {
      return new Plan(List.of());
    }
    Allowance allowance = budget.begin();
    PlanSearch search =
        new PlanSearch(
            copyable,
            terms(Math.min(LONGEST, first.stepsLeft().orElse(LOOKAHEAD))),
            optimiser.methods,
            true,
            Seeds.split(seed, 0));
    double[] due = {0};
    search.improve(
        first,
        allowance,
        spent -> {
          if (spent >= due[0]) {
            due[0] = Math.min(1, spent + BETWEEN_REPORTS);
            watcher.accept(
                new Progress(Math.min(1, spent), search.exactReturn(), search.relaxedReturn()));
          }
        });
    return new Plan(
        FeasibilityRepair.of(
            search.actions(),
            copyable,
            first,
            new SplittableRandom(Seeds.split(seed, 1)),
            () -> allowance.spent(0) > REPAIR_ENDS));
  }

  /**
   * Plans at each step, takes the plan's first action, and goes on from the rest at the next. It
   * needs its environment, which evaluation hands it through {@link
   * Policy#forEpisode(Environment)}.
   */
  public Policy replanning() {
    return new Policy() {
      @Override
      public Action act(Observation observation, RandomGenerator random) {
        throw new IllegalStateException(
            "a planner needs its environment, so act with forEpisode(environment)");
      }

      @Override
      public Policy forEpisode(Environment environment) {
        return new Replanning(Copies.require(environment, "replan"));
      }
    };
  }

  private Terms terms(int usualLookahead) {
    if (agent != null && agent.isRecurrent()) {
      throw new BadInputException(
          "a planner sees the whole state, so it takes an agent without memory");
    }
    return new Terms(
        objective.utility(),
        lookahead.orElse(usualLookahead),
        agent,
        note -> {
          if (said.add(note)) {
            notes.accept(note);
          }
        });
  }

  /** One episode. */
  private final class Replanning implements Policy {
    private final CopyableEnvironment environment;
    private @Nullable Replanner chosen;

    Replanning(CopyableEnvironment environment) {
      this.environment = environment;
    }

    @Override
    public Action act(Observation observation, RandomGenerator random) {
      if (chosen == null) {
        warmUp(observation);
        chosen = replanner(environment, observation, random);
      }
      return chosen.replan(observation, budget.begin(), random, 1).get(0).orElseThrow();
    }

    /**
     * A brief search on a cold JVM gets almost nowhere, and an episode's first step may decide it.
     */
    private void warmUp(Observation observation) {
      if (budget.isShorterThan(WARMING) && !isWarm.getAndSet(true)) {
        RandomGenerator random = new SplittableRandom(0);
        for (Deadline end = Deadline.in((double) WARMING.toSeconds()); !end.isOver(); ) {
          replanner(environment, observation, random)
              .replan(observation, budget.begin(), random, 1);
        }
      }
    }
  }

  /** An episode's first observation shows which kind of plan fits. */
  Replanner replanner(CopyableEnvironment environment, Observation first, RandomGenerator seeds) {
    if (optimiser == Optimiser.AUTO && !isNumeric(first)) {
      return new RollingPlan(environment, terms(LOOKAHEAD));
    }
    PlanSearch search =
        new PlanSearch(environment, terms(LOOKAHEAD), optimiser.methods, false, seeds.nextLong());
    return (observation, allowance, random, steps) -> {
      search.improve(observation, allowance, spent -> {});
      List<Action> plan = steps > 1 ? search.actions() : List.of();
      return Stream.concat(Stream.of(search.take(observation)), plan.stream().skip(1))
          .limit(steps)
          .map(Optional::of)
          .toList();
    };
  }

  /** Whole numbers of which few may be set at once are more like choices. */
  private static boolean isNumeric(Observation observation) {
    ActionSpace space = observation.instance().actionRows().space();
    List<Predicate> predicates = observation.instance().model().predicates();
    return Arrays.stream(space.predicates())
            .anyMatch(action -> predicates.get(action).range().equals(Range.REAL))
        || (space.hasNumbers() && observation.legality().maxActions() >= space.size());
  }
}

package io.relata.planning.internal.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.DifferentiableEnvironment;
import io.relata.model.Dynamics;
import io.relata.model.Observation;
import io.relata.planning.internal.Allowance;
import io.relata.planning.internal.Terms;
import io.relata.planning.internal.Utility;
import io.relata.planning.shared.Legal;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One episode's plan, which is improved from wherever the episode stands. */
public final class PlanSearch {
  private static final int FEWEST_SCENARIOS = 4;
  private static final int MOST_SCENARIOS = 256;
  // Of plans and their tracks, in numbers.
  private static final long MOST_KNOBS = 5_000_000;
  private static final long MOST_TRACKED = 4_000_000;
  // How many plans a search should be able to try. Its scenarios are as many as that leaves room
  // for.
  private static final int TRIES_FOR_A_MOVE = 500;
  private static final int TRIES_FOR_A_PLAN = 3000;
  private static final int FIRST_LENGTH = 12;
  // The gain in a spell, over the plan's value, below which the plan may grow.
  private static final double SETTLED = 1e-3;
  private static final double FLAT = 1e-9;
  private static final int TURNS_OF_A_SPELL = 16;
  // Shares of the budget.
  private static final double SPELL = 0.05;
  private static final double GUESSING_ENDS = 0.15;
  private static final double WHOLE_BY = 0.4;
  private static final double LAST_CHANGE = 0.6;
  // A scan for rare scenarios. Once some are found it lasts longer, and at later steps it comes
  // sooner.
  private static final double SCAN = 0.08;
  private static final double EARLY_SCAN = 0.15;
  private static final double LONG_SCAN = 0.4;
  private static final double LAST_SCAN = 0.85;
  private static final int RARE_FOR_A_STEP = 40;
  private static final int SCANNED_KNOBS = 100_000;
  private static final double REPORTED_SOFTNESS = 0.1;

  private final CopyableEnvironment environment;
  private final Terms terms;
  private final Methods methods;
  private final boolean isStraight;
  private final RandomGenerator random;
  private final long noiseSeed;
  private final Meter meter = new Meter();
  private @Nullable Dynamics dynamics;
  private @Nullable Controls controls;
  private @Nullable Improver improver;
  private @Nullable Scenarios scenarios;
  private Move[] plan = new Move[0];
  private int time;
  // Of the plan's moves.
  private int played;
  private boolean isNoisy;
  private boolean isRisky;
  // In a whole budget, as far as is known.
  private double stepsAfforded;

  /** A straight plan is played to its end. Of any other, only the first move is. */
  public PlanSearch(
      CopyableEnvironment environment,
      Terms terms,
      Methods methods,
      boolean isStraight,
      long seed) {
    this.environment = environment;
    this.terms = terms;
    this.methods = methods;
    this.isStraight = isStraight;
    random = new SplittableRandom(seed);
    noiseSeed = random.nextLong();
    try {
      if (environment instanceof DifferentiableEnvironment differentiable) {
        dynamics = differentiable.newDynamics();
        dynamics.gaps().forEach(terms.notes());
      }
    } catch (BadInputException none) {
      terms.notes().accept(none.getMessage() + "\nThe planner goes on by sampling.");
    }
  }

  /** Spends a budget. The watcher is given the share that is spent, after each turn. */
  public void improve(Observation observation, Allowance allowance, DoubleConsumer watcher) {
    int longest =
        Math.max(1, Math.min(terms.lookahead(), observation.stepsLeft().orElse(Integer.MAX_VALUE)));
    long start = meter.steps();
    DoubleSupplier spent =
        () -> allowance.spent(Ints.saturatedCast((meter.steps() - start) / longest));
    prepare(observation, longest);
    Scenarios now =
        refit(observation, Math.min(longest, Math.max(FIRST_LENGTH, plan.length - played)), 0);
    List<Action> guess =
        terms.guess(
            environment,
            observation,
            plan.length,
            random,
            () -> spent.getAsDouble() > GUESSING_ENDS);
    if (!guess.isEmpty()) {
      Move[] guessed = plan.clone();
      for (int t = 0; t < guess.size(); t++) {
        guessed[t] = now.controls().move(guess.get(t));
      }
      now.offer(guessed);
    }
    Strata strata = new Strata();
    double lastChange = isRisky ? EARLY_SCAN : LAST_CHANGE;
    boolean scans = true;
    for (double begun = spent.getAsDouble(); begun < 1 && now.controls().size > 0; ) {
      double end = Math.min(1, begun + SPELL);
      double before = now.value();
      long steps = meter.steps();
      meter.runUntil(() -> spent.getAsDouble() >= 1);
      for (int turn = 0; spent.getAsDouble() < (turn < TURNS_OF_A_SPELL ? 1 : end); turn++) {
        requireNonNull(improver).improve(now);
        watcher.accept(spent.getAsDouble());
      }
      plan = now.plan();
      double reached = spent.getAsDouble();
      stepsAfforded = (double) (meter.steps() - steps) / (reached - begun);
      if (reached < lastChange) {
        // Chance may matter only now that the plan does something.
        probeNoise(now.problem, plan);
        int length =
            Math.min(
                longest,
                Math.max(
                    lengthAfter(before, now),
                    isStraight ? (int) (longest * reached / WHOLE_BY) : 0));
        now =
            length > plan.length || count(now.problem, reached) > 2 * now.returns.length
                ? refit(observation, length, reached)
                : now;
      } else if (scans && reached < LAST_SCAN) {
        double brief = reached + SCAN;
        double lasting = reached + LONG_SCAN * (1 - reached);
        Scenarios plain = now;
        now =
            stratified(
                now, strata, found -> spent.getAsDouble() >= (found || isRisky ? lasting : brief));
        scans = !now.equals(plain);
        reached = spent.getAsDouble();
      }
      begun = reached;
    }
    if (isStraight && plan.length < longest) {
      refit(observation, longest, 1);
    }
  }

  /**
   * A plan grows when there is little left to gain on it. A long one that is far from its best
   * would be worse than a short one, and is much harder to improve.
   */
  private static int lengthAfter(double before, Scenarios now) {
    double gain = (now.value() - before) / (Math.abs(before) + Double.MIN_NORMAL);

    return gain > SETTLED
        ? now.plan().length
        : (int) Math.ceil(now.plan().length * (gain < FLAT ? 2 : 1.2));
  }

  private void prepare(Observation observation, int longest) {
    long actions = observation.instance().actionRows().space().size();
    if ((double) longest * (double) actions > MOST_KNOBS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "a plan of %,d steps for %,d ground actions passes the limit of %,d values; look less"
                  + " far ahead",
              longest,
              actions,
              MOST_KNOBS));
    }
    controls = controls(observation);
    if (improver == null) {
      PlanningProblem whole = problem(observation, longest);
      if (dynamics != null
          && scenarios(whole, 1, controls.fitted(plan, 0, longest)).value() <= Scenarios.FAILURE) {
        // Copies can always find a legal action, where dynamics may need a legal plan to start
        // from.
        dynamics = null;
        controls = Controls.of(observation, null);
      }
      improver = methods.improver(new MutationSampler(random, !isStraight), dynamics != null);
    }
  }

  private PlanningProblem problem(Observation observation, int length) {
    return new PlanningProblem(
        environment,
        observation,
        requireNonNull(controls),
        time,
        length,
        isStraight || terms.utility() != Utility.MEAN,
        terms.utility(),
        terms.endValue(observation, length),
        meter);
  }

  /** New scenarios for the plan at a length, which it goes on to with its last move or at rest. */
  private Scenarios refit(Observation observation, int length, double spent) {
    PlanningProblem problem = problem(observation, length);
    Move[] fitted = problem.controls().fitted(plan, played, length);
    probeNoise(problem, fitted);
    Scenarios made = scenarios(problem, count(problem, spent), fitted);
    Move[] resting = fitted.clone();
    Arrays.fill(
        resting,
        Math.min(length, Math.max(0, plan.length - played)),
        length,
        problem.controls().rest());
    made.offer(resting);
    plan = made.plan();
    played = 0;
    scenarios = made;
    return made;
  }

  /** New scenarios, if a scan finds rare ones that these lack. */
  private Scenarios stratified(Scenarios now, Strata strata, Predicate<Boolean> late) {
    PlanningProblem whole = now.problem.whole();
    int atOnce = Ints.constrainToRange(SCANNED_KNOBS / (plan.length * now.controls().size), 1, 64);
    if (!strata.scan(
        first -> scenarios(whole, Strata.Selection.range(first, atOnce), plan).returns,
        RARE_FOR_A_STEP * plan.length,
        (int) (mostTracked() / plan.length),
        late)) {
      return now;
    }
    isRisky = true;
    scenarios = scenarios(whole, strata.with(count(whole, LAST_CHANGE)), plan);
    return scenarios;
  }

  /** The steps whose states can be kept. */
  private double mostTracked() {
    return dynamics == null ? MOST_TRACKED : (double) MOST_TRACKED / (1 + dynamics.states().size());
  }

  private void probeNoise(PlanningProblem problem, Move[] moves) {
    isNoisy = isNoisy || scenarios(problem.whole(), FEWEST_SCENARIOS, moves).differ();
  }

  private Controls controls(Observation observation) {
    Controls before = controls;
    if (dynamics != null) {
      controls = before != null ? before : Controls.of(dynamics, observation);
    } else if (before == null
        || before.size != observation.instance().actionRows().space().size()) {
      controls = Controls.of(observation, null);
      plan = new Move[0];
    } else {
      Controls wider = Controls.of(observation, before);
      plan = Arrays.stream(plan).map(move -> wider.moveOf(move.values())).toArray(Move[]::new);
      controls = wider;
    }
    return controls;
  }

  private Scenarios scenarios(PlanningProblem problem, int count, Move[] first) {
    return scenarios(problem, Strata.Selection.range(0, count), first);
  }

  private Scenarios scenarios(PlanningProblem problem, Strata.Selection selection, Move[] first) {
    // Copies draw by the steps since they were made, so an old seed would not give them the old
    // noise.
    Scenarios made =
        dynamics == null
            ? new CopiedScenarios(problem, selection, Seeds.split(noiseSeed, time))
            : new ModelScenarios(problem, dynamics, selection, noiseSeed, 0);
    made.adopt(first);
    return made;
  }

  /** A straight plan gets most of the way on few scenarios. */
  private int count(PlanningProblem problem, double spent) {
    if (!isNoisy) {
      return 1;
    }
    double steps =
        Math.min(
            stepsAfforded * (isStraight ? spent / TRIES_FOR_A_PLAN : 1.0 / TRIES_FOR_A_MOVE),
            mostTracked());
    int count = FEWEST_SCENARIOS;
    while (count < MOST_SCENARIOS && problem.steps(count + count / 2) <= steps) {
      count += count / 2;
    }
    return count;
  }

  /** The first move as a legal action. The next search goes on from the rest. */
  public Action take(Observation observation) {
    double[] values =
        scenarios instanceof ModelScenarios model ? model.played(model.start(), plan[0]) : null;
    played++;
    time++;
    requireNonNull(improver).advance();
    return Legal.nearest(
        requireNonNull(controls).action(values != null ? values : plan[0].values()),
        observation,
        random);
  }

  /** The plan, whose actions may be illegal in some scenarios. */
  public List<Action> actions() {
    Controls known = requireNonNull(controls);
    Move[] moves = scenarios instanceof ModelScenarios model ? model.asPlayed() : plan;
    return Arrays.stream(moves).map(move -> known.action(move.values())).toList();
  }

  /** The best plan's mean return in the scenarios that it is being fitted to. */
  public double exactReturn() {
    Scenarios now = requireNonNull(scenarios);
    now.score(now.plan());
    return Utility.mean(now.returns, now.selection.masses());
  }

  public OptionalDouble relaxedReturn() {
    return scenarios instanceof ModelScenarios model
        ? OptionalDouble.of(
            Utility.mean(model.relaxedReturns(REPORTED_SOFTNESS), model.selection.masses()))
        : OptionalDouble.empty();
  }
}

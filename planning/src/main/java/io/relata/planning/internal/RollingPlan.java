package io.relata.planning.internal;

import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import com.google.common.math.StatsAccumulator;
import com.google.common.primitives.Doubles;
import io.relata.model.Action;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * One episode's sequence of actions. At each step, local search improves it, and then a tournament
 * on new scenarios settles its first action. Plans always meet in the same scenarios, so that luck
 * cancels.
 */
public final class RollingPlan implements Replanner {
  private static final int SHORTEST = 14;

  private static final int SCENARIOS = 24;
  private static final int CHALLENGERS = 15;
  // Changes that are tried before a plan that none of them could improve is made longer.
  private static final int PATIENCE = 100;
  // Shares of the budget. Most is left for changes, however slow a simulation is.
  private static final double LOOKING_ENDS = 0.03;
  private static final double GUESSING_ENDS = 0.15;
  private static final double SEARCH_ENDS = 0.6;

  private final CopyableEnvironment environment;
  private final Terms terms;

  private List<Optional<Action>> plan = new ArrayList<>();
  private int reach;
  private int fruitless;

  public RollingPlan(CopyableEnvironment environment, Terms terms) {
    this.terms = terms;
    reach = Math.min(SHORTEST, terms.lookahead());
    this.environment = environment;
  }

  @Override
  public List<Optional<Action>> replan(
      Observation observation, Allowance allowance, RandomGenerator random, int steps) {
    Turn turn = new Turn(observation, allowance, random);
    turn.search();
    turn.settleFirstAction();
    Action first = Scenario.legal(plan.remove(0), observation, random.nextLong());
    return Stream.concat(Stream.of(Optional.of(first)), plan.stream()).limit(steps).toList();
  }

  /** The work of one step. */
  private final class Turn {
    private final Allowance allowance;
    private final Observation observation;
    private final RandomGenerator random;
    private final PlanEdits edits;
    private final List<Scenario> scenarios = new ArrayList<>();
    private int simulations;

    Turn(Observation observation, Allowance allowance, RandomGenerator random) {
      this.allowance = allowance;
      this.observation = observation;
      this.random = random;
      edits = new PlanEdits(random);
    }

    private boolean isBefore(double share) {
      return allowance.spent(simulations) < share;
    }

    private Scenario newScenario() {
      return new Scenario(environment, observation, terms, random.nextLong());
    }

    void search() {
      lengthen();
      while (scenarios.isEmpty() || (scenarios.size() < SCENARIOS && isBefore(LOOKING_ENDS))) {
        scenarios.add(newScenario());
        scenarios.get(scenarios.size() - 1).adopt(plan);
        simulations++;
      }
      offerGuess();
      while (isBefore(SEARCH_ENDS)) {
        List<Optional<Action>> changed =
            edits.changed(plan, scenarios.get(random.nextInt(scenarios.size()))::observation);
        if (wins(changed)) {
          plan = changed;
          // Or the plan would be fitted to these scenarios.
          scenarios.set(random.nextInt(scenarios.size()), newScenario());
          replay();
        } else if (fruitless++ == PATIENCE && plan.size() == reach && reach < terms.lookahead()) {
          reach = Math.min(terms.lookahead(), 2 * reach);
          fruitless = 0;
          lengthen();
          replay();
        }
      }
    }

    private void offerGuess() {
      List<Action> guess =
          terms.guess(
              environment, observation, plan.size(), random, () -> !isBefore(GUESSING_ENDS));
      List<Optional<Action>> guessed = new ArrayList<>(Lists.transform(guess, Optional::of));
      guessed.addAll(plan.subList(guess.size(), plan.size()));
      if (!guess.isEmpty() && wins(guessed)) {
        plan = guessed;
        replay();
      }
    }

    private void lengthen() {
      int length = Math.min(reach, observation.stepsLeft().orElse(reach));
      Optional<Action> filling =
          plan.isEmpty() || plan.get(plan.size() - 1).isEmpty()
              ? Scenario.ANY
              : Optional.of(Action.noop());
      plan.addAll(Collections.nCopies(Math.max(0, length - plan.size()), filling));
    }

    private void replay() {
      scenarios.forEach(scenario -> scenario.adopt(plan));
      simulations += scenarios.size();
    }

    private boolean wins(List<Optional<Action>> changed) {
      if (terms.utility() == Utility.MEAN) {
        return winsRace(changed);
      }
      simulations += scenarios.size();
      double gain =
          worth(scenarios.stream().mapToDouble(scenario -> scenario.tryOut(changed).reward()))
              - worth(scenarios.stream().mapToDouble(scenario -> scenario.result().reward()));
      fruitless = gain > 0 ? 0 : fruitless;
      return gain > 0;
    }

    /** Most changes are dropped after two or three scenarios. */
    private boolean winsRace(List<Optional<Action>> changed) {
      StatsAccumulator lead = new StatsAccumulator();
      double nearer = 0;
      int first = random.nextInt(scenarios.size());
      for (int i = 0; i < scenarios.size(); i++) {
        Scenario scenario = scenarios.get((first + i) % scenarios.size());
        Scenario.Result result = scenario.tryOut(changed);
        simulations++;
        if (Double.isInfinite(result.reward()) || Double.isInfinite(scenario.result().reward())) {
          return result.reward() > scenario.result().reward();
        }
        fruitless = result.reward() > scenario.result().reward() ? 0 : fruitless;
        lead.add(result.reward() - scenario.result().reward());
        nearer += scenario.result().distance() - result.distance();
        boolean loses = lead.count() >= 2 && lead.mean() + error(lead) / 2 < 0;
        boolean ties = lead.count() >= 6 && lead.min() == 0 && lead.max() == 0 && nearer <= 0;
        if (loses || ties || !isBefore(1)) {
          return false;
        }
      }
      return lead.mean() > error(lead) || (lead.mean() == 0 && nearer > 0);
    }

    /** Drops the worse half again and again. In a tie, the present plan stays. */
    void settleFirstAction() {
      List<Entrant> open =
          Stream.concat(
                  Stream.of(plan),
                  Stream.generate(() -> edits.withOtherStart(plan, observation))
                      .limit(4L * CHALLENGERS))
              .distinct()
              .limit(CHALLENGERS + 1L)
              .map(Entrant::new)
              .collect(Collectors.toCollection(ArrayList::new));
      int rounds = IntMath.log2(open.size(), RoundingMode.CEILING);
      for (int round = 1; round <= rounds; round++) {
        while (isBefore(SEARCH_ENDS + (1 - SEARCH_ENDS) * round / rounds)) {
          Scenario scenario = newScenario();
          open.forEach(entrant -> entrant.returns.add(scenario.tryOut(entrant.plan).reward()));
          simulations += open.size();
        }
        open.forEach(
            entrant -> entrant.worth = worth(entrant.returns.stream().mapToDouble(one -> one)));
        open.sort(Comparator.comparingDouble(entrant -> -entrant.worth));
        open.subList((open.size() + 1) / 2, open.size()).clear();
      }
      plan = open.get(0).plan;
    }
  }

  /** Of equally likely returns. A dead end in any outweighs the rest. */
  private double worth(DoubleStream returns) {
    double[] all = returns.toArray();
    if (all.length == 0 || Doubles.min(all) == Double.NEGATIVE_INFINITY) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] masses = new double[all.length];
    Arrays.fill(masses, 1.0 / all.length);
    return terms.utility().of(all, masses, new double[all.length]);
  }

  private static double error(StatsAccumulator lead) {
    return lead.populationStandardDeviation() / Math.sqrt((double) lead.count());
  }

  private static final class Entrant {
    final List<Optional<Action>> plan;
    final List<Double> returns = new ArrayList<>();
    double worth;

    Entrant(List<Optional<Action>> plan) {
      this.plan = plan;
    }
  }
}

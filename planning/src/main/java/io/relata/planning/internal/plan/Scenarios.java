package io.relata.planning.internal.plan;

import com.google.common.primitives.Doubles;

/**
 * Some ways that chance may go, and the best plan for them so far. All plans meet the same noise.
 */
abstract class Scenarios {
  /** For each step that is left when one fails, so that failing later is better. */
  static final double FAILURE = -1e100;

  private static final double ROUNDING = 1e-12;

  final PlanningProblem problem;
  final Strata.Selection selection;
  final long seed;
  final double[] weights;

  /** Of the plan that was played last, and its utility's gradients by them. */
  final double[] returns;

  final double[] shares;
  private Move[] plan = new Move[0];
  private double value;

  Scenarios(PlanningProblem problem, Strata.Selection selection, long seed) {
    int count = selection.numbers().length;
    this.selection = selection;
    this.problem = problem;
    this.seed = seed;
    weights = problem.weights(count);
    returns = new double[count];
    shares = new double[count];
  }

  /** A return, given that the plan differs from the best only from step first to step last. */
  abstract double play(int scenario, Move[] candidate, int first, int last, boolean adopting);

  final Controls controls() {
    return problem.controls();
  }

  final boolean isSpent() {
    return problem.meter().isSpent();
  }

  final Move[] plan() {
    return plan;
  }

  final double value() {
    return value;
  }

  final double score(Move[] candidate) {
    return playAll(candidate, false);
  }

  final void adopt(Move[] candidate) {
    value = playAll(candidate, true);
    plan = candidate;
  }

  final boolean isBeatenBy(double score) {
    return score > value + ROUNDING * Math.abs(value);
  }

  /** Adopts a plan if it is better, and says whether it was. */
  final boolean offer(Move[] candidate) {
    boolean better = isBeatenBy(score(candidate));
    if (better) {
      adopt(candidate);
    }
    return better;
  }

  /** Whether the best plan fares differently in different scenarios. They must be equally long. */
  boolean differ() {
    score(plan);
    return Doubles.max(returns) != Doubles.min(returns);
  }

  // A move that was not changed is the same object.
  @SuppressWarnings("ReferenceEquality")
  private double playAll(Move[] candidate, boolean adopting) {
    int first = 0;
    int last = candidate.length - 1;
    while (first < plan.length && candidate[first] == plan[first]) {
      first++;
    }
    while (last > first && last < plan.length && candidate[last] == plan[last]) {
      last--;
    }
    // Making the candidate took work too.
    problem.meter().count(1 + last - Math.min(first, last));
    for (int scenario = 0; scenario < returns.length; scenario++) {
      returns[scenario] = play(scenario, candidate, first, last, adopting);
    }
    return problem.utility().of(returns, selection.masses(), shares);
  }
}

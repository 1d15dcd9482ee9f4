package io.relata.planning;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Observation;
import io.relata.planning.internal.Allowance;
import io.relata.planning.internal.Replanner;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * Decides at each step of one episode whether a planner or an agent has the say.
 *
 * <p>Both are simulated with the agent playing on. A step affords too few simulations to tell, but
 * the planner's leads over the agent add up to the difference between their returns (Kakade and
 * Langford, 2002). So where a step's own lead is not clear, the episode's mean lead decides.
 */
final class Challenger {
  // Shares of a step's budget: the planner's while it is ahead and while it is not,
  private static final double AHEAD = 0.8;
  private static final double BEHIND = 0.4;
  // and that of the comparison, which takes the rest at most.
  private static final double COMPARING = 0.35;
  // In standard errors.
  private static final double CLEAR_IN_A_STEP = 2.5;
  private static final double CLEAR_IN_AN_EPISODE = 0.5;

  private final CopyableEnvironment environment;
  private final Replanner planner;
  private final int depth;
  // By step. Of the plan's first action alone, and of all of it, which the agent may fail to follow
  // up.
  private final List<Lead> leads = List.of(new Lead(), new Lead());

  Challenger(CopyableEnvironment environment, Replanner planner, int depth) {
    this.environment = environment;
    this.planner = planner;
    this.depth = depth;
  }

  /** First actions, and the share of the budget that is left. */
  record Verdict(List<Optional<Action>> opening, double left) {}

  Verdict against(
      Action own, Observation observation, Tree tree, SearchBudget budget, RandomGenerator random) {
    double planning =
        leads.stream().anyMatch(lead -> lead.isAhead(CLEAR_IN_AN_EPISODE)) ? AHEAD : BEHIND;
    List<Optional<Action>> plan =
        planner.replan(observation, budget.share(planning).begin(), random, depth);
    List<Optional<Action>> best = List.of(Optional.of(own));
    if (plan.get(0).equals(best.get(0))) {
      return new Verdict(best, 1 - planning);
    }
    double comparing = Math.min(COMPARING, 1 - planning);
    List<List<Optional<Action>>> openings = List.of(plan.subList(0, 1), plan);
    List<Lead> now = compared(openings, best, tree, budget.share(comparing).begin(), random);
    double most = 0;
    for (int i = 0; i < openings.size(); i++) {
      Lead step = now.get(i);
      if (!Double.isFinite(step.mean())) {
        continue;
      }
      Lead episode = leads.get(i);
      episode.add(step);
      double lead =
          step.isClear(CLEAR_IN_A_STEP)
              ? step.mean()
              : episode.isAhead(CLEAR_IN_AN_EPISODE) ? episode.mean() : 0;
      if (lead > most) {
        most = lead;
        best = openings.get(i);
      }
    }

    return new Verdict(best, 1 - planning - comparing);
  }

  private List<Lead> compared(
      List<List<Optional<Action>>> openings,
      List<Optional<Action>> own,
      Tree tree,
      Allowance allowance,
      RandomGenerator random) {
    List<Lead> now = openings.stream().map(one -> new Lead()).toList();
    for (int done = 0; done == 0 || allowance.spent(done) < 1; done += openings.size() + 1) {
      long seed = random.nextLong();
      double reference = tree.simulate(environment.copy(seed), own, seed);
      for (int i = 0; i < openings.size(); i++) {
        try {
          now.get(i).add(tree.simulate(environment.copy(seed), openings.get(i), seed), reference);
        } catch (BadInputException deadEnd) {
          now.get(i).add(Double.NEGATIVE_INFINITY, reference);
        }
      }
    }
    return now;
  }
}

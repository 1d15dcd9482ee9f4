package io.relata.planning;

import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.planning.internal.Allowance;
import io.relata.policy.Agent;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Monte Carlo tree search, alone or guided by an agent. It needs a {@link CopyableEnvironment},
 * which evaluation and training hand it through {@link #forEpisode(Environment)}.
 *
 * <p>At the root, the candidates are simulated in rounds that share their random numbers, so that
 * luck cancels, and the worse half is dropped again and again (sequential halving). Below it,
 * states that recur get nodes, which choose by PUCT.
 */
public final class Search implements Policy {
  private static final int CANDIDATES = 6;
  // Of the budget, for the tree.
  private static final double LEAST_SHARE = 0.1;
  // In simulations.
  private static final int FEWEST_FOR_A_PLANNER = 1000;

  private final Guide guide;
  private final SearchBudget budget;

  private final boolean hasPlanner;

  private Search(Guide guide, SearchBudget budget, boolean hasPlanner) {
    this.hasPlanner = hasPlanner;
    this.guide = guide;
    this.budget = budget;
  }

  public static Search unguided(SearchBudget budget) {
    return new Search(new Guide.Blind(), budget, false);
  }

  /**
   * Keeps the agent's own choice unless the simulations speak for a {@link Planner}'s, or for
   * another of the agent's.
   */
  public static Search guidedBy(Agent agent, SearchBudget budget) {
    if (agent.isRecurrent()) {
      throw new BadInputException(
          "search sees the whole state, so it takes an agent without memory");
    }
    return new Search(new Guide.Advised(agent), budget, budget.allows(FEWEST_FOR_A_PLANNER));
  }

  @Override
  public Action act(Observation observation, RandomGenerator random) {
    throw new IllegalStateException(
        "a search needs its environment, so act with forEpisode(environment)");
  }

  @Override
  public Policy forEpisode(Environment environment) {
    CopyableEnvironment copyable = Copies.require(environment, "search");
    return new Policy() {
      private @Nullable Challenger challenger;

      @Override
      public Action act(Observation observation, RandomGenerator random) {
        if (hasPlanner && challenger == null) {
          challenger =
              new Challenger(
                  copyable,
                  Planner.of(budget).withNotes(note -> {}).replanner(copyable, observation, random),
                  guide.depth());
        }
        return decide(copyable, observation, challenger, random);
      }
    };
  }

  private Action decide(
      CopyableEnvironment environment,
      Observation observation,
      @Nullable Challenger challenger,
      RandomGenerator random) {
    Tree tree = new Tree(guide);
    List<Action> candidates = guide.candidates(observation, CANDIDATES, random);
    Challenger.Verdict verdict =
        challenger == null
            ? new Challenger.Verdict(List.of(Optional.of(candidates.get(0))), 1)
            : challenger.against(candidates.get(0), observation, tree, budget, random);
    Arm first = new Arm(verdict.opening(), new Lead());
    if (verdict.left() < LEAST_SHARE) {
      return first.action();
    }
    List<Arm> open = Lists.newArrayList(first);
    candidates.stream()
        .skip(1)
        .filter(action -> !action.equals(first.action()))
        .forEach(action -> open.add(new Arm(List.of(Optional.of(action)), new Lead())));
    Allowance allowance = budget.share(verdict.left()).begin();
    int phases = IntMath.log2(open.size(), RoundingMode.CEILING);
    for (int simulations = 0, phase = 1; phase <= phases; phase++) {
      while (allowance.spent(simulations) < (double) phase / phases) {
        long seed = random.nextLong();
        double reference = tree.simulate(environment.copy(seed), first.opening(), seed);
        for (Arm arm : open) {
          arm.lead()
              .add(
                  arm.equals(first)
                      ? reference
                      : tree.simulate(environment.copy(seed), arm.opening(), seed),
                  reference);
        }
        simulations += open.size();
      }
      // The first candidate stays, as the one to compare with.
      open.subList(1, open.size()).sort(Comparator.comparingDouble(arm -> -arm.lead().mean()));
      open.subList(Math.max(2, (open.size() + 1) / 2), open.size()).clear();
    }
    return open.size() > 1 && open.get(1).lead().isAhead(guide.trust())
        ? open.get(1).action()
        : first.action();
  }

  /** A candidate's returns, paired with those of the first candidate. */
  private record Arm(List<Optional<Action>> opening, Lead lead) {
    Action action() {
      return opening.get(0).orElseThrow();
    }
  }
}

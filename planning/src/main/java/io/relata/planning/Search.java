package io.relata.planning;

import com.google.common.math.IntMath;
import com.google.common.math.PairedStatsAccumulator;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.planning.internal.Allowance;
import io.relata.policy.Agent;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;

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

  private final Guide guide;
  private final SearchBudget budget;

  private Search(Guide guide, SearchBudget budget) {
    this.guide = guide;
    this.budget = budget;
  }

  public static Search unguided(SearchBudget budget) {
    return new Search(new Guide.Blind(), budget);
  }

  /** Keeps the agent's own choice unless the simulations speak against it. */
  public static Search guidedBy(Agent agent, SearchBudget budget) {
    if (agent.isRecurrent()) {
      throw new BadInputException(
          "search sees the whole state, so it takes an agent without memory");
    }
    return new Search(new Guide.Advised(agent), budget);
  }

  @Override
  public Action act(Observation observation, RandomGenerator random) {
    throw new IllegalStateException(
        "a search needs its environment, so act with forEpisode(environment)");
  }

  @Override
  public Policy forEpisode(Environment environment) {
    CopyableEnvironment copyable = Copies.require(environment, "search");
    return (observation, random) -> decide(copyable, observation, random);
  }

  private Action decide(
      CopyableEnvironment environment, Observation observation, RandomGenerator random) {
    Allowance allowance = budget.begin();
    Tree tree = new Tree(guide);
    List<Arm> open =
        new ArrayList<>(
            guide.candidates(observation, CANDIDATES, random).stream()
                .map(action -> new Arm(action, new PairedStatsAccumulator()))
                .toList());
    Arm first = open.get(0);
    int phases = IntMath.log2(open.size(), RoundingMode.CEILING);
    for (int simulations = 0, phase = 1; phase <= phases; phase++) {
      while (allowance.spent(simulations) < (double) phase / phases) {
        long seed = random.nextLong();
        double reference = tree.simulate(environment.copy(seed), first.action(), seed);
        for (Arm arm : open) {
          arm.returns()
              .add(
                  arm.equals(first)
                      ? reference
                      : tree.simulate(environment.copy(seed), arm.action(), seed),
                  reference);
        }
        simulations += open.size();
      }
      // The first candidate stays, as the one to compare with.
      open.subList(1, open.size()).sort(Comparator.comparingDouble(arm -> -arm.lead(0)));
      open = new ArrayList<>(open.subList(0, Math.max(2, (open.size() + 1) / 2)));
    }
    return open.size() > 1 && open.get(1).lead(guide.trust()) > 0
        ? open.get(1).action()
        : first.action();
  }

  /** A candidate's returns, paired with those of the first candidate. */
  private record Arm(Action action, PairedStatsAccumulator returns) {
    /** The mean difference, less some of its standard errors. */
    double lead(double errors) {
      if (returns.count() < 2) {
        return returns.count() == 0 || errors > 0
            ? 0
            : returns.xStats().mean() - returns.yStats().mean();
      }
      double variance =
          returns.xStats().sampleVariance()
              + returns.yStats().sampleVariance()
              - 2 * returns.sampleCovariance();
      return returns.xStats().mean()
          - returns.yStats().mean()
          - errors * Math.sqrt(Math.max(0, variance) / returns.count());
    }
  }
}

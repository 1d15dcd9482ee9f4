package io.relata.classical.internal;

import io.relata.classical.internal.ranking.Ranking;
import io.relata.classical.internal.ranking.RankingLearner;
import io.relata.classical.internal.search.GreedySearch;
import io.relata.support.shared.Deadline;
import io.relata.support.shared.Seeds;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Solves what search can, learns rankings from those plans, solves more with them, and learns
 * again.
 */
public final class RankingTrainer {
  private static final int GENERATIONS = 3;
  private static final int DEEPEST = 2;

  private final PlanCache plans;
  private final long seed;
  private final Consumer<Ranking> keeper;
  private double promise;

  /** The keeper is given each ranking that is better than those before. */
  public RankingTrainer(PlanCache plans, long seed, Consumer<Ranking> keeper) {
    this.keeper = keeper;
    this.plans = plans;
    this.seed = seed;
  }

  /** The first is the one to beat. */
  public void teach(@Nullable Ranking first, Deadline deadline) {
    int tasks = plans.tasks().size();
    double secondsEach = deadline.secondsLeft() / 100;
    if (first != null) {
      promise = new SolverScore(plans, 0, first, secondsEach / 2, deadline.share(0.25)).promise();
    }
    new SolverScore(plans, 0, GreedySearch::solve, secondsEach, deadline.share(0.25));
    for (int generation = 0; generation < GENERATIONS; generation++) {
      Deadline own = deadline.share(1.0 / (GENERATIONS - generation));
      Deadline polishing = own.share(0.3);
      for (int task = 0; task < tasks; task++) {
        plans.polish(task, polishing.share(1.0 / (tasks - task)));
      }
      for (int rounds = 1; rounds <= DEEPEST && !own.isOver(); rounds++) {
        learn(
            rounds,
            Seeds.split(seed, generation),
            secondsEach / 2,
            own.share(1.0 / (DEEPEST + 1 - rounds)));
      }
    }
  }

  private void learn(int rounds, long own, double secondsEach, Deadline deadline) {
    RankingLearner learner = new RankingLearner(plans.tasks(), rounds, own);
    Deadline reading = deadline.share(0.25);
    plans
        .plans()
        .forEach(
            (task, plan) -> {
              if (!reading.isOver()) {
                learner.add(plans.tasks().get(task), plan);
              }
            });
    Ranking ranking = learner.fit(deadline.share(0.3));
    SolverScore score = new SolverScore(plans, 0, ranking, secondsEach, deadline);
    if (score.promise() > promise) {
      promise = score.promise();
      keeper.accept(ranking);
    }
  }
}

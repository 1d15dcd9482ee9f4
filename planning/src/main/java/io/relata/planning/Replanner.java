package io.relata.planning;

import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.CopyableEnvironment;
import io.relata.model.Environment;
import io.relata.model.Observation;
import io.relata.model.Policy;
import java.util.random.RandomGenerator;

/**
 * Plans ahead at each step with no trained agent, takes the plan's first action, and goes on from
 * the rest at the next. It needs a {@link CopyableEnvironment}, which evaluation hands it through
 * {@link #forEpisode(Environment)}.
 */
public final class Replanner implements Policy {
  private final SearchBudget budget;

  private Replanner(SearchBudget budget) {
    this.budget = budget;
  }

  /** With this budget for each step. A simulation is one plan played once. */
  public static Replanner of(SearchBudget budget) {
    return new Replanner(budget);
  }

  @Override
  public Action act(Observation observation, RandomGenerator random) {
    throw new IllegalStateException(
        "a planner needs its environment, so act with forEpisode(environment)");
  }

  @Override
  public Policy forEpisode(Environment environment) {
    if (!(environment instanceof CopyableEnvironment copyable)) {
      throw new BadInputException(
          "replan needs an environment that can be copied, and a partially observed one cannot");
    }
    return new RollingPlan(copyable, budget);
  }
}

package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import io.relata.experiment.internal.run.RunPlan;
import io.relata.experiment.shared.Baselines;
import io.relata.model.Environment;
import io.relata.policy.Agent;
import io.relata.rl.Evaluation;
import io.relata.rl.Measurement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** A run's tests: the agent and both baselines on each test instance. */
final class Examination {
  private static final int EPISODES = 100;
  private static final int PLAYERS = 3;
  // Of a budget in time, for all the episodes that may be cut short.
  private static final double SHARE = 0.1;
  private static final double LEAST_SECONDS = 1;

  private final RunPlan plan;
  private final boolean isBrief;
  private final DoubleConsumer progress;
  private int done;

  /** In a brief one, the agent too may play fewer episodes. */
  Examination(RunPlan plan, boolean isBrief, DoubleConsumer progress) {
    this.plan = plan;
    this.isBrief = isBrief;
    this.progress = progress;
  }

  List<TestResult> of(Agent agent) {
    long seed = requireNonNull(plan.seed());
    List<TestResult> results = new ArrayList<>();
    for (String instance : plan.tests()) {
      Supplier<Environment> environments = plan.environments(instance);
      Measurement own =
          Evaluation.measure(
              agent,
              environments,
              EPISODES,
              seed,
              Evaluation.MAX_STEPS_WITHOUT_HORIZON,
              turn(isBrief));
      // The baselines get as long as the agent took.
      int maxSteps = Math.max(Baselines.MOST_STEPS_WITHOUT_HORIZON, own.longest());
      results.add(
          new TestResult(
              instance,
              own,
              Baselines.measure("noop", environments, EPISODES, seed, maxSteps, turn(true)),
              Baselines.measure("random", environments, EPISODES, seed, maxSteps, turn(true))));
    }
    progress.accept(1);
    return results;
  }

  /** Reports one player's episodes, and says whether it has time for more. */
  private IntPredicate turn(boolean isTimed) {
    int before = done++;
    int turns = PLAYERS * plan.tests().size();
    double minutes = requireNonNull(plan.budget()).inMinutes().orElse(Double.POSITIVE_INFINITY);
    double seconds = Math.max(LEAST_SECONDS, 60 * minutes * SHARE / turns);
    Stopwatch watch = Stopwatch.createStarted();
    return played -> {
      progress.accept((before + (double) played / EPISODES) / turns);
      return !isTimed || watch.elapsed().toMillis() < 1000 * seconds;
    };
  }
}

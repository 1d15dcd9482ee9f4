package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import io.relata.classical.Planned;
import io.relata.data.shared.JsonText;
import io.relata.experiment.internal.run.PlannerTraining;
import io.relata.experiment.internal.run.RunPlan;
import io.relata.experiment.shared.Baselines;
import io.relata.experiment.shared.Trials;
import io.relata.model.Environment;
import io.relata.model.Policy;
import io.relata.policy.Agent;
import io.relata.rl.Evaluation;
import io.relata.rl.Metric;
import io.relata.rl.Metrics;
import io.relata.rl.Returns;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/** A run's tests: the agent and the baselines on each of some instances. */
final class TestEvaluation {
  private static final int EPISODES = 100;
  private static final int FEWEST_EPISODES = 16;
  // The agent, no-op and random.
  private static final int PLAYERS = 3;
  // Of a budget in time, for all the episodes that may be left out.
  private static final double SHARE = 0.1;
  private static final double LEAST_SECONDS = 1;
  // The rest is for the training instances that are not tested.
  private static final double DEADLINE_SHARE = 0.8;
  // Of an instance's time.
  private static final double AGENT_SHARE = 0.7;
  // The most that one rare reward may move a mean by, as a share of it.
  private static final double RESOLUTION = 0.01;

  private final RunPlan plan;
  private final Map<String, Policy> baselines;
  private final List<Metric> metrics;
  private final Agent agent;
  private final Metrics training;
  private final DoubleConsumer progress;
  private int done;

  TestEvaluation(
      RunPlan plan,
      Map<String, Policy> baselines,
      List<Metric> metrics,
      Agent agent,
      Metrics training,
      DoubleConsumer progress) {
    this.plan = plan;
    // A Map.of has another order in each JVM.
    this.baselines = new TreeMap<>(baselines);
    this.metrics = metrics;
    this.agent = agent;
    this.training = training;
    this.progress = progress;
  }

  /**
   * One plan for each test instance. Without one, an episode at random stands for what the instance
   * costs.
   */
  static RunResult ofPlanner(
      PlannerTraining planner, RunPlan plan, Metrics network, BooleanSupplier isStopped) {
    Metrics metrics = new Metrics(network.steps(), planner.seconds(), network.values());
    List<TestResult> tests = new ArrayList<>();
    for (String instance : plan.tests()) {
      if (!isStopped.getAsBoolean()) {
        Optional<Planned> found = planner.test(instance);
        Returns returns =
            found
                .map(planned -> Returns.of(planned.plan().totalReward()))
                .orElseGet(
                    () ->
                        Evaluation.measure(
                            Policy.random(), plan.environments(instance), 1, 0, Integer.MAX_VALUE));
        tests.add(
            new TestResult(
                instance,
                returns,
                Optional.empty(),
                Optional.empty(),
                Map.of(),
                found.map(Planned::method)));
      }
    }
    return new RunResult(metrics, !isStopped.getAsBoolean(), tests, List.of(), planner.methods());
  }

  /** In a brief one, the agent too may play fewer episodes long before the deadline. */
  List<TestResult> of(List<String> instances, boolean isBrief, Deadline deadline) {
    List<TestResult> results = new ArrayList<>();
    Deadline tests = deadline.share(DEADLINE_SHARE);
    int turns = (PLAYERS + baselines.size()) * instances.size();
    for (String instance : instances) {
      Deadline all = tests.share(1.0 / (instances.size() - results.size()));
      Supplier<Environment> environments = plan.environments(instance);
      Trials trials =
          new Trials(
              environments,
              requireNonNull(plan.seed()),
              Evaluation.MAX_STEPS_WITHOUT_HORIZON,
              metrics);
      Deadline agents = all.share(AGENT_SHARE);
      Returns own = trials.of(agent, EPISODES, turn(turns, isBrief), agents);
      int episodes = episodesToWeigh(own, instances.size());
      if (episodes > EPISODES && !agents.isOver()) {
        Returns more = trials.of(agent, episodes, played -> true, agents);
        own = more.episodes() > own.episodes() ? more : own;
      }
      // The baselines get as long as the agent took.
      Trials others = trials.cutAt(Math.max(Baselines.MOST_STEPS_WITHOUT_HORIZON, own.longest()));
      Map<String, Returns> named = new LinkedHashMap<>();
      baselines.forEach(
          (name, policy) ->
              named.put(
                  name,
                  JsonText.at(
                      "the baseline " + name,
                      () ->
                          others.of(
                              policy,
                              episodes,
                              turn(turns, true),
                              all.share(1.0 / (2 + baselines.size() - named.size()))))));
      results.add(
          new TestResult(
              instance,
              own,
              others.ofBaseline("noop", episodes, turn(turns, true), all.share(0.5)),
              others.ofBaseline("random", episodes, turn(turns, true), all),
              named,
              Optional.empty()));
    }
    progress.accept(1);
    return results;
  }

  /** Enough for the rare rewards that training met, but of no more steps than that took. */
  private int episodesToWeigh(Returns first, int instances) {
    double rare = training.values().getOrDefault(Metrics.RARE_REWARD, 0.0);
    double wanted = rare == 0 ? 0 : rare / (RESOLUTION * Math.abs(first.mean()));
    double affordable = (double) training.steps() / instances / Math.max(1, first.longest());
    return (int) Math.max(EPISODES, Math.min(wanted, affordable));
  }

  /** Reports one player's episodes, and says whether it has time for more. */
  private IntPredicate turn(int turns, boolean isTimed) {
    int before = done++;
    double minutes = requireNonNull(plan.budget()).inMinutes().orElse(Double.POSITIVE_INFINITY);
    Deadline enough = Deadline.in(Math.max(LEAST_SECONDS, 60 * minutes * SHARE / turns));
    return played -> {
      progress.accept((before + Math.min(1, (double) played / EPISODES)) / turns);
      return !isTimed || played < FEWEST_EPISODES || !enough.isOver();
    };
  }
}

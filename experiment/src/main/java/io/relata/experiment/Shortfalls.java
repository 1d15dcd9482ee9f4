package io.relata.experiment;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.relata.experiment.internal.run.RunPlan;
import io.relata.experiment.shared.Baselines;
import io.relata.experiment.shared.Trials;
import io.relata.model.BadInputException;
import io.relata.model.Predicate;
import io.relata.policy.Agent;
import io.relata.rl.Returns;
import io.relata.support.shared.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the training instances on which an agent is clearly worse than a baseline, and the tests
 * that training did not prepare it for.
 */
final class Shortfalls {
  private static final int MOST_PLAYED = 12;
  private static final int EPISODES = 16;
  // In standard errors, and then in the baseline's own size.
  private static final double CLEAR = 3;
  private static final double SLIGHT = 0.01;

  private Shortfalls() {}

  /** A warning for each. Some instances that are not among the tests are played briefly. */
  static List<String> of(Agent agent, RunPlan plan, List<TestResult> tests, Deadline deadline) {
    List<String> warnings = new ArrayList<>();
    tests.stream()
        .filter(test -> plan.instances().contains(test.instance()))
        .forEach(test -> compare(test, warnings));
    List<String> others = new ArrayList<>(plan.instances());
    others.removeAll(Lists.transform(tests, TestResult::instance));
    int count = Math.min(MOST_PLAYED, others.size());
    for (int i = 0; i < count && !deadline.isOver(); i++) {
      String instance = others.get((i + 1) * others.size() / count - 1);
      Deadline all = deadline.share(1.0 / (count - i));
      Trials trials =
          new Trials(
              plan.environments(instance),
              requireNonNull(plan.seed()),
              Baselines.MOST_STEPS_WITHOUT_HORIZON);
      try {
        compare(
            new TestResult(
                instance,
                trials.of(agent, EPISODES, played -> true, all.share(0.5)),
                trials.ofBaseline("noop", EPISODES, played -> true, all.share(0.5)),
                trials.ofBaseline("random", EPISODES, played -> true, all),
                Map.of(),
                Optional.empty()),
            warnings);
      } catch (BadInputException e) {
        warnings.add(
            "The agent fails on the training instance " + instance + ": " + e.getMessage());
      }
    }
    for (TestResult test : tests) {
      if (!plan.instances().contains(test.instance()) && !deadline.isOver()) {
        markFarConstants(agent, plan, test.instance(), warnings);
      }
    }
    return warnings;
  }

  private static void markFarConstants(
      Agent agent, RunPlan plan, String test, List<String> warnings) {
    if (agent.model().predicates().stream()
        .noneMatch(one -> one.role() == Predicate.Role.CONSTANT && one.range().isNumeric())) {
      return;
    }
    Map<String, String> far =
        agent.actorCritic().farConstants(plan.environments(test).get().reset(0));
    if (!far.isEmpty()) {
      warnings.add(
          "The test instance "
              + test
              + " is unlike those of training: "
              + Joiner.on("; ").withKeyValueSeparator(" ").join(far)
              + ".");
    }
  }

  private static void compare(TestResult test, List<String> warnings) {
    Returns own = test.agent();
    if (own.illegal() > 0) {
      warnings.add(
          "The agent takes illegal actions on the training instance "
              + test.instance()
              + ": "
              + own
              + ".");
    }
    ImmutableMap.of("the no-op", test.noop(), "random", test.random()).entrySet().stream()
        .filter(baseline -> baseline.getValue().filter(other -> beats(other, own)).isPresent())
        .findFirst()
        .ifPresent(
            baseline ->
                warnings.add(
                    String.format(
                        "The agent is below %s on the training instance %s: %s against %s.",
                        baseline.getKey(),
                        test.instance(),
                        own,
                        baseline.getValue().orElseThrow())));
  }

  /** Episodes that were cut at different steps cannot be compared, and nor can single ones. */
  private static boolean beats(Returns baseline, Returns agent) {
    Returns theirs = baseline.objective();
    Returns ours = agent.objective();
    return baseline.illegal() == 0
        && Math.min(theirs.episodes(), ours.episodes()) > 1
        && (baseline.cut() == 0 || agent.cut() == 0 || baseline.longest() == agent.longest())
        && theirs.mean() - ours.mean()
            > CLEAR * Math.hypot(theirs.standardError(), ours.standardError())
                + SLIGHT * Math.abs(theirs.mean());
  }
}

package io.relata.rl.internal.collect;

import static java.util.Objects.requireNonNull;

import io.relata.gnn.shared.InputScales;
import io.relata.model.Step;
import io.relata.policy.shared.experience.StateDraws;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Gives a cost to the steps that evaluation refuses: an overflow, and an illegal action. No other
 * reward is changed.
 *
 * <p>A cost that is huge from the start teaches an agent to do nothing. So it starts just above
 * what a failure could gain, and grows until even a small risk of one does not pay (a penalty
 * method).
 */
final class FailureCosts {
  /** Of rewards. The squares of larger ones would overflow in turn. */
  static final double LARGEST = 1e100;

  // In the rollout's largest reward, and its mean one for each step that is escaped.
  private static final double FIRST = 2;
  private static final double GROWTH = 1000;
  // An action with a draw less likely than this was exploration, which the final agent does
  // without.
  private static final double MEANT = 0.25;
  private static final int STEPS_WITHOUT_HORIZON = 100;

  private FailureCosts() {}

  static List<Segment> chargedTo(List<Segment> segments, Set<StateDraws> failed, double progress) {
    if (failed.isEmpty()) {
      return segments;
    }
    Map<Integer, DoubleSummaryStatistics> sizes =
        segments.stream()
            .flatMap(segment -> segment.transitions().stream())
            .collect(
                Collectors.groupingBy(
                    StepRecord::group,
                    Collectors.summarizingDouble(step -> Math.abs(step.reward()))));
    return segments.stream()
        .map(
            segment ->
                new Segment(
                    segment.transitions().stream()
                        .map(
                            step ->
                                failed.contains(step.experience())
                                    ? charged(
                                        step, requireNonNull(sizes.get(step.group())), progress)
                                    : step)
                        .toList(),
                    segment.lastValue(),
                    segment.last()))
        .toList();
  }

  /** A failure that ends its episode also pays for the steps that it escapes. */
  private static StepRecord charged(
      StepRecord step, DoubleSummaryStatistics sizes, double progress) {
    double likelihood = Math.exp(Arrays.stream(step.scores().logProbabilities()).min().orElse(0));
    double factor = FIRST * Math.pow(GROWTH, progress * Math.min(1, likelihood / MEANT));
    int left = step.experience().input().stepsLeft();
    int steps =
        step.status() != Step.Status.TERMINATED
            ? 1
            : left == InputScales.NO_HORIZON ? STEPS_WITHOUT_HORIZON : left;
    double gain = sizes.getMax() > 0 ? sizes.getMax() + (steps - 1) * sizes.getAverage() : steps;
    return step.withReward(step.reward() - factor * gain);
  }
}

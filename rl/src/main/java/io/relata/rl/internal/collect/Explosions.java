package io.relata.rl.internal.collect;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Multimaps;
import io.relata.model.Step;
import io.relata.policy.shared.experience.StateDraws;
import io.relata.support.shared.OutlierBounds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds the episodes that numeric actions have blown up, and lets each fail where it began to. The
 * rewards on the way to an overflow are too large for a critic in floats: one such episode would
 * leave it blind to all others for the rest of a run.
 */
final class Explosions {
  // These are multiples of the largest usual loss. No penalty that a model means is so large,
  private static final double BLOWN_UP = 1e6;
  // nor grows by so much from one outlier to the next.
  private static final double RUNNING_AWAY = 3;
  // All of a task's few steps may be an explosion. So what is usual for it is at most so many times
  // what is for all.
  private static final double TASKS_DIFFER = 100;

  private Explosions() {}

  /** Adds the steps at which it cuts to the failed ones. */
  static List<Segment> cutShort(List<Segment> segments, Set<StateDraws> failed) {
    List<StepRecord> all =
        segments.stream().flatMap(segment -> segment.transitions().stream()).toList();
    double most = TASKS_DIFFER * largestUsual(all);
    Map<Integer, Double> usual = new HashMap<>();
    Multimaps.index(all, StepRecord::group)
        .asMap()
        .forEach((group, steps) -> usual.put(group, Math.min(most, largestUsual(steps))));
    return segments.stream()
        .map(
            segment ->
                cutShort(
                    segment,
                    requireNonNull(usual.get(segment.transitions().get(0).group())),
                    failed))
        .toList();
  }

  private static double largestUsual(Collection<StepRecord> steps) {
    OutlierBounds bounds =
        OutlierBounds.NONE.refittedTo(steps.stream().mapToDouble(StepRecord::reward).toArray());
    return Math.abs(bounds.middle()) + bounds.reach();
  }

  private static Segment cutShort(Segment segment, double usual, Set<StateDraws> failed) {
    List<StepRecord> steps = segment.transitions();
    double[] losses = steps.stream().mapToDouble(step -> -step.reward()).toArray();
    int end =
        IntStream.range(0, losses.length)
            .filter(
                t ->
                    losses[t] > BLOWN_UP * usual
                        || (t > 0
                            && losses[t - 1] > usual
                            && losses[t] > RUNNING_AWAY * losses[t - 1])
                        || (steps.get(t).status() == Step.Status.TERMINATED
                            && failed.contains(steps.get(t).experience())))
            .findFirst()
            .orElse(-1);
    if (end < 0) {
      return segment;
    }
    while (end > 0 && losses[end - 1] > usual) {
      end--;
    }
    StepRecord first = steps.get(end);
    failed.add(first.experience());
    List<StepRecord> kept = new ArrayList<>(steps.subList(0, end));
    kept.add(
        new StepRecord(
                first.experience(),
                first.scores(),
                0,
                first.discount(),
                Step.Status.TERMINATED,
                first.group())
            .demonstrated(first.isDemonstrated()));
    return new Segment(kept, 0, null);
  }
}

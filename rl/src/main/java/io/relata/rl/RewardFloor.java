package io.relata.rl;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Multimaps;
import com.google.common.primitives.Doubles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps the rewards of a system that numeric actions made explode from drowning all others. */
final class RewardFloor {
  private static final double TIMES_TYPICAL = 100;

  private static final double LARGEST = 1e100;

  private RewardFloor() {}

  /**
   * Raises each reward to at least -100 times the size that 95% of its group's stay within, and
   * -10,000 times their median size.
   */
  static List<Segment> applyTo(List<Segment> segments) {
    Map<Integer, Double> floors = new HashMap<>();
    Multimaps.index(
            segments.stream().flatMap(segment -> segment.transitions().stream()).iterator(),
            Transition::group)
        .asMap()
        .forEach(
            (group, steps) -> {
              double[] sizes =
                  steps.stream()
                      .mapToDouble(step -> Math.abs(step.reward()))
                      .filter(size -> size > 0 && Double.isFinite(size))
                      .sorted()
                      .toArray();
              floors.put(
                  group,
                  sizes.length == 0
                      ? -TIMES_TYPICAL
                      : -Doubles.min(
                          TIMES_TYPICAL * sizes[(int) (0.95 * (sizes.length - 1))],
                          TIMES_TYPICAL * TIMES_TYPICAL * sizes[(sizes.length - 1) / 2],
                          LARGEST));
            });
    return segments.stream()
        .map(
            segment ->
                new Segment(
                    segment.transitions().stream()
                        .map(
                            step ->
                                step.withReward(
                                    Math.max(
                                        step.reward(), requireNonNull(floors.get(step.group())))))
                        .toList(),
                    segment.lastValue()))
        .toList();
  }
}

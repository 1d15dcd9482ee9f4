package io.relata.rl.internal.collect;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Multimaps;
import com.google.common.primitives.Doubles;
import io.relata.support.shared.Packer;
import io.relata.support.shared.Unpacker;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Keeps the rewards of a system that numeric actions made explode from drowning all others.
 *
 * <p>It must not make a risk pay. So the rarer the rewards below the floor, the deeper it lies:
 * together they still cost 100 typical rewards for each step of the rollout.
 */
final class RewardFloor {
  private static final double TIMES_TYPICAL = 100;

  private static final double LARGEST = 1e100;

  private static final double FASTEST_GROWTH = 1.2;

  // A shorter rollout cannot tell how rare a reward is.
  private static final int FEWEST_STEPS = 1024;

  // By group.
  private final Map<Integer, Double> floors = new HashMap<>();

  List<Segment> applyTo(List<Segment> segments) {
    List<Taken> all = segments.stream().flatMap(segment -> segment.transitions().stream()).toList();
    adaptTo(all);
    long below = all.stream().filter(step -> step.reward() < floor(step)).count();
    double depth = (double) Math.max(FEWEST_STEPS, all.size()) / Math.max(1, below);
    return segments.stream()
        .map(
            segment ->
                new Segment(
                    segment.transitions().stream()
                        .map(step -> step.withReward(Math.max(step.reward(), depth * floor(step))))
                        .toList(),
                    segment.lastValue(),
                    segment.last()))
        .toList();
  }

  private double floor(Taken step) {
    return requireNonNull(floors.get(step.group()));
  }

  /**
   * A group's floor is -100 times the size that 95% of its rewards stay within, or else -10,000
   * times their median size.
   */
  private void adaptTo(List<Taken> all) {
    Multimaps.index(all, Taken::group)
        .asMap()
        .forEach(
            (group, steps) -> {
              double[] sizes =
                  steps.stream()
                      .mapToDouble(step -> Math.abs(step.reward()))
                      .filter(size -> size > 0 && Double.isFinite(size))
                      .sorted()
                      .toArray();
              double floor =
                  sizes.length == 0
                      ? -TIMES_TYPICAL
                      : -Doubles.min(
                          TIMES_TYPICAL * sizes[(int) (0.95 * (sizes.length - 1))],
                          TIMES_TYPICAL * TIMES_TYPICAL * sizes[(sizes.length - 1) / 2],
                          LARGEST);
              // Slowly, so that a round in which most episodes explode does not move it there.
              floors.merge(group, floor, (old, wanted) -> Math.max(wanted, FASTEST_GROWTH * old));
            });
  }

  void pack(Packer out) {
    out.list(
        floors.entrySet(),
        floor -> {
          out.whole(floor.getKey());
          out.real(floor.getValue());
        });
  }

  void unpack(Unpacker in) {
    floors.clear();
    in.list(() -> Map.entry(in.integer(), in.real()))
        .forEach(floor -> floors.put(floor.getKey(), floor.getValue()));
  }
}

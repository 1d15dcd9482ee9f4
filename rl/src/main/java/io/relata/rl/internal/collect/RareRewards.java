package io.relata.rl.internal.collect;

import com.google.common.collect.Multimaps;
import com.google.common.primitives.Doubles;
import io.relata.support.shared.Fence;
import io.relata.support.shared.Packer;
import io.relata.support.shared.Unpacker;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Remembers how much rare, large rewards spread a rollout's.
 *
 * <p>Standardised on its own, a rollout without one would pull as hard as a rollout with one, and
 * the many without would win. So all are measured in the larger unit.
 */
final class RareRewards {
  // Halves in about 140 rollouts.
  private static final double FADING = 0.995;

  // By group.
  private final SortedMap<Integer, Shock> shocks = new TreeMap<>();

  /** Takes a rollout in, and returns the shock of each group that has one. */
  Map<Integer, Shock> after(List<Segment> segments) {
    Multimaps.index(
            segments.stream().flatMap(segment -> segment.transitions().stream()).iterator(),
            Taken::group)
        .asMap()
        .forEach(
            (group, steps) ->
                shocks.compute(
                    group,
                    (key, old) -> next(old, steps.stream().mapToDouble(Taken::reward).toArray())));
    return Map.copyOf(shocks);
  }

  private static @Nullable Shock next(@Nullable Shock old, double[] rewards) {
    Fence usual = Fence.NONE.refittedTo(rewards);
    double[] sizes =
        Arrays.stream(rewards)
            .filter(reward -> !usual.holds(reward))
            .map(reward -> Math.abs(reward - usual.middle()))
            .toArray();
    double spread = Math.sqrt(Arrays.stream(sizes).map(size -> size * size).sum() / rewards.length);
    // Once rewards of its size are usual, a rollout shows their spread by itself.
    if (old != null && old.size() > usual.reach() && FADING * old.spread() > spread) {
      return new Shock(old.size(), FADING * old.spread(), usual.spread());
    }
    return sizes.length == 0 ? null : new Shock(Doubles.max(sizes), spread, usual.spread());
  }

  boolean wereSeen() {
    return !shocks.isEmpty();
  }

  void pack(Packer out) {
    out.list(
        shocks.entrySet(),
        shock -> {
          out.whole(shock.getKey());
          out.real(shock.getValue().size());
          out.real(shock.getValue().spread());
          out.real(shock.getValue().usualSpread());
        });
  }

  void unpack(Unpacker in) {
    shocks.clear();
    in.list(() -> Map.entry(in.integer(), new Shock(in.real(), in.real(), in.real())))
        .forEach(shock -> shocks.put(shock.getKey(), shock.getValue()));
  }
}

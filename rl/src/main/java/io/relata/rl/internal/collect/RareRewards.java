package io.relata.rl.internal.collect;

import com.google.common.collect.Multimaps;
import io.relata.support.shared.Packer;
import io.relata.support.shared.Unpacker;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Remembers how much rare, large rewards spread a rollout's.
 *
 * <p>Standardised on its own, a rollout without one would pull as hard as a rollout with one, and
 * the many without would win. So all are measured in the larger unit.
 */
final class RareRewards {

  // By group.
  private final SortedMap<Integer, Shock> shocks = new TreeMap<>();

  /** Takes a rollout in, and returns the shock of each group. */
  Map<Integer, Shock> after(List<Segment> segments) {
    Multimaps.index(
            segments.stream().flatMap(segment -> segment.transitions().stream()).iterator(),
            Taken::group)
        .asMap()
        .forEach(
            (group, steps) ->
                shocks.put(
                    group,
                    shocks
                        .getOrDefault(group, Shock.NONE)
                        .after(steps.stream().mapToDouble(Taken::reward).toArray())));
    return Map.copyOf(shocks);
  }

  double largest() {
    return shocks.values().stream().mapToDouble(Shock::size).max().orElse(0);
  }

  void pack(Packer out) {
    out.list(
        shocks.entrySet(),
        shock -> {
          out.whole(shock.getKey());
          shock.getValue().pack(out);
        });
  }

  void unpack(Unpacker in) {
    shocks.clear();
    in.list(() -> Map.entry(in.integer(), Shock.unpack(in)))
        .forEach(shock -> shocks.put(shock.getKey(), shock.getValue()));
  }
}

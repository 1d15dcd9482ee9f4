package io.relata.rl;

import java.util.List;

/**
 * What one round of collecting brought.
 *
 * @param episodes those that ended in it
 * @param fallbacks the steps in which the masks fell short
 * @param overflows the episodes that ended because a number was not finite
 */
record Rollout(List<Segment> segments, List<Play> episodes, int fallbacks, int overflows) {
  int steps() {
    return segments.stream().mapToInt(segment -> segment.transitions().size()).sum();
  }
}

package io.relata.planning.internal.plan;

import java.util.random.RandomGenerator;

/**
 * Chooses where a plan is changed, and by how much. Every scale is about as likely as any other, so
 * none has to be tuned.
 *
 * @param favoursStart whether most changes are near the move that is played next
 */
record MutationSampler(RandomGenerator random, boolean favoursStart) {
  private static final double FINEST = 1e-3;

  int step(int length) {
    return (int)
        (length * Math.pow(random.nextDouble(), favoursStart && random.nextInt(4) > 0 ? 8 : 1));
  }

  /** From 1 to the most. */
  int span(int most) {
    return Math.min(
        most, (int) Math.pow(2.0 * most, random.nextDouble() * random.nextDouble(0.5, 1.5)));
  }

  /** For a knob. */
  double size() {
    return 2 * Math.pow(FINEST, random.nextDouble() * random.nextDouble(0.2, 1.3));
  }
}

package io.relata.rl.internal.collect;

import io.relata.model.Policy;

/**
 * A teacher who labels every state of a rollout.
 *
 * @param handOver whether the agent takes over the acting, step by step, in the first half of the
 *     budget
 */
public record Guidance(Policy teacher, boolean handOver) {
  /** The share of the steps in which the teacher's action is the one taken. */
  double teacherShare(double progress) {
    return handOver ? Math.max(0, 1 - 2 * progress) : 1;
  }

  /**
   * The share of random actions. Without any, a teacher that the agent guides never gets to see
   * what both avoid.
   */
  double randomShare(double progress) {
    return handOver ? 0.3 * (1 - progress) : 0;
  }
}

package io.relata.rl.internal.collect;

/**
 * What is known of some tasks' rare, large rewards.
 *
 * @param size of the largest
 * @param spread their root mean square over all the steps of a rollout that has any
 * @param usualSpread that of the other rewards
 */
public record Shock(double size, double spread, double usualSpread) {
  /** Before any is seen. */
  public static final Shock NONE = new Shock(0, 0, 1);
}

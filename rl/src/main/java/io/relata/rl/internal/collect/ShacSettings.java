package io.relata.rl.internal.collect;

/**
 * How a coach uses an environment's derivative.
 *
 * @param share of a number's advantage, what comes from the model; 0 for none
 * @param lambda what is left of the model's own gradients after each step back. The critic's fill
 *     in.
 * @param leastSpread the head's output for a real's spread, below which it is pushed back up
 */
public record ShacSettings(double share, double lambda, double leastSpread) {
  public static final ShacSettings NONE = new ShacSettings(0, 0, 0);

  // From an eighth of a bounded real's half range to a sixtieth.
  private static final double FIRST_SPREAD = -1.5;
  private static final double LAST_SPREAD = -5;

  public static ShacSettings of(double share, double lambda) {
    return new ShacSettings(share, lambda, FIRST_SPREAD);
  }

  /** For an agent whose reals must stay narrow. */
  public ShacSettings narrowed() {
    return new ShacSettings(share, lambda, Double.NEGATIVE_INFINITY);
  }

  /** Then the jumps are explosions, and only gradients say how to keep away from them. */
  public boolean isGentle() {
    return leastSpread == Double.NEGATIVE_INFINITY;
  }

  /** Credit has so little noise that it would narrow a real long before its peak is right. */
  ShacSettings at(double progress) {
    return new ShacSettings(share, lambda, leastSpread + progress * (LAST_SPREAD - FIRST_SPREAD));
  }
}

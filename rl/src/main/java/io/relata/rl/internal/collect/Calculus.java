package io.relata.rl.internal.collect;

/**
 * How a coach uses an environment's derivative.
 *
 * @param share of a number's advantage, what comes from the model; 0 for none
 * @param lambda what is left of the model's own slopes after each step back. The critic's fill in.
 */
public record Calculus(double share, double lambda) {
  public static final Calculus NONE = new Calculus(0, 0);
}

package io.relata.rl.learning;

import io.relata.policy.shared.choice.Outputs;

/**
 * The legal candidates of one draw. Every network of a run has the same ones for a step, in the
 * same order.
 */
public final class Candidates {
  private final Outputs outputs;
  private final int[] places;
  private final double[] probabilities;
  private final int drawn;

  Candidates(Outputs outputs, int[] places, double[] probabilities, int drawn) {
    this.outputs = outputs;
    this.places = places;
    this.probabilities = probabilities;
    this.drawn = drawn;
  }

  public int size() {
    return places.length;
  }

  /** The one that was drawn. */
  public int drawn() {
    return drawn;
  }

  /** The softmax of the outputs. */
  public double probability(int candidate) {
    return probabilities[candidate];
  }

  /**
   * The action head's output: a policy's logit, or whatever a learner trains it to be, such as an
   * advantage.
   */
  public double output(int candidate) {
    return outputs.get(places[candidate]);
  }

  int place(int candidate) {
    return places[candidate];
  }
}

package io.relata.policy.internal;

import com.google.common.primitives.Doubles;
import io.relata.model.Action;
import io.relata.model.internal.SingleActions;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A softmax distribution over the legal options of one input, with the critic's value. */
public final class Scores {
  private final Input input;
  private final double[] logProbabilities;
  private final double entropy;
  private final double value;

  Scores(Input input, float[] logits, int from, double value) {
    this.input = input;
    this.value = value;
    logProbabilities = new double[input.options().length];
    Arrays.setAll(logProbabilities, i -> logits[from + i]);
    double top = Doubles.max(logProbabilities);
    double total = 0;
    double weighted = 0;
    for (double logit : logProbabilities) {
      double weight = Math.exp(logit - top);
      total += weight;
      weighted += weight * (logit - top);
    }
    double logTotal = Math.log(total);
    Arrays.setAll(logProbabilities, i -> logProbabilities[i] - top - logTotal);
    entropy = logTotal - weighted / total;
    if (!Double.isFinite(entropy + value)) {
      throw new NotFiniteException("the network's output");
    }
  }

  public int optionCount() {
    return logProbabilities.length;
  }

  public Action action(int option) {
    return SingleActions.flipping(input.graph().instance(), input.options()[option]);
  }

  public double logProbability(int option) {
    return logProbabilities[option];
  }

  public double entropy() {
    return entropy;
  }

  /** In the rewards' units. */
  public double value() {
    return value;
  }

  public int greedy() {
    return Doubles.indexOf(logProbabilities, Doubles.max(logProbabilities));
  }

  public int sample(RandomGenerator random) {
    double rest = random.nextDouble();
    for (int option = 0; option < logProbabilities.length; option++) {
      rest -= Math.exp(logProbabilities[option]);
      if (rest < 0) {
        return option;
      }
    }
    return greedy();
  }

  /** Carries a loss's slopes back to the logits, by the softmax's derivatives. */
  void writeGradient(Slopes slopes, float[] gradient, int from) {
    for (int i = 0; i < logProbabilities.length; i++) {
      double probability = Math.exp(logProbabilities[i]);
      gradient[from + i] =
          (float)
              (slopes.logProbability() * ((i == slopes.option() ? 1 : 0) - probability)
                  - slopes.entropy() * probability * (logProbabilities[i] + entropy));
    }
  }
}

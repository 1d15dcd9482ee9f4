package io.relata.policy.shared.choice;

import com.google.common.primitives.Doubles;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Where a decision's choices come from. */
public interface Sampler {
  /** An index, given weights that are proportional to the probabilities. Some may be 0. */
  int pick(double[] weights);

  /** A quantile of a distribution over numbers, in (0, 1), or NaN for its peak. */
  double quantile();

  static Sampler greedy() {
    return new Sampler() {
      @Override
      public int pick(double[] weights) {
        return Doubles.indexOf(weights, Doubles.max(weights));
      }

      @Override
      public double quantile() {
        return Double.NaN;
      }
    };
  }

  /** Samples with the weights raised to a power; one below 1 makes unlikely choices likelier. */
  static Sampler tempered(double power, RandomGenerator random) {
    Sampler sampler = sampling(random);
    return new Sampler() {
      @Override
      public int pick(double[] weights) {
        return sampler.pick(
            Arrays.stream(weights).map(weight -> Math.pow(weight, power)).toArray());
      }

      @Override
      public double quantile() {
        return sampler.quantile();
      }
    };
  }

  static Sampler sampling(RandomGenerator random) {
    return new Sampler() {
      @Override
      public int pick(double[] weights) {
        double total = 0;
        for (double weight : weights) {
          total += weight;
        }
        double rest = random.nextDouble() * total;
        int picked = 0;
        for (int i = 0; i < weights.length && rest >= 0; i++) {
          picked = weights[i] > 0 ? i : picked;
          rest -= weights[i];
        }
        return picked;
      }

      @Override
      public double quantile() {
        return ((double) (random.nextLong() >>> 12) + 0.5) * 0x1.0p-52;
      }
    };
  }
}

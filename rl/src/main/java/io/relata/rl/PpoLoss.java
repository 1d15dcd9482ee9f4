package io.relata.rl;

import com.google.common.collect.ImmutableMap;
import com.google.common.primitives.Doubles;
import io.relata.policy.shared.Loss;
import io.relata.policy.shared.choice.Scores;
import io.relata.policy.shared.choice.Slopes;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * PPO's loss on one minibatch: clipped surrogate, squared value error and entropy bonus.
 *
 * <p>Each draw of an action is clipped on its own. The ratio of hundreds of draws together would be
 * outside any clipping range after the smallest step.
 */
final class PpoLoss implements Loss {
  // Keeps a density that has moved very far from overflowing.
  private static final double LARGEST_LOG_RATIO = 5;

  private static final double BOUNDED_SHARE = 0.03;
  private static final double UNBOUNDED_SHARE = 0.4;
  private static final double AMPLE_ENTROPY = 4;

  private final PpoConfig config;
  private final List<List<Sample>> sequences;
  private final double entropyWeight;
  private final double share;
  // By sequence, so that the sums do not depend on which thread scored which.
  private final Terms[] terms;

  private static final class Terms {
    double policyLoss;
    double valueLoss;
    double entropy;
    double kl;
    double clipFraction;
  }

  PpoLoss(PpoConfig config, double entropyWeight, List<List<Sample>> sequences) {
    this.entropyWeight = entropyWeight;
    this.config = config;
    this.sequences = sequences;
    share = 1.0 / sequences.stream().mapToInt(List::size).sum();
    terms = Stream.generate(Terms::new).limit(sequences.size()).toArray(Terms[]::new);
  }

  @Override
  public Slopes slopes(int sequence, int step, Scores scores) {
    Sample sample = sequences.get(sequence).get(step);
    Terms sums = terms[sequence];
    double[] before = sample.transition().scores().logProbabilities();
    double[] slopes = new double[before.length];
    for (int draw = 0; draw < slopes.length; draw++) {
      double logRatio = Math.min(LARGEST_LOG_RATIO, scores.logProbabilities()[draw] - before[draw]);
      double ratio = Math.exp(logRatio);
      double gain = ratio * sample.advantage();
      double clippedGain =
          Math.max(1 - config.clip(), Math.min(1 + config.clip(), ratio)) * sample.advantage();
      slopes[draw] = gain <= clippedGain ? -share * gain : 0;
      sums.policyLoss -= Math.min(gain, clippedGain);
      sums.kl += (ratio - 1 - logRatio) / slopes.length;
      sums.clipFraction += Math.abs(ratio - 1) > config.clip() ? 1.0 / slopes.length : 0;
    }
    double error = (scores.value() - sample.target()) / sample.targetScale();
    sums.valueLoss += error * error / 2;
    sums.entropy += scores.entropy();
    return new Slopes(
        slopes,
        -share * entropyWeight,
        own -> -share * entropyWeight * numberShare(own),
        share * config.valueWeight() * error / sample.targetScale());
  }

  /**
   * A number's share of the entropy bonus. A bounded one starts out spread over its range and needs
   * little. An unbounded one must find its magnitude, but could earn any bonus by growing for ever.
   */
  private static double numberShare(double unboundedEntropy) {
    return Double.isNaN(unboundedEntropy)
        ? BOUNDED_SHARE
        : UNBOUNDED_SHARE * Doubles.constrainToRange(AMPLE_ENTROPY - unboundedEntropy, -1, 1);
  }

  double total() {
    return mean(
        sums ->
            sums.policyLoss + config.valueWeight() * sums.valueLoss - entropyWeight * sums.entropy);
  }

  /** An estimate of how far a draw's distribution has moved since the rollout. */
  double kl() {
    return mean(sums -> sums.kl);
  }

  Map<String, Double> diagnostics() {
    return ImmutableMap.of(
        "policyLoss",
        mean(sums -> sums.policyLoss),
        "valueLoss",
        mean(sums -> sums.valueLoss),
        "entropy",
        mean(sums -> sums.entropy),
        "kl",
        kl(),
        "clipFraction",
        mean(sums -> sums.clipFraction));
  }

  private double mean(ToDoubleFunction<Terms> term) {
    double sum = 0;
    for (Terms sums : terms) {
      sum += term.applyAsDouble(sums);
    }
    return share * sum;
  }
}

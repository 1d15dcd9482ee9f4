package io.relata.rl;

import com.google.common.collect.ImmutableMap;
import io.relata.policy.internal.ActorCritic;
import io.relata.policy.internal.Scores;
import io.relata.policy.internal.Slopes;
import java.util.List;
import java.util.Map;

/** PPO's loss on one minibatch: clipped surrogate, squared value error and entropy bonus. */
final class PpoLoss implements ActorCritic.Loss {
  private final PpoConfig config;
  private final List<Sample> samples;
  private double policyLoss;
  private double valueLoss;
  private double entropy;
  private double kl;
  private double clipFraction;

  PpoLoss(PpoConfig config, List<Sample> samples) {
    this.config = config;
    this.samples = samples;
  }

  @Override
  public Slopes slopes(int input, Scores scores) {
    Sample sample = samples.get(input);
    int option = sample.transition().option();
    double logRatio = scores.logProbability(option) - sample.transition().logProbability();
    double ratio = Math.exp(logRatio);
    double gain = ratio * sample.advantage();
    double clippedGain =
        Math.max(1 - config.clip(), Math.min(1 + config.clip(), ratio)) * sample.advantage();
    double error = (scores.value() - sample.target()) / sample.targetScale();

    double share = 1.0 / samples.size();
    policyLoss -= share * Math.min(gain, clippedGain);
    valueLoss += share * error * error / 2;
    entropy += share * scores.entropy();
    kl += share * (ratio - 1 - logRatio);
    clipFraction += Math.abs(ratio - 1) > config.clip() ? share : 0;

    return new Slopes(
        option,
        gain <= clippedGain ? -share * gain : 0,
        -share * config.entropyWeight(),
        share * config.valueWeight() * error / sample.targetScale());
  }

  double total() {
    return policyLoss + config.valueWeight() * valueLoss - config.entropyWeight() * entropy;
  }

  /** An estimate of how far the policy has moved since the rollout. */
  double kl() {
    return kl;
  }

  Map<String, Double> diagnostics() {
    return ImmutableMap.of(
        "policyLoss",
        policyLoss,
        "valueLoss",
        valueLoss,
        "entropy",
        entropy,
        "kl",
        kl,
        "clipFraction",
        clipFraction);
  }
}

package io.relata.rl;

import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import com.google.common.math.Stats;
import io.relata.rl.learning.Adam;
import io.relata.rl.learning.Batch;
import io.relata.rl.learning.Collecting;
import io.relata.rl.learning.Gradient;
import io.relata.rl.learning.KlAdaptiveRate;
import io.relata.rl.learning.LearnerProvider;
import io.relata.rl.learning.Loss;
import io.relata.rl.learning.Network;
import io.relata.rl.learning.Rollout;
import io.relata.rl.learning.Round;
import io.relata.rl.learning.Sample;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Proximal policy optimisation (Schulman et al., 2017) over environments of any mix of sizes. */
public final class Ppo extends Learner {
  // Keeps a density that has moved very far from overflowing.
  private static final double LARGEST_LOG_RATIO = 5;

  // An update that must stop this soon has too large a step size.
  private static final int FEW_UPDATES = 2;

  public Ppo(PpoConfig config) {
    super(new Provider(), config);
  }

  private static final class Provider implements LearnerProvider<PpoConfig> {
    @Override
    public String name() {
      return "ppo";
    }

    @Override
    public PpoConfig defaults() {
      return PpoConfig.defaults();
    }

    @Override
    public Collecting collecting(PpoConfig config) {
      Collecting inTurns =
          Collecting.of(config.environments(), config.rolloutSteps(), config.discount());
      return config.advantages() == Advantages.VTRACE ? inTurns.ahead() : inTurns;
    }

    @Override
    public Update begin(PpoConfig config, Setup setup) {
      Adam optimiser = setup.newAdam(setup.network());
      KlAdaptiveRate rate = setup.newAdaptiveRate();
      return round -> learn(config, setup.network(), optimiser, rate, round);
    }
  }

  private static void learn(
      PpoConfig config, Network network, Adam optimiser, KlAdaptiveRate rate, Round round) {
    Rollout rollout = round.collect();

    Batch<Sample> samples =
        config.advantages() == Advantages.VTRACE
            ? rollout.vTraceSamples(config.lambda())
            : rollout.samples(config.lambda());
    network.adaptValues(samples);

    double schedule = config.schedule().factor(round.progress());
    double learningRate = config.learningRate() * schedule * rate.factor();
    double entropyWeight = config.entropyWeight() * schedule * rollout.entropyShare();
    Batch<Sample> sequences = samples.cut(network.isRecurrent() ? config.sequenceLength() : 1);
    Random random = new Random(round.seed());
    int updates = 0;
    boolean wentTooFar = false;
    epochs:
    for (int epoch = 0; epoch < config.epochs(); epoch++) {
      for (Batch<Sample> minibatch : minibatches(sequences, config.minibatchSize(), random)) {
        if (round.shouldStop()) {
          break epochs;
        }
        Gradient gradient =
            network.gradient(minibatch, loss(config, entropyWeight, minibatch.size()));
        gradient.means().forEach(round::report);
        wentTooFar = config.targetKl() > 0 && gradient.mean("kl") > config.targetKl();
        if (wentTooFar) {
          break epochs;
        }
        round.report(
            "gradientNorm", optimiser.step(gradient, learningRate, config.maxGradientNorm()));
        updates++;
      }
    }

    rate.adapt(rollout, wentTooFar && updates <= FEW_UPDATES);
    round.report("updates", updates);
    round.report("learningRate", learningRate);
    round.report("explainedVariance", explainedVariance(samples.steps()));
  }

  /**
   * The sequences in a random order and in equal parts, since a small remainder would make a noisy
   * step.
   */
  static List<Batch<Sample>> minibatches(Batch<Sample> samples, int mostSteps, Random random) {
    List<List<Sample>> shuffled = new ArrayList<>(samples.sequences());
    Collections.shuffle(shuffled, random);
    int parts = IntMath.divide(samples.size(), mostSteps, RoundingMode.UP);
    return Lists.transform(
        Lists.partition(shuffled, IntMath.divide(shuffled.size(), parts, RoundingMode.UP)),
        Batch::ofSequences);
  }

  /**
   * The mean over some steps of {@code -min(ratio * A, clip(ratio) * A) + valueWeight * error^2 / 2
   * - entropyWeight * entropy}.
   *
   * <p>Each draw of an action is clipped on its own. The ratio of hundreds of draws together would
   * be outside any clipping range after the smallest step.
   */
  static Loss<Sample> loss(PpoConfig config, double entropyWeight, int steps) {
    double share = 1.0 / steps;
    return (sample, scores, slopes) -> {
      double policyLoss = 0;
      double kl = 0;
      double clipFraction = 0;
      for (int draw = 0; draw < scores.draws(); draw++) {
        double logRatio =
            Math.min(LARGEST_LOG_RATIO, scores.logProbability(draw) - sample.logProbability(draw));
        double ratio = Math.exp(logRatio);
        double gain = ratio * sample.advantage(draw);
        double clippedGain =
            Math.max(1 - config.clip(), Math.min(1 + config.clip(), ratio))
                * sample.advantage(draw);
        slopes.byLogProbability(draw, gain <= clippedGain ? -share * gain : 0);
        policyLoss -= Math.min(gain, clippedGain);
        kl += (ratio - 1 - logRatio) / scores.draws();
        clipFraction += Math.abs(ratio - 1) > config.clip() ? 1.0 / scores.draws() : 0;
      }

      double error = (scores.value() - sample.target()) / sample.targetScale();
      slopes.byValue(share * config.valueWeight() * error / sample.targetScale());
      slopes.entropyBonus(share * entropyWeight);

      slopes.report("policyLoss", policyLoss);
      slopes.report("valueLoss", error * error / 2);
      slopes.report("entropy", scores.entropy());
      slopes.report("kl", kl);
      slopes.report("clipFraction", clipFraction);
    };
  }

  /** How much of the targets' variance the critic foresaw; not finite where they have none. */
  private static double explainedVariance(List<Sample> samples) {
    Stats targets = Stats.of(samples.stream().mapToDouble(Sample::target));
    Stats errors =
        Stats.of(samples.stream().mapToDouble(sample -> sample.target() - sample.value()));
    return 1 - errors.populationVariance() / targets.populationVariance();
  }
}

package org.example;

import io.relata.rl.learning.Adam;
import io.relata.rl.learning.Batch;
import io.relata.rl.learning.Gradient;
import io.relata.rl.learning.LearnerProvider;
import io.relata.rl.learning.Loss;
import io.relata.rl.learning.Network;
import io.relata.rl.learning.Sample;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import io.relata.support.Meaning;

/** REINFORCE (Williams, 1992), with the critic as its baseline. */
public final class Reinforce implements LearnerProvider<Reinforce.Settings> {
  /** Set as {@code reinforce.learningRate} and so on. */
  public record Settings(
      @Meaning("Adam's step size") double learningRate,
      @Meaning("The weight of the entropy bonus") double entropyWeight) {}

  @Override
  public String name() {
    return "reinforce";
  }

  @Override
  public Settings defaults() {
    return new Settings(0.01, 0.01);
  }

  @Override
  public Update begin(Settings settings, Setup setup) {
    Network network = setup.network();
    Adam optimiser = setup.newAdam(network);
    return round -> {
      Batch<Sample> samples = round.collect().samples(1);
      network.adaptValues(samples);
      Gradient gradient = network.gradient(samples, loss(settings, 1.0 / samples.size()));
      optimiser.step(gradient, settings.learningRate() * (1 - round.progress()), 1);
      gradient.means().forEach(round::report);
    };
  }

  private static Loss<Sample> loss(Settings settings, double share) {
    return (sample, scores, slopes) -> {
      double error = (scores.value() - sample.target()) / sample.targetScale();
      slopes.byLogProbability(-share * sample.advantage());
      slopes.byValue(share * error / sample.targetScale());
      slopes.entropyBonus(share * settings.entropyWeight());
      slopes.report("valueLoss", error * error / 2);
    };
  }
}

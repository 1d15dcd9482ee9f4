package io.relata.rl.internal.imitation;

import com.google.common.primitives.Doubles;
import io.relata.rl.learning.Adam;
import io.relata.rl.learning.Batch;
import io.relata.rl.learning.Gradient;
import io.relata.rl.learning.Loss;
import io.relata.rl.learning.Network;
import io.relata.rl.learning.ReplayBuffer;
import io.relata.rl.learning.Round;
import io.relata.rl.learning.Sample;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Update;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Raises the log-probability of the teacher's actions, on minibatches from all that was kept. */
public final class ImitationUpdate implements Update {
  private static final int MINIBATCH = 64;
  private static final int SEQUENCE_LENGTH = 16;
  private static final double LAMBDA = 0.9;
  private static final double VALUE_WEIGHT = 0.25;

  private final Network network;
  private final Adam optimiser;
  private final ReplayBuffer<List<Sample>> buffer;
  private final int length;
  private final int reuse;
  private final double learningRate;

  public ImitationUpdate(Setup setup, int bufferSize, int reuse, double learningRate) {
    this.reuse = reuse;
    this.learningRate = learningRate;
    network = setup.network();
    optimiser = setup.newAdam(network);
    length = network.isRecurrent() ? SEQUENCE_LENGTH : 1;
    buffer = setup.newSampleBuffer(Math.max(1, bufferSize / length));
  }

  @Override
  public void learn(Round round) {
    Batch<Sample> fresh = round.collect().samples(LAMBDA);
    round.adaptInputs();
    network.adaptValues(fresh);
    fresh.cut(length).sequences().forEach(buffer::add);

    RandomGenerator random = new SplittableRandom(round.seed());
    for (long seen = 0; seen < (long) reuse * fresh.size() && !round.shouldStop(); ) {
      Batch<Sample> minibatch = Batch.ofSequences(buffer.draw(MINIBATCH / length, random));
      Gradient gradient = network.gradient(minibatch, loss(minibatch.size()));
      gradient.means().forEach(round::report);
      round.report(
          "gradientNorm", optimiser.step(gradient, learningRate * (1 - round.progress()), 1));
      seen += minibatch.size();
    }
  }

  private static Loss<Sample> loss(int steps) {
    return (sample, scores, slopes) -> {
      slopes.byLogProbability(-1.0 / steps);
      // An old sample's scale may be far below today's error.
      double error =
          Doubles.constrainToRange(
              (scores.value() - sample.target()) / sample.targetScale(), -3, 3);
      slopes.byValue(VALUE_WEIGHT * error / sample.targetScale() / steps);
      slopes.report("policyLoss", -scores.logProbability());
    };
  }
}

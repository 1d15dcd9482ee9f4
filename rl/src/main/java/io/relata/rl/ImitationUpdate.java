package io.relata.rl;

import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperiencePacker;
import io.relata.policy.shared.ExperienceUnpacker;
import io.relata.policy.shared.Gradients;
import io.relata.policy.shared.choice.Slopes;
import io.relata.policy.shared.experience.Input;
import io.relata.rl.internal.collect.Harvest;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;

/** Raises the log-probability of the teacher's actions, on minibatches from all that was kept. */
final class ImitationUpdate implements Learner.Update {
  private static final int MINIBATCH = 64;
  private static final int SEQUENCE_LENGTH = 16;
  private static final double LAMBDA = 0.9;
  private static final double VALUE_WEIGHT = 0.25;

  private final ImitationConfig config;
  private final ActorCritic network;
  private final Adam optimiser;
  private final ReplayBuffer<List<Sample>> buffer;
  private final int length;

  ImitationUpdate(ImitationConfig config, ActorCritic network) {
    this.config = config;
    this.network = network;
    optimiser = new Adam(network.weights().values());
    length = network.isRecurrent() ? SEQUENCE_LENGTH : 1;
    buffer = new ReplayBuffer<>(Math.max(1, config.bufferSize() / length));
  }

  @Override
  public Map<String, Double> learn(
      Harvest rollout, double progress, long seed, BooleanSupplier stop) {
    List<Sample> samples = Sample.of(rollout, LAMBDA);
    List<Input> inputs = Lists.transform(samples, Sample::input);
    network.observe(inputs);
    network.observeTargets(inputs, Stats.of(samples.stream().mapToDouble(Sample::target)));
    Sample.sequences(rollout, samples, length).forEach(buffer::add);
    RandomGenerator random = new SplittableRandom(seed);
    Diagnostics measured = new Diagnostics();
    for (long seen = 0; seen < (long) config.reuse() * samples.size() && !stop.getAsBoolean(); ) {
      List<List<Sample>> minibatch =
          buffer.draw(MINIBATCH / length, random).stream()
              .sorted(Comparator.comparingInt(sequence -> -sequence.size()))
              .toList();
      int steps = minibatch.stream().mapToInt(List::size).sum();
      double[] surprises = new double[minibatch.size()];
      float[] gradient =
          new Gradients(network)
              .gradient(
                  Lists.transform(
                      minibatch, sequence -> Lists.transform(sequence, Sample::experience)),
                  (sequence, step, scores) -> {
                    Sample sample = minibatch.get(sequence).get(step);
                    surprises[sequence] -= scores.logProbability() / steps;
                    double[] slopes = new double[scores.logProbabilities().length];
                    Arrays.fill(slopes, -1.0 / steps);
                    // An old sample's scale may be far below today's error.
                    double error =
                        Doubles.constrainToRange(
                            (scores.value() - sample.target()) / sample.targetScale(), -3, 3);
                    return new Slopes(
                        slopes, 0, VALUE_WEIGHT * error / sample.targetScale() / steps);
                  });
      measured.add("policyLoss", Arrays.stream(surprises).sum());
      measured.add(
          "gradientNorm", optimiser.step(gradient, config.learningRate() * (1 - progress), 1));
      seen += steps;
    }
    return measured.means();
  }

  @Override
  public void pack(ExperiencePacker out) {
    optimiser.pack(out);
    buffer.pack(out, sequence -> out.list(sequence, sample -> sample.pack(out)));
  }

  @Override
  public void unpack(ExperienceUnpacker in) {
    optimiser.unpack(in);
    buffer.unpack(in, () -> in.list(() -> Sample.unpack(in)));
  }
}

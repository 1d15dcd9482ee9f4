package io.relata.rl;

import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.ExperiencePacker;
import io.relata.policy.shared.ExperienceUnpacker;
import io.relata.policy.shared.Gradients;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.policy.shared.experience.Input;
import io.relata.rl.internal.collect.Harvest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;

/** The learning half of a PPO round: epochs of minibatch steps on one rollout. */
final class PpoUpdate implements Learner.Update {
  private final PpoConfig config;
  private final ActorCritic network;
  private final Adam optimiser;

  PpoUpdate(PpoConfig config, ActorCritic network) {
    this.config = config;
    this.network = network;
    optimiser = new Adam(network.weights().values());
  }

  @Override
  public Map<String, Double> learn(
      Harvest rollout, double progress, long seed, BooleanSupplier stop) {
    List<Sample> samples = Sample.of(rollout, config.lambda());
    List<Input> inputs = samples.stream().map(Sample::input).toList();
    Stats targets = Stats.of(samples.stream().mapToDouble(Sample::target));
    network.observeTargets(inputs, targets);
    double learningRate = config.learningRate() * config.schedule().factor(progress);

    Diagnostics measured = new Diagnostics();
    int updates = 0;
    for (List<List<Sample>> minibatch :
        minibatches(
            Sample.sequences(rollout, samples, network.isRecurrent() ? config.sequenceLength() : 1),
            samples.size(),
            new Random(seed))) {
      if (stop.getAsBoolean()) {
        break;
      }
      PpoLoss loss =
          new PpoLoss(
              config, config.entropyWeight() * config.schedule().factor(progress), minibatch);
      float[] gradient =
          new Gradients(network)
              .gradient(
                  minibatch.stream()
                      .map(sequence -> Lists.transform(sequence, Sample::experience))
                      .toList(),
                  loss);
      if (!Double.isFinite(loss.total())) {
        throw new NotFiniteException("the loss");
      }
      loss.diagnostics().forEach(measured::add);
      if (config.targetKl() > 0 && loss.kl() > config.targetKl()) {
        break;
      }
      measured.add(
          "gradientNorm", optimiser.step(gradient, learningRate, config.maxGradientNorm()));
      updates++;
    }
    // Only now, so that the update sees the inputs as the rollout did.
    network.observe(inputs);

    measured.add("updates", (double) updates);
    measured.add("learningRate", learningRate);
    if (targets.populationVariance() > 0) {
      Stats errors =
          Stats.of(
              samples.stream()
                  .mapToDouble(sample -> sample.target() - sample.transition().value()));
      measured.add(
          "explainedVariance", 1 - errors.populationVariance() / targets.populationVariance());
    }
    return measured.means();
  }

  private List<List<List<Sample>>> minibatches(
      List<List<Sample>> sequences, int samples, Random random) {
    // Equal parts, since a small remainder would make a noisy step.
    int parts = (samples + config.minibatchSize() - 1) / config.minibatchSize();
    List<List<List<Sample>>> minibatches = new ArrayList<>();
    for (int epoch = 0; epoch < config.epochs(); epoch++) {
      List<List<Sample>> shuffled = new ArrayList<>(sequences);
      Collections.shuffle(shuffled, random);
      minibatches.addAll(Lists.partition(shuffled, (sequences.size() + parts - 1) / parts));
    }
    return Lists.transform(
        minibatches,
        minibatch ->
            minibatch.stream()
                .sorted(Comparator.comparingInt(sequence -> -sequence.size()))
                .toList());
  }

  @Override
  public void pack(ExperiencePacker out) {
    optimiser.pack(out);
  }

  @Override
  public void unpack(ExperienceUnpacker in) {
    optimiser.unpack(in);
  }
}

package io.relata.rl;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.math.Stats;
import com.google.common.math.StatsAccumulator;
import io.relata.policy.internal.ActorCritic;
import io.relata.policy.internal.Input;
import io.relata.policy.internal.NotFiniteException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/** The learning half of a PPO round: epochs of minibatch steps on one rollout. */
final class PpoUpdate {
  private final PpoConfig config;
  private final ActorCritic network;
  private final Adam optimiser;

  PpoUpdate(PpoConfig config, ActorCritic network) {
    this.config = config;
    this.network = network;
    optimiser = new Adam(network.weights().values());
  }

  /** Updates the network, and returns the means of the diagnostics. */
  Map<String, Double> learn(Rollout rollout, double progress, long seed, BooleanSupplier stop) {
    List<Sample> samples = Sample.of(rollout, config.lambda());
    List<Input> inputs = samples.stream().map(Sample::input).toList();
    Stats targets = Stats.of(samples.stream().mapToDouble(Sample::target));
    network.observeTargets(inputs, targets);
    double learningRate = config.learningRate() * config.schedule().factor(progress);

    Map<String, StatsAccumulator> measured = new LinkedHashMap<>();
    BiConsumer<String, Double> measure =
        (name, value) -> measured.computeIfAbsent(name, key -> new StatsAccumulator()).add(value);
    int updates = 0;
    for (List<List<Sample>> minibatch :
        minibatches(sequences(rollout, samples), samples.size(), new Random(seed))) {
      if (stop.getAsBoolean()) {
        break;
      }
      PpoLoss loss = new PpoLoss(config, minibatch);
      float[] gradient =
          network.gradient(
              minibatch.stream()
                  .map(sequence -> Lists.transform(sequence, Sample::experience))
                  .toList(),
              loss);
      if (!Double.isFinite(loss.total())) {
        throw new NotFiniteException("the loss");
      }
      loss.diagnostics().forEach(measure);
      if (config.targetKl() > 0 && loss.kl() > config.targetKl()) {
        break;
      }
      measure.accept(
          "gradientNorm", optimiser.step(gradient, learningRate, config.maxGradientNorm()));
      updates++;
    }
    // Only now, so that the update sees the inputs as the rollout did.
    network.observe(inputs);

    measure.accept("updates", (double) updates);
    measure.accept("learningRate", learningRate);
    if (targets.populationVariance() > 0) {
      Stats errors =
          Stats.of(
              samples.stream()
                  .mapToDouble(sample -> sample.target() - sample.transition().value()));
      measure.accept(
          "explainedVariance", 1 - errors.populationVariance() / targets.populationVariance());
    }
    return Maps.transformValues(measured, StatsAccumulator::mean);
  }

  /**
   * Runs of consecutive steps for a recurrent agent to learn through; for any other, single steps.
   */
  private List<List<Sample>> sequences(Rollout rollout, List<Sample> samples) {
    List<List<Sample>> sequences = new ArrayList<>();
    int first = 0;
    for (Segment segment : rollout.segments()) {
      int end = first + segment.transitions().size();
      sequences.addAll(
          Lists.partition(
              samples.subList(first, end), network.isRecurrent() ? config.sequenceLength() : 1));
      first = end;
    }
    return sequences;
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
}

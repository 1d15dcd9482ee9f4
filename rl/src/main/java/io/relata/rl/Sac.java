package io.relata.rl;

import io.relata.model.BadInputException;
import io.relata.model.Predicate;
import io.relata.rl.internal.sac.SoftNetworks;
import io.relata.rl.internal.sac.SoftScales;
import io.relata.rl.learning.Batch;
import io.relata.rl.learning.Collecting;
import io.relata.rl.learning.LearnerProvider;
import io.relata.rl.learning.ReplayBuffer;
import io.relata.rl.learning.Round;
import io.relata.rl.learning.Setup;
import io.relata.rl.learning.Transition;
import io.relata.rl.learning.Update;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Soft actor-critic for boolean and enum actions (Christodoulou, 2019), with a replay buffer of
 * graphs.
 */
public final class Sac extends Learner {
  private static final int ENVIRONMENTS = 16;
  private static final int ROLLOUT_STEPS = 16;
  private static final int MINIBATCH = 64;
  private static final int SEQUENCE_LENGTH = 16;

  public Sac(SacConfig config) {
    super(new Provider(), config);
  }

  private static final class Provider implements LearnerProvider<SacConfig> {
    @Override
    public String name() {
      return "sac";
    }

    @Override
    public SacConfig defaults() {
      return SacConfig.defaults();
    }

    @Override
    public Collecting collecting(SacConfig config) {
      return Collecting.of(ENVIRONMENTS, ROLLOUT_STEPS, config.discount());
    }

    @Override
    public Update begin(SacConfig config, Setup setup) {
      for (Predicate action : setup.network().model().predicates()) {
        if (action.role() == Predicate.Role.ACTION && action.range().isNumeric()) {
          throw new BadInputException(
              "soft actor-critic takes no numeric actions, such as '" + action + "'; use ppo");
        }
      }
      SoftScales scales = new SoftScales(setup);
      SoftNetworks networks =
          new SoftNetworks(setup, scales, config.learningRate(), config.targetRate());
      ReplayBuffer<Transition> buffer = setup.newTransitionBuffer(config.bufferSize());
      return round -> learn(config, scales, networks, buffer, round);
    }
  }

  private static void learn(
      SacConfig config,
      SoftScales scales,
      SoftNetworks networks,
      ReplayBuffer<Transition> buffer,
      Round round) {
    Batch<Transition> fresh = round.collect().transitions();
    fresh.steps().forEach(buffer::add);
    round.adaptInputs();
    if (!scales.areSet()) {
      scales.setFrom(fresh, networks.all());
    }

    RandomGenerator random = new SplittableRandom(round.seed());
    for (long seen = 0;
        scales.areSet() && seen < (long) config.reuse() * fresh.size() && !round.shouldStop();
        seen += MINIBATCH) {
      double entropy =
          networks.step(
              networks.remember()
                  ? sequences(buffer, random)
                  : Batch.of(buffer.draw(MINIBATCH, random)),
              round);
      scales.steerTemperature(entropy, config.entropyShare() * (1 - round.progress() * 2 / 3));
      round.report("entropy", entropy);
      round.report("temperature", scales.temperature());
    }
  }

  /** A memory learns only where the gradient flows from one step back to an earlier one. */
  private static Batch<Transition> sequences(
      ReplayBuffer<Transition> buffer, RandomGenerator random) {
    List<List<Transition>> sequences = new ArrayList<>();
    for (int run = 0; run < MINIBATCH / SEQUENCE_LENGTH; run++) {
      Transition before = null;
      for (Transition step : buffer.drawRun(SEQUENCE_LENGTH, random)) {
        if (before == null || !before.leadsTo(step)) {
          sequences.add(new ArrayList<>());
        }
        sequences.get(sequences.size() - 1).add(step);
        before = step;
      }
    }
    return Batch.ofSequences(sequences);
  }
}

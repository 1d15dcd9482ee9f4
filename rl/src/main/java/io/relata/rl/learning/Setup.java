package io.relata.rl.learning;

import io.relata.gnn.shared.weights.Soap;
import io.relata.policy.shared.ActorCritic;
import io.relata.rl.internal.update.LearnerState;
import io.relata.rl.internal.update.UpdateSettings;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.List;

/**
 * Gives a learner the agent's network, and makes what it keeps between rounds. All of that goes
 * into checkpoints, in the order in which it was made. It can be made only during {@link
 * LearnerProvider#begin}.
 */
public final class Setup {
  private final Network network;
  private final long seed;
  private final LearnerState kept;
  private final UpdateSettings settings;

  /**
   * For the training loop.
   *
   * @hidden
   */
  public Setup(ActorCritic network, long seed, LearnerState kept, UpdateSettings settings) {
    this.settings = settings;
    this.network = new Network(network, settings);
    this.seed = seed;
    this.kept = kept;
  }

  /** The network of the agent in training. */
  public Network network() {
    return network;
  }

  /**
   * Another network of the same shape, such as a second critic. It sees its inputs as the agent's
   * does. Its first weights follow from the run's seed and the {@code stream}, so two of one stream
   * start as equals.
   */
  public Network newNetwork(int stream) {
    ActorCritic sibling = network.inner().sibling(Seeds.split(seed, stream));
    kept.add(out -> out.network(sibling), in -> in.networkInto(sibling));
    return new Network(sibling, settings.withoutImitation());
  }

  public Adam newAdam(Network trained) {
    Adam adam =
        new Adam(
            trained.weights(),
            trained.inner().weights().frozen(),
            settings.hasSoap() ? Soap.of(trained.inner().weights()) : List.of(),
            settings.weightDecay(),
            trained.inner().backend().threads());
    kept.add(adam::pack, adam::unpack);
    return adam;
  }

  /** A factor for a learning rate that adapts. */
  public KlAdaptiveRate newAdaptiveRate() {
    return new KlAdaptiveRate(
        settings.adaptsRate() && network.inner().pipeline().model().hasNumericActions(),
        settings.startsSlowly(),
        kept);
  }

  /** An array with these first values, for numbers such as a temperature. Change it in place. */
  public double[] newNumbers(double... first) {
    double[] numbers = first.clone();
    kept.add(
        out -> Arrays.stream(numbers).forEach(out::real),
        in -> Arrays.setAll(numbers, i -> in.real()));
    return numbers;
  }

  /** For single steps, with the states that they led to. */
  public ReplayBuffer<Transition> newTransitionBuffer(int capacity) {
    ReplayBuffer<Transition> buffer = new ReplayBuffer<>(capacity);
    kept.add(
        out -> buffer.pack(out, step -> step.pack(out)),
        in -> buffer.unpack(in, () -> Transition.unpack(in)));
    return buffer;
  }

  /** For sequences of steps, with their advantages and targets. */
  public ReplayBuffer<List<Sample>> newSampleBuffer(int capacity) {
    ReplayBuffer<List<Sample>> buffer = new ReplayBuffer<>(capacity);
    kept.add(
        out -> buffer.pack(out, sequence -> out.list(sequence, sample -> sample.pack(out))),
        in -> buffer.unpack(in, () -> in.list(() -> Sample.unpack(in))));
    return buffer;
  }
}

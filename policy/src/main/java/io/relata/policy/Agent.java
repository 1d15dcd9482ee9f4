package io.relata.policy;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.gnn.Compute;
import io.relata.gnn.EngineKind;
import io.relata.gnn.NetworkConfig;
import io.relata.model.Action;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.Policy;
import io.relata.model.State;
import io.relata.policy.shared.ActorCritic;
import io.relata.policy.shared.Workers;
import io.relata.support.shared.Seeds;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * A graph neural network that plays every instance of one {@link BaseModel}, at any size.
 *
 * <p>Many threads may act with it at once, as long as none trains it.
 */
public final class Agent implements Policy, AutoCloseable {
  private static final int STATES_IN_A_BATCH = 16;

  private final BaseModel model;
  private final NetworkConfig network;
  private final GraphConfig graph;
  private final RandomGenerator ownRandom;
  private volatile @Nullable ActorCritic actorCritic;
  private volatile Choice choice = Choice.GREEDY;

  private Agent(BaseModel model, NetworkConfig network, GraphConfig graph, long seed) {
    this.model = model;
    this.network = network;
    this.graph = graph;
    ownRandom = new Random(Seeds.split(seed, -2));
    actorCritic = new ActorCritic(graph.pipeline(model), network, Seeds.split(seed, -1));
  }

  /** An untrained agent on the model's default graph, with seed 0. */
  public static Agent create(BaseModel model, NetworkConfig network) {
    return create(model, network, GraphConfig.defaults(model), 0);
  }

  /** An untrained agent whose initial weights come from {@code seed}. */
  public static Agent create(BaseModel model, NetworkConfig network, GraphConfig graph, long seed) {
    return new Agent(model, network, graph, seed);
  }

  /**
   * Opens an agent file.
   *
   * @throws BadInputException if it is missing, damaged, or from a later release
   */
  public static Agent load(Path file) {
    return AgentFile.read(file);
  }

  /** Writes the agent atomically, replacing any file of that name. */
  public void save(Path file) throws IOException {
    AgentFile.write(this, file);
  }

  /**
   * An agent with this one's weights, for a model that has gained types, predicates or actions. It
   * plays just as this one does until it is trained.
   *
   * @throws BadInputException if the model lacks or has changed anything
   */
  public Agent grownTo(BaseModel larger) {
    Optional<String> lost = model.missingFrom(larger);
    if (lost.isPresent()) {
      throw new BadInputException("an agent's model can only grow, but " + lost.get());
    }
    Agent grown = new Agent(larger, network, graph, 0);
    grown.actorCritic().inherit(actorCritic());
    grown.choice = choice;
    return grown;
  }

  public BaseModel model() {
    return model;
  }

  public NetworkConfig network() {
    return network;
  }

  public GraphConfig graph() {
    return graph;
  }

  /**
   * Sets the engine, the device and the threads. Without this, the defaults hold, and their notes
   * are logged.
   *
   * @return notes for the user, such as why the automatic choice is PyTorch
   * @throws BadInputException if the engine cannot run this agent
   */
  public List<String> computeOn(Compute compute) {
    return actorCritic().computeOn(compute);
  }

  /** The engine in use: never {@code AUTO}. */
  public EngineKind engine() {
    return actorCritic().engine().kind();
  }

  /** How {@code act} chooses. Training sets it to whichever did better on the training tasks. */
  public Choice choice() {
    return choice;
  }

  public void setChoice(Choice choice) {
    this.choice = choice;
  }

  /**
   * Acts on bare facts, constants included. The objects are those that the facts mention, and every
   * well-typed action counts as legal.
   */
  public Action act(State facts) {
    return act(Observation.of(model, facts));
  }

  /** Acts with the agent's own stream of random numbers. */
  public Action act(Observation observation) {
    return act(observation, ownRandom);
  }

  @Override
  public Action act(Observation observation, RandomGenerator random) {
    return decide(observation, choice, random).action();
  }

  /**
   * Acts in many states, in batches on all of the agent's threads. For an agent with memory, see
   * {@link Player#decideAll}.
   */
  public List<Action> actAll(List<Observation> observations) {
    List<List<Observation>> batches = Lists.partition(observations, STATES_IN_A_BATCH);
    List<List<Action>> actions = new ArrayList<>(Collections.nCopies(batches.size(), List.of()));
    long seed = ownRandom.nextLong();
    Workers.run(
        actorCritic().backend().threads(),
        batches.size(),
        batch -> {
          int size = batches.get(batch).size();
          actions.set(
              batch,
              Lists.transform(
                  Player.decideAll(
                      Collections.nCopies(size, memoryless(choice)),
                      batches.get(batch),
                      Collections.nCopies(size, new SplittableRandom(Seeds.split(seed, batch)))),
                  Decision::action));
        });
    return ImmutableList.copyOf(Iterables.concat(actions));
  }

  /** Whether it remembers earlier steps. Such an agent acts only through a {@link Player}. */
  public boolean isRecurrent() {
    return actorCritic().isRecurrent();
  }

  /** A player for one episode that chooses as {@link #choice} says. */
  @Override
  public Player forEpisode() {
    return choosing(choice);
  }

  /** A player for one episode that chooses in the given way. */
  public Player choosing(Choice how) {
    return new Player(this, how);
  }

  /** An action with its log-probability, the entropy and the state's value. */
  public Decision decide(Observation observation, Choice how, RandomGenerator random) {
    return memoryless(how).decide(observation, random);
  }

  /** See {@link Player#probabilities}. */
  public Map<Action, Double> probabilities(Observation observation) {
    return memoryless(choice).probabilities(observation);
  }

  private Player memoryless(Choice how) {
    checkState(
        !isRecurrent(),
        "this agent remembers earlier steps, so act with forEpisode(), called once for each"
            + " episode");
    return choosing(how);
  }

  /**
   * For Relata's own modules. A learner of your own gets the network from its setup.
   *
   * @hidden
   */
  public ActorCritic actorCritic() {
    ActorCritic open = actorCritic;
    if (open == null) {
      throw new IllegalStateException("the agent is closed");
    }
    return open;
  }

  /** Frees the network. */
  @Override
  public void close() {
    actorCritic = null;
  }
}

package io.relata.policy.shared;

import static java.util.Objects.requireNonNull;

import ai.djl.training.ParameterStore;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Ordering;
import io.relata.gnn.shared.EngineChoice;
import io.relata.gnn.shared.InputScales;
import io.relata.gnn.shared.weights.Backend;
import io.relata.gnn.shared.weights.Inheritance;
import io.relata.gnn.shared.weights.Weights;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.policy.internal.NetworkBlocks;
import io.relata.policy.internal.Passes;
import io.relata.policy.shared.choice.DrawRules;
import io.relata.policy.shared.choice.HeadLayout;
import io.relata.policy.shared.choice.NotFiniteException;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Memory;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.GraphPipeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The network behind an agent: its weights, the scales of its inputs and values, and its engine.
 */
public final class ActorCritic {

  private static final int MOST_JOINT_ACTIONS = 20_000;

  private static final Set<String> SAID = ConcurrentHashMap.newKeySet();

  private final GraphPipeline pipeline;
  private final HeadLayout layout;
  private final NetworkBlocks network;
  private final Weights weights;
  private final InputScales inputScales;
  private ValueScale valueScale = ValueScale.UNSET;
  private Ordering ordering;
  private DrawRules draws = DrawRules.USUAL;
  private final NetworkConfig config;
  private volatile @Nullable EngineChoice engine;
  private volatile @Nullable Untrained untrained;

  public ActorCritic(GraphPipeline pipeline, NetworkConfig config, long seed) {
    this(pipeline, config, new InputScales(pipeline.graphModel()), seed);
  }

  private ActorCritic(
      GraphPipeline pipeline, NetworkConfig config, InputScales inputScales, long seed) {
    this.config = config;
    this.pipeline = pipeline;
    // The other orderings make objects compete for a turn.
    ordering =
        config.ordering() == Ordering.AUTO && pipeline.derivation() == Derivation.LOCAL
            ? Ordering.JOINT
            : config.ordering();

    layout =
        new HeadLayout(pipeline.model(), pipeline.graphModel(), ordering == Ordering.OBJECT_FIRST);
    network = new NetworkBlocks(pipeline, config, layout);
    weights = new Weights(network.blocks(), seed);
    this.inputScales = inputScales;
  }

  /** A network of the same shape with weights of its own. It shares this one's scales of inputs. */
  public ActorCritic sibling(long seed) {
    ActorCritic sibling = new ActorCritic(pipeline, config, inputScales, seed);
    sibling.engine = engine();
    return sibling;
  }

  /**
   * A network of the same shape that shares nothing, and is to be {@linkplain #restore restored}.
   */
  public ActorCritic twin() {
    ActorCritic twin = new ActorCritic(pipeline, config, 0);
    twin.engine = engine();
    return twin;
  }

  /** Takes over all that a network with the same settings has learned, for a smaller model. */
  public void inherit(ActorCritic old) {
    for (Predicate known : old.pipeline.graphModel().predicates()) {
      if (!pipeline.graphModel().predicates().contains(known)) {
        throw new BadInputException(
            "what is new makes tuples of the objects in '"
                + known.name()
                + "', so the old weights do not fit");
      }
    }
    network.inherit(old.network, new Inheritance(old.weights, weights));
    Snapshot learned = old.snapshot();
    restore(
        new Snapshot(
            weights.values(),
            learned.inputScales(),
            learned.valueScale(),
            learned.ordering(),
            learned.draws()));
    engine = old.engine;
    setTrainedModel(old.trainedModel());
  }

  /** The model that it was last trained for, which may lack parts of its own. */
  public BaseModel trainedModel() {
    Untrained gained = untrained;
    return gained == null ? pipeline.model() : gained.trained();
  }

  public void setTrainedModel(BaseModel model) {
    Untrained gained = model.equals(pipeline.model()) ? null : Untrained.since(model, pipeline);
    untrained = gained;
    network.poolOnly(gained == null ? null : gained::isOldType);
  }

  /** An observation as this network may act in it. */
  Observation known(Observation given) {
    Untrained gained = untrained;
    return gained == null ? pipeline.known(given) : gained.restricted(pipeline.known(given));
  }

  /** Chooses the engine, and returns what a user should know about that. */
  public List<String> computeOn(Compute compute) {
    EngineChoice choice = EngineChoice.of(compute, config.layer(), this::tryLayers);
    engine = choice;
    return choice.notes();
  }

  public Backend backend() {
    return engine().backend();
  }

  public EngineChoice engine() {
    if (engine == null) {
      computeOn(Compute.defaults()).stream()
          .filter(SAID::add)
          .forEach(note -> System.getLogger("io.relata").log(System.Logger.Level.INFO, note));
    }
    return requireNonNull(engine);
  }

  /** Runs the layers both ways on a graph with an object of each type. */
  private void tryLayers(Backend candidate) {
    BaseModel model = pipeline.model();
    BaseGroundedModel.Builder objects = BaseGroundedModel.builder(model);
    model.types().stream()
        .filter(type -> model.enumValues(type).isEmpty())
        .forEach(type -> objects.objects(type, "a " + type));
    Input input = input(Observation.of(objects.build(), State.empty()), null);
    weights.forEachPass(
        candidate,
        1,
        new float[weights.values().length],
        (store, index) ->
            candidate.differentiate(() -> forward(List.of(input), null, store).values().sum()));
  }

  public GraphPipeline pipeline() {
    return pipeline;
  }

  NetworkBlocks network() {
    return network;
  }

  public boolean hasValueScale() {
    return valueScale.deviation() > 0;
  }

  /** What one unit of the critic's output is worth; 0 until the first returns are seen. */
  public double valueUnit() {
    return valueScale.deviation();
  }

  InputScales inputScales() {
    return inputScales;
  }

  ValueScale valueScale() {
    return valueScale;
  }

  HeadLayout layout() {
    return layout;
  }

  public Weights weights() {
    return weights;
  }

  public boolean isRecurrent() {
    return network.isRecurrent();
  }

  public Input input(Observation observation, @Nullable Memory memory) {
    Untrained gained = untrained;
    FactTable last = memory == null ? null : memory.facts;
    return new Input(
        gained == null ? pipeline.graph(observation, last) : gained.graph(observation, last),
        observation.stepsLeft().orElse(InputScales.NO_HORIZON),
        memory);
  }

  /** The critic's values, for which nothing need be legal. */
  public double[] values(List<Input> inputs) {
    List<double[]> values = new ArrayList<>();
    List<List<Input>> parts = passes(inputs, Input::size);
    weights.forEachPass(
        backend(),
        parts.size(),
        null,
        (store, index) -> values.add(values(forward(parts.get(index), null, store))));
    return Doubles.concat(values.toArray(double[][]::new));
  }

  /** For each input, the {@linkplain ObjectValues values of its objects}. */
  public List<double[]> objectValues(List<Input> inputs) {
    List<double[]> values = new ArrayList<>();
    List<List<Input>> parts = passes(inputs, Input::size);
    weights.forEachPass(
        backend(),
        parts.size(),
        null,
        (store, index) -> {
          ObjectValues all = new ObjectValues(this, forward(parts.get(index), null, store));
          for (int graph = 0; graph < parts.get(index).size(); graph++) {
            values.add(all.of(graph));
          }
        });
    return values;
  }

  NetworkBlocks.Pass forward(
      List<Input> inputs, NetworkBlocks.@Nullable Pass previous, ParameterStore store) {
    return network.forward(inputs, previous, store, inputScales, valueScale.typicalObjects());
  }

  double[] values(NetworkBlocks.Pass pass) {
    float[] standard = pass.values().toFloatArray();
    double[] values = new double[standard.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = valueScale.mean() + valueScale.deviation() * standard[i];
      if (!Double.isFinite(values[i])) {
        throw new NotFiniteException("the network's output");
      }
    }
    return values;
  }

  <T> List<List<T>> passes(List<T> items, ToIntFunction<T> size) {
    return Passes.of(items, size, backend().rowsPerPass());
  }

  Ordering ordering(long groundActions) {
    return ordering != Ordering.AUTO
        ? ordering
        : groundActions > MOST_JOINT_ACTIONS ? Ordering.PREDICATE_FIRST : Ordering.JOINT;
  }

  /** Fixes an automatic ordering for good, since weights trained in one are no use in another. */
  public void settleOrdering(List<Observation> examples) {
    ordering =
        ordering(
            examples.stream()
                .mapToLong(example -> example.legality().masks(example.instance()).candidates())
                .max()
                .orElse(0));
  }

  public void drawBy(DrawRules rules) {
    draws = rules;
  }

  public DrawRules draws() {
    return draws;
  }

  /** By name, how each of an observation's constants lies far outside what training saw. */
  public Map<String, String> farConstants(Observation observation) {
    return Maps.filterKeys(
        inputScales.farConstants(pipeline.graph(observation)),
        name -> pipeline.model().predicates().stream().anyMatch(own -> own.name().equals(name)));
  }

  /** Adapts the scales of numbers and of time to more inputs. */
  public void observe(List<Input> inputs) {
    inputs.forEach(input -> inputScales.observeHorizon(input.stepsLeft()));
    inputScales.observe(Lists.transform(inputs, Input::graph));
  }

  /** Moves the critic's units towards those of new targets, keeping its predictions (PopArt). */
  public void observeTargets(List<Input> inputs, Stats targets) {
    ValueScale old = valueScale;
    valueScale =
        old.towards(
            targets,
            inputs.stream().mapToInt(input -> input.graph().objectCount()).average().orElse(1));
    if (valueScale.deviation() > 0) {
      network
          .critic()
          .rescale(
              weights,
              old.deviation() / valueScale.deviation(),
              old.deviation() == 0 ? 0 : (old.mean() - valueScale.mean()) / valueScale.deviation());
    }
  }

  public boolean hasRealActions() {
    return !layout.peakColumns().isEmpty();
  }

  public void narrowReals() {
    network.actor().narrowReals(weights);
  }

  public Snapshot snapshot() {
    return new Snapshot(
        weights.values().clone(), inputScales.toJson(), valueScale, ordering, draws);
  }

  public void restore(Snapshot snapshot) {
    System.arraycopy(snapshot.weights(), 0, weights.values(), 0, weights.values().length);
    inputScales.restore(snapshot.inputScales());
    valueScale = snapshot.valueScale();
    ordering = snapshot.ordering();
    draws = snapshot.draws();
  }
}

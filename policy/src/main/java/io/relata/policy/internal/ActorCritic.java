package io.relata.policy.internal;

import static java.util.Objects.requireNonNull;

import ai.djl.ndarray.NDArray;
import ai.djl.training.ParameterStore;
import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import com.google.common.primitives.Doubles;
import io.relata.gnn.Compute;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Ordering;
import io.relata.gnn.internal.Backend;
import io.relata.gnn.internal.EngineChoice;
import io.relata.gnn.internal.InputScales;
import io.relata.gnn.internal.Weights;
import io.relata.legal.shared.Masks;
import io.relata.legal.shared.NoLegalActionException;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Observation;
import io.relata.model.State;
import io.relata.policy.internal.choice.Chooser;
import io.relata.policy.internal.choice.HeadLayout;
import io.relata.policy.internal.choice.Options;
import io.relata.policy.internal.choice.Outputs;
import io.relata.policy.internal.choice.Slopes;
import io.relata.policy.internal.choice.Trace;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.GraphPipeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The network behind an agent, with what a learner needs to train it. */
public final class ActorCritic {

  private static final int MOST_JOINT_ACTIONS = 20_000;

  private static final Set<String> SAID = ConcurrentHashMap.newKeySet();

  private final GraphPipeline pipeline;
  private final HeadLayout layout;
  private final Network network;
  private final Weights weights;
  private final InputScales inputScales;
  private ValueScale valueScale = ValueScale.UNSET;
  private Ordering ordering;
  private final NetworkConfig config;
  private volatile @Nullable Backend backend;

  public ActorCritic(GraphPipeline pipeline, NetworkConfig config, long seed) {
    this(pipeline, config, new InputScales(pipeline.graphModel()), seed);
  }

  private ActorCritic(
      GraphPipeline pipeline, NetworkConfig config, InputScales inputScales, long seed) {
    this.config = config;
    this.pipeline = pipeline;
    ordering = config.ordering();

    layout =
        new HeadLayout(pipeline.model(), pipeline.graphModel(), ordering == Ordering.OBJECT_FIRST);
    network = new Network(pipeline, config, layout);
    weights = new Weights(network.blocks(), seed);
    this.inputScales = inputScales;
  }

  /** A network of the same shape with weights of its own. It shares this one's scales of inputs. */
  public ActorCritic sibling(long seed) {
    ActorCritic sibling = new ActorCritic(pipeline, config, inputScales, seed);
    sibling.backend = backend();
    return sibling;
  }

  /** Chooses the engine, and returns what a user should know about that. */
  public List<String> computeOn(Compute compute) {
    EngineChoice choice = EngineChoice.of(compute, config.layer(), this::tryLayers);
    backend = choice.backend();
    return choice.notes();
  }

  public Backend backend() {
    if (backend == null) {
      computeOn(Compute.defaults()).stream()
          .filter(SAID::add)
          .forEach(note -> System.getLogger("io.relata").log(System.Logger.Level.INFO, note));
    }
    return requireNonNull(backend);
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
    return new Input(
        pipeline.graph(observation),
        observation.stepsLeft().orElse(InputScales.NO_HORIZON),
        memory);
  }

  /** Decides in several states, with one pass of the layers for each. */
  public List<Outcome> decide(List<Request> requests) {
    List<Pending> all = new ArrayList<>(requests.size());
    for (Request request : requests) {
      all.add(pending(request, input(request.observation(), request.memory())));
    }
    List<Outcome> outcomes = new ArrayList<>(all.size());
    List<List<Pending>> parts =
        passes(all, pending -> pending.input().size() + pending.chooser().options().count());
    weights.forEachPass(
        backend(),
        parts.size(),
        null,
        (store, index) -> {
          List<Pending> part = parts.get(index);
          Network.Pass pass = forward(Lists.transform(part, Pending::input), null, store);
          outcomes.addAll(decide(part, pass, firstOutputs(part, pass)));
        });
    return outcomes;
  }

  /** Decides in one state again and again, on one pass, until the visitor returns false. */
  public void decideRepeatedly(Request request, java.util.function.Predicate<Outcome> visitor) {
    Input input = input(request.observation(), request.memory());
    weights.forEachPass(
        backend(),
        1,
        null,
        (store, index) -> {
          Network.Pass pass = forward(List.of(input), null, store);
          float[] outputs = firstOutputs(List.of(pending(request, input)), pass);
          boolean again = true;
          while (again) {
            again = visitor.test(decide(List.of(pending(request, input)), pass, outputs).get(0));
          }
        });
  }

  /** Whether a step needs no pass: there is nothing to choose in it, and nothing to remember. */
  public boolean canSkip(Observation observation) {
    return !isRecurrent()
        && pipeline.derivation() != Derivation.PLAIN
        && masks(observation).leavesOnlyTheNoop();
  }

  private Masks masks(Observation observation) {
    return pipeline.derivation() == Derivation.PLAIN
        ? observation.legality().masks(observation.instance())
        : observation.legality().usefulMasks(observation.instance());
  }

  private record Pending(Request request, Input input, Chooser chooser) {}

  private Pending pending(Request request, Input input) {
    Masks masks = masks(request.observation());
    Chooser chooser =
        Chooser.of(ordering(masks.space().size()), layout, input.graph(), masks, request.picker());
    if (request.target() != null) {
      chooser.aimAt(request.observation().instance().actionRows().changes(request.target()));
    }
    return new Pending(request, input, chooser);
  }

  private static float[] firstOutputs(List<Pending> part, Network.Pass pass) {
    return pass.actor()
        .apply(spans(Lists.transform(part, pending -> pending.chooser().options())))
        .toFloatArray();
  }

  private List<Outcome> decide(List<Pending> part, Network.Pass pass, float[] outputs) {
    double[] values = values(pass);
    List<@Nullable Memory> memories = network.memories(pass);
    List<Outcome> outcomes = new ArrayList<>(part.size());
    int start = 0;
    for (Pending pending : part) {
      int graph = outcomes.size();
      Outputs own = new Outputs(outputs, start);
      start += pending.chooser().options().count() * layout.columns();
      try {
        Chooser.Result result =
            pending
                .chooser()
                .choose(
                    own,
                    (options, first) ->
                        pass.actor()
                            .apply(List.of(new ActionHead.Span(graph, options, first)))
                            .toFloatArray(),
                    values[graph],
                    pending.request().random());
        outcomes.add(
            new Outcome(
                pending.request().observation().instance().actionRows().action(result.values()),
                new Experience(pending.input(), result.trace()),
                result.scores(),
                result.usedFallback(),
                memories.get(graph)));
      } catch (NoLegalActionException e) {
        throw new BadInputException(e.in(pending.request().observation().toString()), e);
      }
    }
    return outcomes;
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

  /**
   * The gradient of a loss by the {@link #weights}. A sequence is consecutive steps of one episode,
   * through whose memory the gradient flows; the longest must come first.
   */
  public float[] gradient(List<List<Experience>> sequences, Loss loss) {
    return outputGradient(
        sequences,
        (sequence, step, outputs, value, gradient) -> {
          Trace trace = sequences.get(sequence).get(step).trace();
          Slopes slopes = loss.slopes(sequence, step, trace.score(outputs, value));
          trace.differentiate(outputs, slopes, gradient);
          return slopes.value();
        });
  }

  /** The action head's outputs for the options that some decisions had. */
  public List<Outputs> outputs(List<Experience> experiences) {
    List<Outputs> all = new ArrayList<>();
    List<List<Experience>> parts = passes(experiences, Experience::size);
    weights.forEachPass(
        backend(),
        parts.size(),
        null,
        (store, index) -> {
          List<Options> options =
              Lists.transform(parts.get(index), experience -> experience.trace().options());
          float[] outputs =
              forward(Lists.transform(parts.get(index), Experience::input), null, store)
                  .actor()
                  .apply(spans(options))
                  .toFloatArray();
          for (int i = 0, start = 0;
              i < options.size();
              start += options.get(i++).count() * layout.columns()) {
            all.add(new Outputs(outputs, start));
          }
        });
    return all;
  }

  /** Like {@link #gradient}. */
  public float[] outputGradient(List<List<Experience>> sequences, OutputLoss loss) {
    float[] gradient = new float[weights.values().length];
    List<List<List<Experience>>> passes = passes(sequences, sequence -> sequence.get(0).size());
    int[] firsts = new int[passes.size() + 1];
    for (int pass = 0; pass < passes.size(); pass++) {
      firsts[pass + 1] = firsts[pass] + passes.get(pass).size();
    }
    float[][] sums = new float[Passes.sums(passes.size())][];
    Workers.run(
        backend().threads(),
        sums.length,
        sum -> {
          sums[sum] = new float[gradient.length];
          int count = (passes.size() - sum + sums.length - 1) / sums.length;
          weights.forEachPass(
              backend(),
              count,
              sums[sum],
              (store, index) -> {
                int pass = sum + index * sums.length;
                backend()
                    .differentiate(
                        () ->
                            surrogate(
                                passes.get(pass),
                                store,
                                (sequence, step, outputs, value, slopes) ->
                                    loss.differentiate(
                                        firsts[pass] + sequence, step, outputs, value, slopes)));
              });
        });
    for (float[] sum : sums) {
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] += sum[i];
      }
    }
    return gradient;
  }

  /** A scalar with the loss's gradient: the outputs times the slopes that were found in Java. */
  private NDArray surrogate(
      List<List<Experience>> sequences, ParameterStore store, OutputLoss loss) {
    NDArray total = null;
    Network.Pass pass = null;
    for (int step = 0; step < sequences.get(0).size(); step++) {
      List<Experience> now = new ArrayList<>(sequences.size());
      while (now.size() < sequences.size() && step < sequences.get(now.size()).size()) {
        now.add(sequences.get(now.size()).get(step));
      }
      pass = forward(Lists.transform(now, Experience::input), pass, store);
      NDArray tensor =
          pass.actor()
              .apply(spans(Lists.transform(now, experience -> experience.trace().options())));
      float[] outputs = tensor.toFloatArray();
      double[] values = values(pass);
      float[] byOutput = new float[outputs.length];
      float[] byValue = new float[values.length];
      for (int i = 0, start = 0; i < now.size(); i++) {
        byValue[i] =
            (float)
                (valueScale.deviation()
                    * loss.differentiate(
                        i,
                        step,
                        new Outputs(outputs, start),
                        values[i],
                        new Outputs(byOutput, start)));
        start += now.get(i).trace().options().count() * layout.columns();
      }
      NDArray term = dot(tensor, byOutput).add(dot(pass.values(), byValue));
      total = total == null ? term : total.add(term);
    }
    return requireNonNull(total);
  }

  private Network.Pass forward(
      List<Input> inputs, Network.@Nullable Pass previous, ParameterStore store) {
    return network.forward(inputs, previous, store, inputScales, valueScale.typicalObjects());
  }

  private double[] values(Network.Pass pass) {
    float[] standard = pass.values().toFloatArray();
    double[] values = new double[standard.length];
    Arrays.setAll(values, i -> valueScale.mean() + valueScale.deviation() * standard[i]);
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new NotFiniteException("the network's output");
    }
    return values;
  }

  private static List<ActionHead.Span> spans(List<Options> options) {
    return IntStream.range(0, options.size())
        .mapToObj(graph -> new ActionHead.Span(graph, options.get(graph), 0))
        .toList();
  }

  private static NDArray dot(NDArray tensor, float[] factors) {
    return tensor.mul(tensor.getManager().create(factors, tensor.getShape())).sum();
  }

  private <T> List<List<T>> passes(List<T> items, ToIntFunction<T> size) {
    return Passes.of(items, size, backend().rowsPerPass());
  }

  private Ordering ordering(long groundActions) {
    return ordering != Ordering.AUTO
        ? ordering
        : groundActions > MOST_JOINT_ACTIONS ? Ordering.PREDICATE_FIRST : Ordering.JOINT;
  }

  /** Fixes an automatic ordering for good, since weights trained in one are no use in another. */
  public void settleOrdering(List<Observation> examples) {
    ordering =
        ordering(
            examples.stream()
                .mapToLong(example -> example.instance().actionRows().space().size())
                .max()
                .orElse(0));
  }

  /** Adapts the scales of numbers and of time to more inputs. */
  public void observe(List<Input> inputs) {
    inputs.forEach(input -> inputScales.observe(input.graph(), input.stepsLeft()));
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

  public Snapshot snapshot() {
    return new Snapshot(weights.values().clone(), inputScales.toJson(), valueScale, ordering);
  }

  public void restore(Snapshot snapshot) {
    System.arraycopy(snapshot.weights(), 0, weights.values(), 0, weights.values().length);
    inputScales.restore(snapshot.inputScales());
    valueScale = snapshot.valueScale();
    ordering = snapshot.ordering();
  }
}

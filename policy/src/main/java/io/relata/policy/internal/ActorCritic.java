package io.relata.policy.internal;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.training.ParameterStore;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import com.google.common.math.Stats;
import io.relata.data.GraphBatch;
import io.relata.gnn.Forward;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import io.relata.gnn.Topology;
import io.relata.gnn.internal.Encoder;
import io.relata.gnn.internal.InputScales;
import io.relata.gnn.internal.Torch;
import io.relata.gnn.internal.Weights;
import io.relata.model.BaseModel;
import io.relata.model.Legality;
import io.relata.model.Observation;
import io.relata.model.internal.SingleActions;
import io.relata.wrappers.GraphPipeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The network behind an agent, with what a learner needs to train it. */
public final class ActorCritic {
  // Bounds the memory of one pass, in tensor rows.
  private static final int ROWS_PER_PASS = 30_000;
  private static final double SCALE_RATE = 0.2;

  /** A sum of one term for each input. */
  public interface Loss {
    Slopes slopes(int input, Scores scores);
  }

  /** All that training changes. */
  public static final class Snapshot {
    private final float[] weights;
    private final JsonNode inputScales;
    private final ValueScale valueScale;

    public Snapshot(float[] weights, JsonNode inputScales, ValueScale valueScale) {
      this.weights = weights;
      this.inputScales = inputScales;
      this.valueScale = valueScale;
    }

    public float[] weights() {
      return weights;
    }

    public JsonNode inputScales() {
      return inputScales;
    }

    public ValueScale valueScale() {
      return valueScale;
    }
  }

  private final GraphPipeline pipeline;
  private final int positions;
  private final Encoder encoder;
  private final ActionHead actor;
  private final ValueHead critic;
  private final Weights weights;
  private final InputScales inputScales;
  private ValueScale valueScale = ValueScale.UNSET;

  public ActorCritic(GraphPipeline pipeline, NetworkConfig config, long seed) {
    this.pipeline = pipeline;
    BaseModel model = pipeline.model();
    positions = GraphBatch.positions(model);
    encoder = new Encoder(model, config);
    actor = new ActionHead(model, config.width());
    critic = new ValueHead(config.width());
    weights = new Weights(Map.of("encoder", encoder, "actor", actor, "critic", critic), seed);
    inputScales = new InputScales(model);
  }

  public Weights weights() {
    return weights;
  }

  public Input input(Observation observation) {
    return new Input(
        pipeline.graph(observation),
        observation.stepsLeft().orElse(InputScales.NO_HORIZON),
        SingleActions.legalRows(observation));
  }

  /** An input of which only the value is wanted, so that nothing need be legal in it. */
  public Input valueInput(Observation observation) {
    return input(observation.withLegality(Legality.upTo(0)));
  }

  public List<Scores> score(List<Input> inputs) {
    List<Scores> scores = new ArrayList<>(inputs.size());
    for (List<Input> part : passes(inputs)) {
      try (NDManager manager = Torch.newManager()) {
        scores.addAll(read(part, forward(part, weights.store(manager, false))));
      }
    }
    return scores;
  }

  /** The gradient of a loss by the {@link #weights}. */
  public float[] gradient(List<Input> inputs, Loss loss) {
    float[] gradient = new float[weights.values().length];
    int done = 0;
    for (List<Input> part : passes(inputs)) {
      int first = done;
      try (NDManager manager = Torch.newManager()) {
        Weights.Store store = weights.store(manager, true);
        Torch.differentiate(
            () ->
                surrogate(
                    part, forward(part, store), (i, scores) -> loss.slopes(first + i, scores)));
        store.addGradientsTo(gradient);
      }
      done += part.size();
    }
    return gradient;
  }

  private record Outputs(NDArray logits, NDArray values) {}

  private Outputs forward(List<Input> inputs, ParameterStore store) {
    GraphBatch batch = GraphBatch.of(Lists.transform(inputs, Input::graph));
    Forward forward = new Forward(Topology.of(batch, positions), store);
    int[] stepsLeft = inputs.stream().mapToInt(Input::stepsLeft).toArray();
    Nodes nodes = encoder.apply(forward, encoder.embed(forward, batch, stepsLeft, inputScales));
    return new Outputs(
        actor.logits(forward, nodes, batch, inputs),
        critic.values(forward, nodes, valueScale.typicalObjects()));
  }

  private List<Scores> read(List<Input> inputs, Outputs outputs) {
    float[] logits = outputs.logits().toFloatArray();
    float[] values = outputs.values().toFloatArray();
    List<Scores> scores = new ArrayList<>(inputs.size());
    int from = 0;
    for (Input input : inputs) {
      scores.add(
          new Scores(
              input,
              logits,
              from,
              valueScale.mean() + valueScale.deviation() * values[scores.size()]));
      from += input.options().length;
    }
    return scores;
  }

  /** A scalar with the loss's gradient: the outputs times the slopes that were found in Java. */
  private NDArray surrogate(List<Input> inputs, Outputs outputs, Loss loss) {
    float[] byLogit = new float[(int) outputs.logits().size()];
    float[] byValue = new float[inputs.size()];
    List<Scores> all = read(inputs, outputs);
    int from = 0;
    for (int i = 0; i < inputs.size(); i++) {
      Slopes slopes = loss.slopes(i, all.get(i));
      all.get(i).writeGradient(slopes, byLogit, from);
      byValue[i] = (float) (slopes.value() * valueScale.deviation());
      from += all.get(i).optionCount();
    }
    return dot(outputs.logits(), byLogit).add(dot(outputs.values(), byValue));
  }

  private static NDArray dot(NDArray tensor, float[] factors) {
    return tensor.mul(tensor.getManager().create(factors, tensor.getShape())).sum();
  }

  private static List<List<Input>> passes(List<Input> inputs) {
    List<List<Input>> passes = new ArrayList<>();
    int from = 0;
    int rows = 0;
    for (int i = 0; i < inputs.size(); i++) {
      rows += inputs.get(i).size();
      if (rows >= ROWS_PER_PASS || i == inputs.size() - 1) {
        passes.add(inputs.subList(from, i + 1));
        from = i + 1;
        rows = 0;
      }
    }
    return passes;
  }

  /** Adapts the scales of numbers and of time to more inputs. */
  public void observe(List<Input> inputs) {
    inputs.forEach(input -> inputScales.observe(input.graph(), input.stepsLeft()));
  }

  /** Moves the critic's units towards those of new targets, keeping its predictions (PopArt). */
  public void observeTargets(List<Input> inputs, Stats targets) {
    ValueScale old = valueScale;
    boolean first = old.deviation() == 0;
    double rate = first ? 1 : SCALE_RATE;
    double shift = targets.mean() - old.mean();
    double mean = old.mean() + rate * shift;
    double variance =
        (1 - rate) * (old.deviation() * old.deviation() + rate * shift * shift)
            + rate * targets.populationVariance();
    double deviation = Math.max(Math.sqrt(variance), 0.01 * Math.abs(mean));
    if (!Double.isFinite(deviation)) {
      throw new NotFiniteException("the variance of the returns");
    }
    if (deviation > 0) {
      double objects =
          first
              ? inputs.stream().mapToInt(input -> input.graph().objectCount()).average().orElse(1)
              : old.typicalObjects();
      critic.rescale(
          weights, old.deviation() / deviation, first ? 0 : (old.mean() - mean) / deviation);
      valueScale = new ValueScale(mean, deviation, Math.max(1, objects));
    }
  }

  public Snapshot snapshot() {
    return new Snapshot(weights.values().clone(), inputScales.toJson(), valueScale);
  }

  public void restore(Snapshot snapshot) {
    System.arraycopy(snapshot.weights(), 0, weights.values(), 0, weights.values().length);
    inputScales.restore(snapshot.inputScales());
    valueScale = snapshot.valueScale();
  }
}

package io.relata.gnn;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Parameter;
import ai.djl.training.ParameterStore;
import com.google.common.collect.Lists;
import com.google.common.primitives.Floats;
import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.engine.shared.Arena;
import io.relata.gnn.shared.weights.Backend;
import io.relata.gnn.shared.weights.Gain;
import io.relata.gnn.shared.weights.Weights;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Facts;
import io.relata.model.Grounding;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Runs one layer on a fixed graph, whose nodes have the same inputs in whatever batch it comes. */
final class LayerTrial {

  private static final int OBJECTS = 6;
  static final BaseModel MODEL =
      BaseModel.builder()
          .type("thing")
          .bool("one", "thing")
          .bool("two", "thing", "thing")
          .bool("three", "thing", "thing", "thing")
          .build();
  // Object 5 is in no fact.
  private static final List<String> FACTS =
      List.of(
          "one(0)",
          "one(3)",
          "two(0,1)",
          "two(1,2)",
          "two(2,2)",
          "two(4,1)",
          "two(0,4)",
          "three(3,0,2)");
  private static final int ROWS = OBJECTS + FACTS.size() + 1;
  private static final String INPUTS = "inputs";

  /** How the graph is presented. */
  enum Batch {
    ALONE,
    REORDERED,
    AMONG_OTHERS,
    BARE
  }

  private final Layer layer;
  private final int width;
  private final Table table;
  private final Weights weights;
  private final float[] factors;
  private boolean cutsGradient;

  /** The inputs as a parameter, so that their gradient is checked like any other. */
  private static final class Table extends Layer {
    final Parameter rows;

    Table(int width) {
      rows = addParameter(new Gain(Math.sqrt(width)).weight("rows", 2L * ROWS, width));
    }

    @Override
    public Nodes apply(Forward forward, Nodes nodes) {
      return nodes;
    }
  }

  LayerTrial(Layer layer, int width) {
    this.layer = layer;
    this.width = width;
    table = new Table(width);
    weights = new Weights(Map.of(INPUTS, table, "layer", layer), 0);
    RandomGenerator random = new SplittableRandom(0);
    // Weights that start at zero would hide what they multiply.
    for (int i = 0; i < weights.values().length; i++) {
      weights.values()[i] += random.nextFloat(-0.05f, 0.05f);
    }
    factors = Floats.toArray(random.doubles((long) ROWS * width, -1, 1).boxed().toList());
  }

  Weights weights() {
    return weights;
  }

  /** Whether a {@link #gradient} so far was stopped on purpose somewhere. */
  boolean cutsGradient() {
    return cutsGradient;
  }

  static String describe(Weights.Entry entry) {
    return entry.name().startsWith(INPUTS) ? "the inputs" : "the parameter " + entry.name();
  }

  /** The new rows of the graph's objects, its facts and itself, always in the same order. */
  float[] outputs(Backend backend, Batch batch) {
    List<float[]> parts = new ArrayList<>();
    weights.forEachPass(
        backend,
        1,
        null,
        (store, index) -> run(store, batch).forEach(rows -> parts.add(rows.toFloatArray())));
    return Floats.concat(parts.toArray(float[][]::new));
  }

  double loss(Backend backend) {
    float[] outputs = outputs(backend, Batch.ALONE);
    return IntStream.range(0, outputs.length)
        .mapToDouble(i -> (double) outputs[i] * factors[i])
        .sum();
  }

  /** Of the {@link #loss}. */
  float[] gradient(Backend backend) {
    float[] gradient = new float[weights.values().length];
    weights.forEachPass(
        backend,
        1,
        gradient,
        (store, index) ->
            backend.differentiate(
                () -> {
                  List<NDArray> terms = new ArrayList<>();
                  int start = 0;
                  for (NDArray rows : run(store, Batch.ALONE)) {
                    int end = start + (int) rows.size();
                    terms.add(
                        rows.mul(
                                store
                                    .getManager()
                                    .create(
                                        Arrays.copyOfRange(factors, start, end), rows.getShape()))
                            .sum());
                    start = end;
                  }
                  cutsGradient |=
                      store.getManager() instanceof Arena arena && arena.hasCutGradient();
                  return terms.stream().reduce(NDArray::add).orElseThrow();
                }));
    return gradient;
  }

  private List<NDArray> run(ParameterStore store, Batch batch) {
    List<Integer> objects = order(OBJECTS, batch);
    List<Integer> facts = order(batch == Batch.BARE ? 0 : FACTS.size(), batch);
    BaseGroundedModel instance =
        BaseGroundedModel.builder(MODEL)
            .objects("thing", Lists.transform(objects, String::valueOf))
            .build();
    Facts.Builder<State> state = State.builder();
    facts.forEach(fact -> state.set(Grounding.parse(FACTS.get(fact)), Value.TRUE));
    // The graph that counts is the last, and one before it has other inputs.
    int copies = batch == Batch.AMONG_OTHERS ? 2 : 1;
    Forward forward =
        new Forward(
            Topology.of(
                GraphBatch.of(Collections.nCopies(copies, FactorGraph.of(instance, state.build()))),
                GraphBatch.positions(MODEL)),
            store);
    NDArray rows = forward.value(table.rows);
    Nodes result =
        layer.apply(
            forward,
            new Nodes(
                inputs(rows, objects, 0, copies),
                inputs(rows, facts, OBJECTS, copies),
                inputs(rows, List.of(0), ROWS - 1, copies)));
    return List.of(
        own("objects", result.objects(), objects, copies),
        own("facts", result.facts(), facts, copies),
        own("graphs", result.graphs(), List.of(0), copies));
  }

  private static List<Integer> order(int count, Batch batch) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
    if (batch == Batch.REORDERED) {
      Collections.shuffle(order, new Random(3));
    }
    return order;
  }

  private static NDArray inputs(NDArray table, List<Integer> order, int first, int copies) {
    Links.Builder links = Links.builder();
    for (int copy = copies - 1; copy >= 0; copy--) {
      for (int node : order) {
        links.add(copy * ROWS + first + node).endTarget();
      }
    }
    return Aggregation.SUM.over(links.build(), table);
  }

  private NDArray own(String kind, NDArray rows, List<Integer> order, int copies) {
    Shape expected = new Shape((long) copies * order.size(), width);
    if (!rows.getShape().equals(expected)) {
      throw new BadInputException(
          "the "
              + kind
              + " went in with the shape "
              + expected
              + ", and came out with "
              + rows.getShape());
    }
    Links.Builder links = Links.builder();
    for (int node = 0; node < order.size(); node++) {
      links.add((copies - 1) * order.size() + order.indexOf(node)).endTarget();
    }
    return Aggregation.SUM.over(links.build(), rows);
  }
}

package io.relata.policy.internal;

import static java.util.Objects.requireNonNull;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.nn.Block;
import ai.djl.training.ParameterStore;
import com.google.common.collect.ContiguousSet;
import com.google.common.collect.Lists;
import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Forward;
import io.relata.gnn.Links;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import io.relata.gnn.Recurrence;
import io.relata.gnn.Topology;
import io.relata.gnn.shared.Encoder;
import io.relata.gnn.shared.InputScales;
import io.relata.gnn.shared.weights.Backend;
import io.relata.gnn.shared.weights.Inheritance;
import io.relata.model.BadInputException;
import io.relata.model.BaseModel;
import io.relata.model.Predicate;
import io.relata.policy.shared.choice.HeadLayout;
import io.relata.policy.shared.experience.Input;
import io.relata.policy.shared.experience.Memory;
import io.relata.wrappers.Derivation;
import io.relata.wrappers.GraphPipeline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The blocks of an agent, and one step's pass through them. */
public final class NetworkBlocks {
  private final GraphPipeline pipeline;
  private final int width;
  private final int positions;
  private final boolean isLocal;
  private final Encoder encoder;
  private final ActionHead actor;
  private final ValueHead critic;
  private final @Nullable Cells cells;
  private volatile @Nullable IntPredicate pooledTypes;

  private record Cells(MemoryCell objects, MemoryCell graphs) {}

  /** Memory as tensors: [objects, width] and [graphs, width]. */
  record Carried(NDArray objects, NDArray graphs) {}

  /**
   * One step of a batch. The actor gives [options, columns], the values are [graphs, 1], and the
   * objects' terms of those [objects, 1].
   */
  public record Pass(
      List<Input> inputs,
      GraphBatch batch,
      Function<List<ActionHead.Span>, NDArray> actor,
      NDArray values,
      Supplier<NDArray> objectTerms,
      @Nullable Carried memory) {}

  public NetworkBlocks(GraphPipeline pipeline, NetworkConfig config, HeadLayout layout) {
    this.pipeline = pipeline;
    BaseModel model = pipeline.graphModel();
    width = config.width();
    isLocal = pipeline.derivation() == Derivation.LOCAL;
    positions = GraphBatch.positions(model);
    Set<String> derived = new HashSet<>(Lists.transform(model.predicates(), Predicate::name));
    pipeline.model().predicates().forEach(own -> derived.remove(own.name()));
    encoder = new Encoder(model, derived, config);
    actor = new ActionHead(layout, width);
    critic = new ValueHead(width);
    boolean recurrent =
        config.memory() == Recurrence.AUTO
            ? pipeline.model().isPartiallyObserved() || pipeline.remembers()
            : config.memory() == Recurrence.ON;
    if (pipeline.remembers() && !recurrent) {
      throw new BadInputException(
          "a derived fact reads the step before, so network.memory cannot be off");
    }
    cells = recurrent ? new Cells(new MemoryCell(width), new MemoryCell(width)) : null;
  }

  public Map<String, Block> blocks() {
    Map<String, Block> blocks =
        new HashMap<>(Map.of("encoder", encoder, "actor", actor, "critic", critic));
    if (cells != null) {
      blocks.putAll(Map.of("objectMemory", cells.objects(), "graphMemory", cells.graphs()));
    }
    return blocks;
  }

  /** Takes over the weights of a network with the same settings, for a smaller model. */
  public void inherit(NetworkBlocks old, Inheritance weights) {
    encoder.inherit(
        old.encoder,
        weights,
        new Inheritance.Axis(
            ContiguousSet.closedOpen(0, old.positions).asList(),
            ContiguousSet.closedOpen(0, positions).asList()));
    actor.inherit(old.actor, weights);
    weights.copy(old.critic, critic, Inheritance.Axis.SAME);
    if (cells != null && old.cells != null) {
      weights.copy(old.cells.objects(), cells.objects(), Inheritance.Axis.SAME);
      weights.copy(old.cells.graphs(), cells.graphs(), Inheritance.Axis.SAME);
    }
  }

  /** Keeps the objects of the other types out of the graph's vector; null for none. */
  public void poolOnly(@Nullable IntPredicate types) {
    pooledTypes = types;
  }

  public boolean isRecurrent() {
    return cells != null;
  }

  public ActionHead actor() {
    return actor;
  }

  public ValueHead critic() {
    return critic;
  }

  /** If there is a {@code previous} pass, each input follows the one at its position there. */
  public Pass forward(
      List<Input> inputs,
      @Nullable Pass previous,
      ParameterStore store,
      InputScales scales,
      double typicalObjects) {
    return forward(inputs, previous, store, scales, typicalObjects, UnaryOperator.identity());
  }

  /**
   * For each input, the gradients of a scalar that is made from the pass, by the values of its
   * graph's facts.
   */
  public List<double[]> inputGradients(
      List<Input> inputs,
      ParameterStore store,
      InputScales scales,
      double typicalObjects,
      Backend backend,
      Function<Pass, NDArray> scalar) {
    // Zeros that are added to the first vectors, and so get their gradients.
    List<NDArray> probes = new ArrayList<>();
    UnaryOperator<NDArray> probed =
        rows -> {
          NDArray zeros = store.getManager().zeros(rows.getShape());
          zeros.setRequiresGradient(true);
          probes.add(zeros);
          return rows.add(zeros);
        };
    backend.differentiate(
        () ->
            scalar.apply(
                forward(
                    inputs,
                    null,
                    store,
                    scales,
                    typicalObjects,
                    nodes ->
                        new Nodes(
                            probed.apply(nodes.objects()),
                            probed.apply(nodes.facts()),
                            probed.apply(nodes.graphs())))));
    List<FactorGraph> graphs = Lists.transform(inputs, Input::graph);
    GraphBatch batch = GraphBatch.of(graphs);
    double[] gradients =
        encoder.gradients(
            store,
            graphs,
            batch,
            new Nodes(
                probes.get(0).getGradient(),
                probes.get(1).getGradient(),
                probes.get(2).getGradient()),
            scales);
    return IntStream.range(0, inputs.size())
        .mapToObj(
            graph ->
                Arrays.copyOfRange(gradients, batch.firstFact(graph), batch.firstFact(graph + 1)))
        .toList();
  }

  private Pass forward(
      List<Input> inputs,
      @Nullable Pass previous,
      ParameterStore store,
      InputScales scales,
      double typicalObjects,
      UnaryOperator<Nodes> tap) {
    List<FactorGraph> graphs = new ArrayList<>(inputs.size());
    int[] stepsLeft = new int[inputs.size()];
    for (Input input : inputs) {
      stepsLeft[graphs.size()] = input.stepsLeft();
      graphs.add(input.graph());
    }
    GraphBatch batch = GraphBatch.of(graphs);
    IntPredicate pooled = pooledTypes;
    Topology all = Topology.of(batch, positions);
    Topology whole = pooled == null ? all : all.poolingOnly(pooled);
    Forward forward = new Forward(isLocal ? whole.withoutPooling() : whole, store);
    Nodes nodes = tap.apply(encoder.embed(forward, graphs, batch, stepsLeft, scales));
    Carried after = null;
    if (cells == null) {
      nodes = encoder.apply(forward, nodes);
    } else {
      Carried before =
          previous == null ? stored(inputs, batch, store.getManager()) : carried(inputs, previous);
      nodes =
          encoder.apply(
              forward,
              new Nodes(
                  cells.objects().recall(forward, nodes.objects(), before.objects()),
                  nodes.facts(),
                  cells.graphs().recall(forward, nodes.graphs(), before.graphs())));
      after =
          new Carried(
              cells.objects().store(forward, nodes.objects(), before.objects()),
              cells.graphs().store(forward, nodes.graphs(), before.graphs()));
    }
    ValueHead.Values values =
        critic.values(isLocal ? new Forward(whole, store) : forward, nodes, typicalObjects);
    return new Pass(
        inputs,
        batch,
        actor.over(forward, nodes, batch),
        values.total(),
        values.objectTerms(),
        after);
  }

  /** Each input's memory after a pass, or nulls without recurrence. */
  public List<@Nullable Memory> memories(Pass pass) {
    List<@Nullable Memory> memories =
        new ArrayList<>(Collections.nCopies(pass.inputs().size(), null));
    if (pass.memory() != null) {
      float[] objects = pass.memory().objects().toFloatArray();
      float[] graphs = pass.memory().graphs().toFloatArray();
      for (int g = 0; g < memories.size(); g++) {
        memories.set(
            g,
            new Memory(
                pass.inputs().get(g).graph().instance(),
                Arrays.copyOfRange(
                    objects,
                    pass.batch().firstObject(g) * width,
                    pass.batch().firstObject(g + 1) * width),
                Arrays.copyOfRange(graphs, g * width, (g + 1) * width),
                pipeline.remembered(pass.inputs().get(g).graph())));
      }
    }
    return memories;
  }

  private Carried stored(List<Input> inputs, GraphBatch batch, NDManager manager) {
    float[] objects = new float[batch.objectCount() * width];
    float[] graphs = new float[inputs.size() * width];
    for (int g = 0; g < inputs.size(); g++) {
      Memory memory = inputs.get(g).memory();
      FactorGraph graph = inputs.get(g).graph();
      if (memory != null) {
        System.arraycopy(memory.graph, 0, graphs, g * width, width);
        for (int object = 0; object < graph.objectCount(); object++) {
          int earlier = Memory.earlierIndex(memory.instance, graph.instance(), object);
          if (earlier >= 0) {
            System.arraycopy(
                memory.objects,
                earlier * width,
                objects,
                (batch.firstObject(g) + object) * width,
                width);
          }
        }
      }
    }
    return new Carried(
        manager.create(objects, new Shape(batch.objectCount(), width)),
        manager.create(graphs, new Shape(inputs.size(), width)));
  }

  private static Carried carried(List<Input> inputs, Pass previous) {
    Links.Builder objects = Links.builder();
    Links.Builder graphs = Links.builder();
    for (int g = 0; g < inputs.size(); g++) {
      FactorGraph graph = inputs.get(g).graph();
      graphs.add(g).endTarget();
      for (int object = 0; object < graph.objectCount(); object++) {
        int earlier =
            Memory.earlierIndex(
                previous.inputs().get(g).graph().instance(), graph.instance(), object);
        if (earlier >= 0) {
          objects.add(previous.batch().firstObject(g) + earlier);
        }
        objects.endTarget();
      }
    }
    Carried memory = requireNonNull(previous.memory());
    return new Carried(
        Aggregation.SUM.over(objects.build(), memory.objects()),
        graphs.build().gather(memory.graphs()));
  }
}

package io.relata.gnn.shared;

import ai.djl.nn.Parameter;
import ai.djl.training.ParameterStore;
import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.engine.shared.Arena;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import io.relata.gnn.internal.layers.Layers;
import io.relata.gnn.shared.weights.Gain;
import io.relata.gnn.shared.weights.Inheritance;
import io.relata.gnn.shared.weights.PassStore;
import io.relata.gnn.shared.weights.Weights;
import io.relata.model.BaseModel;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Embeds a batch of graphs and passes messages over it. */
public final class Encoder extends Layer {
  private final EmbeddingRows vocabulary;
  private final Embedding embedding;
  private final Parameter table;
  private final List<Layer> layers;

  /** Of the model's predicates, the {@code derived} ones start with less weight. */
  public Encoder(BaseModel model, Set<String> derived, NetworkConfig config) {
    vocabulary = new EmbeddingRows(model, derived);
    embedding = new Embedding(vocabulary);
    table =
        addParameter(
            new Gain(0.5 * Math.sqrt(config.width()))
                .weight("embeddings", vocabulary.size(), config.width()));
    layers = Layers.stack(config, model);
    layers.stream().distinct().forEach(layer -> addChildBlock("layer", layer));
  }

  /** Takes over the weights of one for a model with fewer types, predicates or positions. */
  public void inherit(Encoder old, Inheritance weights, Inheritance.Axis positions) {
    weights.copy(old.table, table, vocabulary.since(old.vocabulary), Inheritance.Axis.SAME);
    Weights.Entry rows = weights.to().entry(table);
    int width = rows.size() / vocabulary.size();
    for (int row = 0; row < vocabulary.size(); row++) {
      // At 0, a new fact changes nothing that was learned.
      if (vocabulary.isNewPredicate(old.vocabulary, row)) {
        int start = rows.offset() + row * width;
        Arrays.fill(weights.to().values(), start, start + width, 0);
      }
    }
    for (int i = 0; i < layers.size(); i++) {
      weights.copy(old.layers.get(i), layers.get(i), positions);
    }
  }

  /** The nodes before any message. */
  public Nodes embed(
      Forward forward,
      List<FactorGraph> graphs,
      GraphBatch batch,
      int[] stepsLeft,
      InputScales scales) {
    return embedding.nodes(forward.value(table), graphs, batch, stepsLeft, scales);
  }

  /** From the gradients by the nodes of {@link #embed} to those by the facts that change. */
  public double[] gradients(
      ParameterStore store,
      List<FactorGraph> graphs,
      GraphBatch batch,
      Nodes byNodes,
      InputScales scales) {
    return embedding.gradients(
        store.getValue(table, store.getManager().getDevice(), false),
        graphs,
        batch,
        byNodes,
        scales);
  }

  @Override
  public Nodes apply(Forward forward, Nodes nodes) {
    if (forward.parameters() instanceof PassStore store) {
      store.restartDropout();
    }
    Nodes result = nodes;
    Arena arena = nodes.objects().getManager() instanceof Arena jvm ? jvm : null;
    int mark = arena == null ? 0 : arena.mark();
    for (Layer layer : layers) {
      result = layer.apply(forward, result);
      // The next layer then reuses buffers that are still in cache.
      if (arena != null) {
        arena.keepOnly(mark, result.objects(), result.facts(), result.graphs());
      }
    }
    return result;
  }
}

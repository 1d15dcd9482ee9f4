package io.relata.gnn.internal.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Dense;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.Links;
import io.relata.gnn.Mixer;
import io.relata.gnn.Nodes;

/**
 * Graph attention (Brody et al., 2022): each slot takes a mean of its facts, weighted by {@code
 * softmax(a . relu(K fact + Q_position object))}.
 */
public final class Attention extends Layer {
  private final int width;
  private final Dense key;
  private final Dense query;
  private final Dense score;
  private final Mixer mixer;

  public Attention(int width, int positions) {
    this.width = width;
    key = addChildBlock("key", Dense.of(width, width, 0.7));
    query = addChildBlock("query", Dense.unbiased(width, positions * width, 0.7));
    score = addChildBlock("score", Dense.unbiased(width, 1, 0.5));
    mixer = addChildBlock("mixer", new Mixer(width, positions, 1));
  }

  @Override
  public Nodes apply(Forward forward, Nodes nodes) {
    Links links = forward.topology().factsToSlots();
    Links toSlots = links.fromLinks();
    NDArray queries =
        toSlots
            .reversed(links.linkCount())
            .gather(
                forward
                    .apply(query, nodes.objects())
                    .reshape(links.targetCount(), width)); // [links, width]
    NDArray shares =
        links.softmax(
            forward.apply(
                score,
                Activation.relu(
                    links.gather(forward.apply(key, nodes.facts())).add(queries)))); // [links, 1]
    NDArray heard = Aggregation.SUM.over(toSlots, links.gather(nodes.facts()).mul(shares));
    return nodes.withObjects(
        nodes.objects().add(Activation.relu(mixer.mix(forward, nodes, heard))));
  }
}

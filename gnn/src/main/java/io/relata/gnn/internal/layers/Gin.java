package io.relata.gnn.internal.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Dense;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.Mixer;
import io.relata.gnn.Nodes;

/**
 * As in the graph isomorphism network (Xu et al., 2019), a sum goes through two dense layers:
 * {@code object += W relu(mix(object, graph, sum of facts))}.
 */
public final class Gin extends Layer {
  private final Mixer mixer;
  private final Dense output;

  public Gin(int width, int positions) {
    mixer = addChildBlock("mixer", new Mixer(width, positions, 1));
    output = addChildBlock("output", Dense.of(width, width, 0.7));
  }

  @Override
  public Nodes apply(Forward forward, Nodes nodes) {
    NDArray heard =
        Aggregation.SUM.over(forward.topology().factsToSlots(), nodes.facts()); // [slots, width]
    return nodes.withObjects(
        nodes
            .objects()
            .add(forward.apply(output, Activation.relu(mixer.mix(forward, nodes, heard)))));
  }
}

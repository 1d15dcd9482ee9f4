package io.relata.gnn.internal.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.Mixer;
import io.relata.gnn.Nodes;

/**
 * A gated update (Li et al., 2016): {@code object += sigmoid(mix_1) * (tanh(mix_2) - object)},
 * which keeps objects bounded at any depth.
 */
public final class Gated extends Layer {
  private final Aggregation aggregation;
  private final Mixer gate;
  private final Mixer candidate;

  public Gated(int width, int positions, Aggregation aggregation) {
    this.aggregation = aggregation;
    gate = addChildBlock("gate", new Mixer(width, positions, 1));
    candidate = addChildBlock("candidate", new Mixer(width, positions, 1));
  }

  @Override
  public Nodes apply(Forward forward, Nodes nodes) {
    NDArray heard = aggregation.over(forward.topology().factsToSlots(), nodes.facts());
    NDArray change = Activation.tanh(candidate.mix(forward, nodes, heard)).sub(nodes.objects());
    return nodes.withObjects(
        nodes.objects().add(Activation.sigmoid(gate.mix(forward, nodes, heard)).mul(change)));
  }
}

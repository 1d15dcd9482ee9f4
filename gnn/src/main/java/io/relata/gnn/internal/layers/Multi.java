package io.relata.gnn.internal.layers;

import ai.djl.ndarray.NDArray;
import ai.djl.nn.Activation;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.Links;
import io.relata.gnn.Mixer;
import io.relata.gnn.Nodes;

/**
 * Several aggregations at once (Corso et al., 2020): a sum can count, and a maximum does not grow
 * with the instance.
 */
public final class Multi extends Layer {
  private final Mixer mixer;

  public Multi(int width, int positions) {
    mixer = addChildBlock("mixer", new Mixer(width, positions, 2));
  }

  @Override
  public Nodes apply(Forward forward, Nodes nodes) {
    Links links = forward.topology().factsToSlots();
    NDArray change =
        mixer.mix(
            forward,
            nodes,
            Aggregation.SUM.over(links, nodes.facts()),
            Aggregation.MAX.over(links, nodes.facts()));
    return nodes.withObjects(nodes.objects().add(Activation.relu(change)));
  }
}

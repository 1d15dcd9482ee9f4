package org.example;

import ai.djl.ndarray.NDArray;
import io.relata.gnn.Aggregation;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.LayerProvider;
import io.relata.gnn.Mixer;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import io.relata.gnn.ObjectToFact;
import io.relata.gnn.ObjectToGraph;

/** Facts hear their objects, and then {@code object += tanh(mix(object, graph, mean of facts))}. */
public final class MeanLayer implements LayerProvider {
  @Override
  public String name() {
    return "mean";
  }

  @Override
  public Layer create(NetworkConfig config, int positions) {
    return new Layer() {
      final Layer toFacts = addChildBlock("facts", new ObjectToFact(config.width(), positions));
      final Mixer mixer = addChildBlock("mixer", new Mixer(config.width(), positions, 1));
      final Layer toGraph = addChildBlock("graph", new ObjectToGraph(config.width()));

      @Override
      public Nodes apply(Forward forward, Nodes before) {
        Nodes nodes = toFacts.apply(forward, before);
        NDArray heard = Aggregation.MEAN.over(forward.topology().factsToSlots(), nodes.facts());
        NDArray change = mixer.mix(forward, nodes, heard).tanh(); // [objects, width]
        return toGraph.apply(forward, nodes.withObjects(nodes.objects().add(change)));
      }
    };
  }
}

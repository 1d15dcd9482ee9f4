package io.relata.examples.layers;

import io.relata.gnn.Dense;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.NetworkConfig;
import io.relata.gnn.Nodes;
import io.relata.gnn.ObjectToFact;
import io.relata.gnn.ObjectToGraph;

/** What most of these layers share: they differ only in how objects hear their facts. */
final class Rounds {
  private Rounds() {}

  /** Objects to facts, then the given step, then objects to the graph and back. */
  static Layer around(NetworkConfig config, int positions, Layer factsToObjects) {
    return new Layer() {
      final Layer toFacts = addChildBlock("facts", new ObjectToFact(config.width(), positions));
      final Layer toObjects = addChildBlock("objects", factsToObjects);
      final Layer toGraph = addChildBlock("graph", new ObjectToGraph(config.width()));
      final Dense fromGraph =
          addChildBlock("back", Dense.unbiased(config.width(), config.width(), 0.25));

      @Override
      public Nodes apply(Forward forward, Nodes before) {
        Nodes nodes =
            toGraph.apply(forward, toObjects.apply(forward, toFacts.apply(forward, before)));
        return nodes.withObjects(
            nodes
                .objects()
                .add(
                    forward
                        .topology()
                        .graphsToObjects()
                        .gather(forward.apply(fromGraph, nodes.graphs()))));
      }
    };
  }
}

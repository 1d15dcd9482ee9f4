package io.relata.gnn.internal;

import io.relata.gnn.Aggregation;
import io.relata.gnn.FactToObject;
import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.Nodes;
import io.relata.gnn.ObjectToFact;
import io.relata.gnn.ObjectToGraph;
import java.util.List;

/** The layer called {@code basic}: objects to facts, facts to objects, objects to the graph. */
final class BasicLayer extends Layer {
  private final List<Layer> steps;

  BasicLayer(int width, int positions, Aggregation aggregation) {
    steps =
        List.of(
            addChildBlock("toFacts", new ObjectToFact(width, positions)),
            addChildBlock("toObjects", new FactToObject(width, positions, aggregation)),
            addChildBlock("toGraph", new ObjectToGraph(width)));
  }

  @Override
  public Nodes apply(Forward forward, Nodes nodes) {
    Nodes result = nodes;
    for (Layer step : steps) {
      result = step.apply(forward, result);
    }
    return result;
  }
}

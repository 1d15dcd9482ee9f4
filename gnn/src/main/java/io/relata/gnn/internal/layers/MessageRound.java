package io.relata.gnn.internal.layers;

import io.relata.gnn.Forward;
import io.relata.gnn.Layer;
import io.relata.gnn.Nodes;
import io.relata.gnn.ObjectToFact;
import io.relata.gnn.ObjectToGraph;
import java.util.List;

/** One round of messages: objects to facts, facts to objects, objects to the graph. */
public final class MessageRound extends Layer {
  private final List<Layer> steps;

  public MessageRound(int width, int positions, Layer toObjects) {
    steps =
        List.of(
            addChildBlock("toFacts", new ObjectToFact(width, positions)),
            addChildBlock("toObjects", toObjects),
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

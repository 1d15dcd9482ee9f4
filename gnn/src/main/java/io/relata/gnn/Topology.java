package io.relata.gnn;

import io.relata.data.GraphBatch;

/**
 * The structure of a batch of graphs, as the links that layers pass messages over.
 *
 * <p>A <em>slot</em> is an object in one argument position: row {@code object * positions +
 * position}. So one linear map of an object to {@code positions * width} numbers, reshaped, gives
 * every position its own weights. The rows of facts are the batch's factors.
 */
public final class Topology {
  private final Links slotsToFacts;
  private final Links factsToSlots;
  private final Links objectsToGraphs;
  private final Links graphsToObjects;

  private Topology(GraphBatch batch, int positions) {
    Links.Builder arguments = Links.builder(batch.factorCount(), batch.edgeCount());
    for (int fact = 0; fact < batch.factCount(); fact++) {
      if (batch.opensFactor(fact)) {
        for (int position = 0; position < batch.degree(fact); position++) {
          arguments.add(batch.neighbour(fact, position) * positions + position);
        }
        arguments.endTarget();
      }
    }
    Links.Builder members = Links.builder(batch.graphCount(), batch.objectCount());
    for (int graph = 0; graph < batch.graphCount(); graph++) {
      for (int object = batch.firstObject(graph); object < batch.firstObject(graph + 1); object++) {
        members.add(object);
      }
      members.endTarget();
    }
    slotsToFacts = arguments.build();
    factsToSlots = slotsToFacts.reversed(batch.objectCount() * positions);
    objectsToGraphs = members.build();
    graphsToObjects = objectsToGraphs.reversed(batch.objectCount());
  }

  /** The topology of a batch whose model has this many {@link GraphBatch#positions}. */
  public static Topology of(GraphBatch batch, int positions) {
    return new Topology(batch, positions);
  }

  /** To each fact from its arguments. */
  public Links slotsToFacts() {
    return slotsToFacts;
  }

  /** To each slot from the facts that have its object in its position. */
  public Links factsToSlots() {
    return factsToSlots;
  }

  /** To each graph from its objects. */
  public Links objectsToGraphs() {
    return objectsToGraphs;
  }

  /** To each object from its graph. */
  public Links graphsToObjects() {
    return graphsToObjects;
  }
}

package io.relata.gnn;

import io.relata.data.GraphBatch;
import org.jspecify.annotations.Nullable;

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

  private final GraphBatch batch;
  private @Nullable PredicateLinks byPredicate;

  private Topology(GraphBatch batch, int positions) {
    this.batch = batch;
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

  private Topology(Topology pooling) {
    batch = pooling.batch;
    slotsToFacts = pooling.slotsToFacts;
    factsToSlots = pooling.factsToSlots;
    graphsToObjects = pooling.graphsToObjects;
    Links.Builder none = Links.builder();
    for (int graph = 0; graph < batch.graphCount(); graph++) {
      none.endTarget();
    }
    objectsToGraphs = none.build();
  }

  /** The same with no link from an object to its graph, so that news travels only along facts. */
  public Topology withoutPooling() {
    return new Topology(this);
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

  /**
   * To each argument of each of a predicate's facts, in order, from its object. So the gathered
   * objects, reshaped to [facts, arity * width], have a row for each fact.
   */
  public Links argumentsOf(int predicate) {
    return byPredicate().argumentsOf(predicate);
  }

  /**
   * To each of a predicate's facts from its row among the facts. One that was merged into its
   * object or its graph has no link.
   */
  public Links factsOf(int predicate) {
    return byPredicate().factsOf(predicate);
  }

  /** To each object from its rows among those of {@link #argumentsOf} of all predicates in turn. */
  public Links argumentsToObjects() {
    return byPredicate().toObjects;
  }

  private PredicateLinks byPredicate() {
    if (byPredicate == null) {
      byPredicate = new PredicateLinks(batch);
    }
    return byPredicate;
  }
}

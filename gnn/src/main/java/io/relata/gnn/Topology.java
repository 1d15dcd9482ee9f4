package io.relata.gnn;

import io.relata.data.GraphBatch;
import io.relata.engine.shared.kernels.Segments;
import java.util.Arrays;
import java.util.function.IntPredicate;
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
    slotsToFacts = new Links(arguments(batch, positions));
    factsToSlots = slotsToFacts.reversed(batch.objectCount() * positions);
    objectsToGraphs = new Links(members(batch));
    graphsToObjects = objectsToGraphs.reversed(batch.objectCount());
  }

  // Every pass does this, so it goes without the checks of a builder.
  private static Segments arguments(GraphBatch batch, int positions) {
    int[] starts = new int[batch.factorCount() + 1];
    int[] slots = new int[batch.edgeCount()];
    int most = 0;
    for (int fact = 0, factor = 0, link = 0; fact < batch.factCount(); fact++) {
      if (batch.opensFactor(fact)) {
        int degree = batch.degree(fact);
        for (int position = 0; position != degree; position++) {
          slots[link++] = batch.neighbour(fact, position) * positions + position;
        }
        starts[++factor] = link;
        most = Math.max(most, degree);
      }
    }
    return new Segments(batch.factorCount(), starts, slots, null, most);
  }

  private static Segments members(GraphBatch batch) {
    int[] starts = new int[batch.graphCount() + 1];
    Arrays.setAll(starts, batch::firstObject);
    int[] objects = new int[batch.objectCount()];
    for (int object = 0; object < objects.length; object++) {
      objects[object] = object;
    }
    return new Segments(batch.graphCount(), starts, objects, null);
  }

  private Topology(Topology pooling, IntPredicate isPooledType) {
    batch = pooling.batch;
    slotsToFacts = pooling.slotsToFacts;
    factsToSlots = pooling.factsToSlots;
    graphsToObjects = pooling.graphsToObjects;
    Links.Builder members = Links.builder();
    for (int graph = 0; graph < batch.graphCount(); graph++) {
      for (int object = batch.firstObject(graph); object < batch.firstObject(graph + 1); object++) {
        if (isPooledType.test(batch.type(object))) {
          members.add(object);
        }
      }
      members.endTarget();
    }
    objectsToGraphs = members.build();
  }

  /** The same with no link from an object to its graph, so that news travels only along facts. */
  public Topology withoutPooling() {
    return poolingOnly(type -> false);
  }

  /** The same, where only the objects of some types have such a link. */
  public Topology poolingOnly(IntPredicate isPooledType) {
    return new Topology(this, isPooledType);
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

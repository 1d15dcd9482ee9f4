package io.relata.data;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Ints;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import java.util.Arrays;
import java.util.List;

/**
 * Graphs of any sizes as one graph of disjoint parts, without padding. Objects, facts and edges are
 * numbered through the whole batch, and a fact's edges are consecutive, in order of position.
 */
public final class GraphBatch {
  private final int[] objectStarts;
  private final int[] factStarts;
  private final int[] factorStarts;
  private final int[] objectTypes;
  private final int[] factPredicates;
  private final double[] factValues;
  private final int[] edgeStarts;
  private final int[] edgeObjects;
  private final int[] factors;
  private int factorCount;

  private GraphBatch(BaseModel model, List<FactorGraph> graphs) {
    objectStarts = new int[graphs.size() + 1];
    factStarts = new int[graphs.size() + 1];
    factorStarts = new int[graphs.size()];
    int[] valueTypes = valueTypes(model);
    boolean objectValues = valueTypes.length > 0 && Ints.max(valueTypes) >= 0;
    int edges = 0;
    for (int g = 0; g < graphs.size(); g++) {
      FactorGraph graph = graphs.get(g);
      for (int table = 0; table < graph.tables().size(); table++) {
        edges += graph.tables().get(table).argumentCount();
      }
      edges += objectValues ? graph.factCount() : 0;
      checkArgument(graph.instance().model().equals(model), "graph %s has another model", g);
      objectStarts[g + 1] = objectStarts[g] + graph.objectCount();
      factStarts[g + 1] = factStarts[g] + graph.factCount();
    }
    objectTypes = new int[objectStarts[graphs.size()]];
    factPredicates = new int[factStarts[graphs.size()]];
    factValues = new double[factPredicates.length];
    edgeStarts = new int[factPredicates.length + 1];
    edgeObjects = new int[edges];
    factors = new int[factPredicates.length];
    for (int g = 0; g < graphs.size(); g++) {
      List<FactTable> tables = graphs.get(g).tables();
      factorStarts[g] = factorCount;
      boolean repeats = g > 0 && startAlike(graphs.get(g - 1), graphs.get(g));
      if (repeats) {
        repeat(g, tables.get(0).size());
      } else {
        for (int object = 0; object < graphs.get(g).objectCount(); object++) {
          objectTypes[objectStarts[g] + object] = graphs.get(g).instance().typeOf(object);
        }
      }
      for (int table = 0, fact = factStarts[g];
          table < tables.size();
          fact += tables.get(table++).size()) {
        if (table > 0 || !repeats) {
          append(
              tables.get(table),
              graphs.get(g).regrouping().isPresent(),
              objectStarts[g],
              fact,
              valueTypes);
        }
      }
    }
  }

  private static boolean startAlike(FactorGraph one, FactorGraph other) {
    return !one.tables().isEmpty()
        && !other.tables().isEmpty()
        && one.tables().get(0) == other.tables().get(0)
        && one.regrouping().isPresent() == other.regrouping().isPresent();
  }

  /** Copies the objects and the first facts of the graph before. Most facts are constants. */
  private void repeat(int graph, int facts) {
    int objects = objectStarts[graph] - objectStarts[graph - 1];
    int from = factStarts[graph - 1];
    int to = factStarts[graph];
    System.arraycopy(
        objectTypes, objectStarts[graph - 1], objectTypes, objectStarts[graph], objects);
    System.arraycopy(factPredicates, from, factPredicates, to, facts);
    System.arraycopy(factValues, from, factValues, to, facts);
    int firstEdge = edgeStarts[from];
    int edgeShift = edgeStarts[to] - firstEdge;
    for (int edge = firstEdge, end = edgeStarts[from + facts]; edge < end; edge++) {
      edgeObjects[edge + edgeShift] = edgeObjects[edge] + objects;
    }
    int factorShift = factorCount - factorStarts[graph - 1];
    int last = factorCount - 1;
    for (int i = 0; i < facts; i++) {
      edgeStarts[to + i + 1] = edgeStarts[from + i + 1] + edgeShift;
      int factor = factors[from + i];
      factors[to + i] = factor < 0 ? -1 : factor + factorShift;
      last = Math.max(last, factors[to + i]);
    }
    factorCount = last + 1;
  }

  /** Joins one or more graphs of the same model. */
  public static GraphBatch of(List<FactorGraph> graphs) {
    checkArgument(!graphs.isEmpty(), "a batch needs at least one graph");
    return new GraphBatch(graphs.get(0).instance().model(), graphs);
  }

  /** How many edge labels a model needs: at least 1. */
  public static int positions(BaseModel model) {
    int positions = 1;
    for (Predicate predicate : model.predicates()) {
      positions =
          Math.max(
              positions,
              predicate.arity()
                  + (model.objectValueType(model.predicateIndex(predicate.name())) < 0 ? 0 : 1));
    }
    return positions;
  }

  /** By predicate: the type of its values if they are objects, and else -1. */
  private static int[] valueTypes(BaseModel model) {
    int[] types = new int[model.predicates().size()];
    Arrays.setAll(types, model::objectValueType);
    return types;
  }

  private void append(
      FactTable table, boolean merging, int firstObject, int firstFact, int[] valueTypes) {
    int fact = firstFact;
    int edge = edgeStarts[fact];
    for (int row = 0; row < table.size(); row++) {
      int predicate = table.predicate(row);
      for (int position = 0; position < table.arity(row); position++) {
        edgeObjects[edge++] = firstObject + table.argument(row, position);
      }
      if (valueTypes[predicate] >= 0) {
        edgeObjects[edge++] =
            firstObject
                + table.instance().firstObject(valueTypes[predicate])
                + (int) table.number(row);
      }
      factPredicates[fact] = predicate;
      factValues[fact] = table.number(row);
      int start = edgeStarts[fact];
      if (edge - start <= (merging ? 1 : 0)) {
        factors[fact] = -1;
      } else {
        boolean joins =
            merging
                && row > 0
                && Arrays.equals(
                    edgeObjects, edgeStarts[fact - 1], start, edgeObjects, start, edge);
        factors[fact] = joins ? factors[fact - 1] : factorCount++;
      }
      edgeStarts[++fact] = edge;
    }
  }

  public int graphCount() {
    return objectStarts.length - 1;
  }

  public int objectCount() {
    return objectTypes.length;
  }

  public int factCount() {
    return factPredicates.length;
  }

  public int edgeCount() {
    return edgeStarts[factCount()];
  }

  /** A graph's first object. Its last is just before the next graph's first. */
  public int firstObject(int graph) {
    return objectStarts[graph];
  }

  /** A graph's first fact. Its last is just before the next graph's first. */
  public int firstFact(int graph) {
    return factStarts[graph];
  }

  /** The index of an object's type in {@link BaseModel#types}. */
  public int type(int object) {
    return objectTypes[object];
  }

  /** The index of a fact's predicate in {@link BaseModel#predicates}. */
  public int predicate(int fact) {
    return factPredicates[fact];
  }

  /** A fact's value, encoded as in a {@link FactTable}. */
  public double value(int fact) {
    return factValues[fact];
  }

  /** The number of nodes that facts have. */
  public int factorCount() {
    return factorCount;
  }

  /**
   * A fact's node, or -1 if it belongs to its graph's vector or, with one edge, to its object's
   * node.
   */
  public int factor(int fact) {
    return factors[fact];
  }

  /** Whether a fact is the first of a node. */
  public boolean opensFactor(int fact) {
    return factors[fact] >= 0 && (fact == 0 || factors[fact - 1] != factors[fact]);
  }

  /** The number of a fact's edges. */
  public int degree(int fact) {
    return edgeStarts[fact + 1] - edgeStarts[fact];
  }

  /** The object at the end of one of a fact's edges. */
  public int neighbour(int fact, int position) {
    return edgeObjects[edgeStarts[fact] + position];
  }
}

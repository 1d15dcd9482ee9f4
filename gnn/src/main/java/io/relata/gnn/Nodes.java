package io.relata.gnn;

import ai.djl.ndarray.NDArray;

/**
 * What a layer takes and gives: a vector for every node, and one for every graph.
 *
 * @param objects [objects, width]
 * @param facts [facts, width]
 * @param graphs [graphs, width]
 */
public record Nodes(NDArray objects, NDArray facts, NDArray graphs) {
  public Nodes withObjects(NDArray rows) {
    return new Nodes(rows, facts, graphs);
  }

  public Nodes withFacts(NDArray rows) {
    return new Nodes(objects, rows, graphs);
  }

  public Nodes withGraphs(NDArray rows) {
    return new Nodes(objects, facts, rows);
  }
}

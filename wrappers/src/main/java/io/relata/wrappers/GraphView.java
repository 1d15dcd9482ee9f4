package io.relata.wrappers;

import io.relata.data.FactorGraph;
import io.relata.data.GraphBatch;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Value;
import io.relata.support.shared.Dot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jgrapht.Graph;
import org.jgrapht.graph.AsUnmodifiableGraph;
import org.jgrapht.graph.DirectedMultigraph;

/** A {@link FactorGraph} for people and for graph algorithms: as a JGraphT graph, and as DOT. */
public final class GraphView {
  private GraphView() {}

  /** An object or a fact. */
  public sealed interface Node {}

  /** An object or enum value. */
  public record ObjectNode(String name, String type) implements Node {}

  /** A fact. */
  public record FactNode(Grounding grounding, Value value) implements Node {}

  /** Leads from a fact to its argument at {@code position}, counted from 0. */
  public record Edge(FactNode fact, ObjectNode object, int position) {}

  /** A multigraph, since {@code Likes(a,a)} has two edges to {@code a}. */
  public static Graph<Node, Edge> toJGraphT(FactorGraph graph) {
    Graph<Node, Edge> view = new DirectedMultigraph<>(null, null, false);
    GraphBatch batch = GraphBatch.of(List.of(graph));
    List<ObjectNode> objects = new ArrayList<>();
    for (String name : graph.instance().objects()) {
      objects.add(
          new ObjectNode(name, graph.instance().model().types().get(batch.type(objects.size()))));
    }
    objects.forEach(view::addVertex);
    int fact = 0;
    for (FactTable table : graph.tables()) {
      for (int row = 0; row < table.size(); row++, fact++) {
        FactNode node = new FactNode(table.grounding(row), table.value(row));
        view.addVertex(node);
        for (int position = 0; position < batch.degree(fact); position++) {
          ObjectNode object = objects.get(batch.neighbour(fact, position));
          view.addEdge(node, object, new Edge(node, object, position));
        }
      }
    }
    return new AsUnmodifiableGraph<>(view);
  }

  /** Objects are ellipses, facts are boxes, and edges show their positions. */
  public static String toDot(FactorGraph graph) {
    Graph<Node, Edge> view = toJGraphT(graph);
    Map<Node, Integer> ids = new HashMap<>();
    StringBuilder dot = new StringBuilder("graph state {\n");
    for (Node node : view.vertexSet()) {
      dot.append("  n").append(ids.size()).append(" [").append(attributes(node)).append("];\n");
      ids.put(node, ids.size());
    }
    for (Edge edge : view.edgeSet()) {
      dot.append(
          "  n"
              + ids.get(edge.fact())
              + " -- n"
              + ids.get(edge.object())
              + " [label="
              + edge.position()
              + "];\n");
    }
    return dot.append("}\n").toString();
  }

  private static String attributes(Node node) {
    if (node instanceof FactNode fact) {
      return "shape=box, label="
          + Dot.quoted(
              fact.grounding().predicate()
                  + (Value.TRUE.equals(fact.value()) ? "" : " = " + fact.value()));
    }
    ObjectNode object = (ObjectNode) node;
    return "label=" + Dot.quoted(object.name() + ": " + object.type());
  }
}

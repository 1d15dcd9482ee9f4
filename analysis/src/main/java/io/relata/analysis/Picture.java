package io.relata.analysis;

import io.relata.compiler.shared.text.Limits;
import io.relata.model.BadInputException;
import io.relata.support.shared.Dot;
import java.util.List;

/** A directed graph to look at, as DOT or as SVG. Labels stay text in both. */
public record Picture(List<Node> nodes, List<Edge> edges) {
  public Picture {
    nodes = List.copyOf(nodes);
    edges = List.copyOf(edges);
  }

  /** What a node stands for, which decides its shape and colour. */
  public enum Kind {
    STATE("#dceafa", false),
    ACTION("#fde3c4", true),
    INTERMEDIATE("#eceef2", false),
    NEXT_STATE("#b9d6f5", false),
    OBSERVATION("#d5f0dc", false),
    REWARD("#fbf0b8", true),
    OBJECT("#dceafa", false),
    FACT("#eceef2", true),
    TEST("#dceafa", false),
    RESULT("#fbf0b8", true);

    final String colour;
    final boolean boxed;

    Kind(String colour, boolean boxed) {
      this.colour = colour;
      this.boxed = boxed;
    }
  }

  /** One node. */
  public record Node(String label, Kind kind) {}

  /** An arrow between two positions in the list of nodes. Its label may be empty. */
  public record Edge(int from, int to, String label) {}

  public String toDot() {
    StringBuilder dot =
        new StringBuilder("digraph relata {\n  rankdir=LR;\n  node [style=filled];\n");
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      dot.append(
          "  n"
              + i
              + " [label="
              + Dot.quoted(node.label())
              + ", fillcolor=\""
              + node.kind().colour
              + (node.kind().boxed ? "\", shape=box];\n" : "\"];\n"));
    }
    edges.forEach(
        edge ->
            dot.append(
                "  n"
                    + edge.from()
                    + " -> n"
                    + edge.to()
                    + (edge.label().isEmpty() ? "" : " [label=" + Dot.quoted(edge.label()) + "]")
                    + ";\n"));
    return dot.append("}\n").toString();
  }

  /**
   * Lays it out in layers, with no need of Graphviz.
   *
   * @throws BadInputException if it has more than 3,000 nodes and edges
   */
  public String toSvg() {
    return Limits.withDeepStack(() -> new SvgLayout(this).draw());
  }
}

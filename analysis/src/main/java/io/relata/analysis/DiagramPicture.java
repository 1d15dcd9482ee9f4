package io.relata.analysis;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws a decision diagram from its leaves up. Equal parts are shared. */
final class DiagramPicture {
  private final Map<List<Object>, Integer> unique = new HashMap<>();
  private final List<Picture.Node> nodes = new ArrayList<>();
  private final List<Picture.Edge> edges = new ArrayList<>();

  int result(String label) {
    return node(new Picture.Node(label, Picture.Kind.RESULT), List.of(), String::valueOf);
  }

  /** A test whose outcomes agree is left out. */
  int test(String label, List<Integer> children, IntFunction<String> outcomes) {
    return Set.copyOf(children).size() == 1
        ? children.get(0)
        : node(new Picture.Node(label, Picture.Kind.TEST), children, outcomes);
  }

  /** The root is its last node. */
  Picture picture() {
    return new Picture(nodes, edges);
  }

  private int node(Picture.Node node, List<Integer> children, IntFunction<String> outcomes) {
    return unique.computeIfAbsent(
        List.of(node, children),
        key -> {
          nodes.add(node);
          for (int child : ImmutableSet.copyOf(children)) {
            edges.add(
                new Picture.Edge(
                    nodes.size() - 1,
                    child,
                    IntStream.range(0, children.size())
                        .filter(value -> children.get(value) == child)
                        .mapToObj(outcomes)
                        .collect(Collectors.joining(", "))));
          }
          return nodes.size() - 1;
        });
  }
}

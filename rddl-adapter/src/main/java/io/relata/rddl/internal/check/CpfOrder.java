package io.relata.rddl.internal.check;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.relata.compiler.shared.ir.Cpf;
import io.relata.compiler.shared.ir.Expr;
import io.relata.compiler.shared.ir.Fluent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jgrapht.Graph;
import org.jgrapht.GraphPath;
import org.jgrapht.alg.cycle.CycleDetector;
import org.jgrapht.alg.shortestpath.BFSShortestPath;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.traverse.TopologicalOrderIterator;

/** Orders CPFs so that each comes after those it reads, or reports a cycle. */
final class CpfOrder {
  private CpfOrder() {}

  static List<Cpf> of(Map<Fluent, Cpf> cpfs) {
    Graph<Fluent, DefaultEdge> feeds = new DefaultDirectedGraph<>(DefaultEdge.class);
    cpfs.keySet().forEach(feeds::addVertex);
    for (Cpf cpf : cpfs.values()) {
      for (Expr node : cpf.formula().expr().nodes()) {
        if (node instanceof Expr.Read read
            && cpfs.containsKey(read.fluent())
            && (read.primed() || read.fluent().kind() != Fluent.Kind.STATE)) {
          feeds.addEdge(read.fluent(), cpf.fluent());
        }
      }
    }
    Set<Fluent> cyclic = new CycleDetector<>(feeds).findCycles();
    for (Cpf cpf : cpfs.values()) {
      if (cyclic.contains(cpf.fluent())) {
        throw cpf.formula()
            .position()
            .error("the CPFs form a cycle: " + cycleThrough(cpf.fluent(), feeds));
      }
    }
    return ImmutableList.copyOf(
            new TopologicalOrderIterator<>(feeds, Comparator.comparingInt(Fluent::index)))
        .stream()
        .map(fluent -> requireNonNull(cpfs.get(fluent)))
        .toList();
  }

  private static String cycleThrough(Fluent fluent, Graph<Fluent, DefaultEdge> feeds) {
    List<Fluent> cycle =
        new ArrayList<>(
            feeds.incomingEdgesOf(fluent).stream()
                .map(
                    edge ->
                        BFSShortestPath.findPathBetween(feeds, fluent, feeds.getEdgeSource(edge)))
                .filter(Objects::nonNull)
                .min(Comparator.comparingInt(GraphPath::getLength))
                .orElseThrow()
                .getVertexList());
    cycle.add(fluent);
    return Lists.reverse(cycle).stream()
        .map(link -> link + (link.kind() == Fluent.Kind.STATE ? "'" : ""))
        .collect(Collectors.joining(" reads "));
  }
}

package io.relata.rddl.internal.generate;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import com.google.common.graph.Graph;
import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import com.google.common.graph.Traverser;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * What all the given instances have in common, and a made-up one must keep. A domain seldom states
 * that there is one robot, or that each slot lies in one reach, but its rules count on it.
 */
final class Regularities {
  /** One argument position of a boolean fluent. */
  record Slot(Fluent fluent, int position) {
    Type type() {
      return fluent.parameters().get(position);
    }
  }

  // In links for each object. A chain has fewer where it is short.
  private static final double DENSITY_SLACK = 0.5;

  private final List<Slot> slots;
  private final Set<Slot> alwaysFilled = new HashSet<>();
  private final Set<Slot> single = new HashSet<>();
  private final Set<Fluent> fixedTotals = new HashSet<>();
  private final Set<Fluent> symmetric = new HashSet<>();
  private final List<Predicate<Census>> laws = new ArrayList<>();
  private final List<Predicate<Census>> densities = new ArrayList<>();

  /** How many facts each object has in each slot of one instance. */
  private record Census(MutableInstance sketch, Multiset<Map.Entry<Slot, String>> counts) {
    static Census of(MutableInstance sketch) {
      Multiset<Map.Entry<Slot, String>> counts = HashMultiset.create();
      for (Fact fact : sketch.facts.keySet()) {
        for (int position = 0; position < fact.arguments().size(); position++) {
          counts.add(Map.entry(new Slot(fact.fluent(), position), fact.arguments().get(position)));
        }
      }
      return new Census(sketch, counts);
    }

    int count(Slot slot, String object) {
      return counts.count(Map.entry(slot, object));
    }

    boolean all(Slot slot, Predicate<String> test) {
      return sketch.of(slot.type()).stream().allMatch(test);
    }

    List<List<String>> rows(Fluent fluent) {
      return sketch.facts.keySet().stream()
          .filter(fact -> fact.fluent().equals(fluent))
          .map(Fact::arguments)
          .toList();
    }

    double density(Fluent fluent) {
      return (double) rows(fluent).size() / sketch.of(fluent.parameters().get(0)).size();
    }

    /** From the first half of each fact's arguments to the second. */
    Graph<List<String>> links(Fluent fluent) {
      MutableGraph<List<String>> graph = GraphBuilder.directed().allowsSelfLoops(true).build();
      if (fluent.parameters().size() == 2) {
        sketch.of(fluent.parameters().get(0)).forEach(object -> graph.addNode(List.of(object)));
      }
      rows(fluent)
          .forEach(
              row ->
                  graph.putEdge(
                      row.subList(0, row.size() / 2), row.subList(row.size() / 2, row.size())));
      return graph;
    }
  }

  Regularities(List<MutableInstance> given) {
    List<Census> seen = given.stream().map(Census::of).toList();
    List<Fluent> booleans =
        given.get(0).source.domain().fluents().stream()
            .filter(
                fluent ->
                    fluent.range().isBool()
                        && (fluent.kind() == Fluent.Kind.CONSTANT
                            || fluent.kind() == Fluent.Kind.STATE))
            .toList();
    slots =
        booleans.stream()
            .flatMap(
                fluent ->
                    IntStream.range(0, fluent.parameters().size())
                        .mapToObj(position -> new Slot(fluent, position)))
            .toList();
    booleans.forEach(fluent -> learn(fluent, seen));
    slots.forEach(slot -> learn(slot, seen));
    // Where the sizes differ, a number of objects that never does is likely part of the domain.
    if (given.size() > 2
        && given.stream().mapToDouble(MutableInstance::size).distinct().count() > 1) {
      for (Type type : given.get(0).openTypes()) {
        adopt(seen, census -> census.sketch().of(type).size() == given.get(0).of(type).size());
      }
    }
  }

  private void learn(Fluent fluent, List<Census> seen) {
    long total = seen.get(0).rows(fluent).size();
    // Among instances of one size, only a unique fact is sure to stay unique.
    boolean telling =
        total <= 1 || seen.stream().map(census -> census.sketch().size()).distinct().count() > 1;
    if (telling && adopt(seen, census -> census.rows(fluent).size() == total)) {
      fixedTotals.add(fluent);
    }
    List<Type> types = fluent.parameters();
    int half = types.size() / 2;
    if (half == 0 || !types.subList(0, half).equals(types.subList(half, types.size()))) {
      return;
    }
    if (adopt(seen, census -> isSymmetric(census.links(fluent))) && half == 1) {
      symmetric.add(fluent);
    }
    adopt(
        seen,
        census ->
            census.links(fluent).edges().stream()
                .noneMatch(link -> link.source().equals(link.target())));
    adopt(seen, census -> !Graphs.hasCycle(census.links(fluent)));
    if (half > 1) {
      // Connected too, a grid grows by whole rows, and loses only an outer one.
      int most =
          seen.stream().mapToInt(census -> mostLinks(census.links(fluent))).max().orElseThrow();
      adopt(seen, census -> mostLinks(census.links(fluent)) <= most);
    } else {
      double most = seen.stream().mapToDouble(census -> census.density(fluent)).max().orElseThrow();
      densities.add(census -> census.density(fluent) <= most + DENSITY_SLACK);
    }
    adopt(seen, census -> isConnected(census.links(fluent), Graph::adjacentNodes));
    adopt(
        seen,
        census ->
            isConnected(census.links(fluent), Graph::successors)
                && isConnected(census.links(fluent), Graph::predecessors));
  }

  private void learn(Slot slot, List<Census> seen) {
    if (adopt(seen, census -> census.all(slot, object -> census.count(slot, object) >= 1))) {
      alwaysFilled.add(slot);
    }
    if (slot.fluent().parameters().size() > 1
        && adopt(seen, census -> census.all(slot, object -> census.count(slot, object) <= 1))) {
      single.add(slot);
    }
    // Such as that just the top floor has none above it.
    for (Slot other : slots.subList(0, slots.indexOf(slot))) {
      for (boolean alike :
          other.type().equals(slot.type()) ? List.of(true, false) : List.<Boolean>of()) {
        adopt(
            seen,
            census ->
                census.all(
                    slot,
                    object ->
                        ((census.count(slot, object) > 0) == (census.count(other, object) > 0))
                            == alike));
      }
    }
  }

  private boolean adopt(List<Census> seen, Predicate<Census> law) {
    return seen.stream().allMatch(law) && laws.add(law);
  }

  private static boolean isSymmetric(Graph<List<String>> links) {
    return links.equals(Graphs.transpose(links));
  }

  private static int mostLinks(Graph<List<String>> links) {
    return links.nodes().stream().mapToInt(links::outDegree).max().orElse(0);
  }

  private static boolean isConnected(
      Graph<List<String>> links,
      BiFunction<Graph<List<String>>, List<String>, Set<List<String>>> next) {
    return !links.nodes().isEmpty()
        && Iterables.size(
                Traverser.<List<String>>forGraph(node -> next.apply(links, node))
                    .breadthFirst(links.nodes().iterator().next()))
            == links.nodes().size();
  }

  /** If it is to stay sparse, it also has about as few links for each object as the given ones. */
  boolean holdIn(MutableInstance sketch, boolean staysSparse) {
    Census census = Census.of(sketch);
    return laws.stream().allMatch(law -> law.test(census))
        && (!staysSparse || densities.stream().allMatch(law -> law.test(census)));
  }

  boolean hasFixedTotal(Fluent fluent) {
    return fixedTotals.contains(fluent);
  }

  boolean isSymmetric(Fluent fluent) {
    return symmetric.contains(fluent);
  }

  /** Whether no object is in two facts at this position. */
  boolean isSingle(Fluent fluent, int position) {
    return single.contains(new Slot(fluent, position));
  }

  /** Whether each object is in exactly one, and so belongs to the others there. */
  boolean isOwned(Fluent fluent, int position) {
    return isSingle(fluent, position) && alwaysFilled.contains(new Slot(fluent, position));
  }

  /** For each object, which links it has: none, one or several in each slot. */
  Map<String, List<Integer>> roles(MutableInstance sketch) {
    Census census = Census.of(sketch);
    Map<String, List<Integer>> roles = new HashMap<>();
    sketch.objects.forEach(
        (type, names) ->
            names.forEach(
                name ->
                    roles.put(
                        name,
                        slots.stream()
                            .filter(
                                slot ->
                                    slot.type().equals(type)
                                        && slot.fluent().kind() == Fluent.Kind.CONSTANT)
                            .map(slot -> Math.min(2, census.count(slot, name)))
                            .toList())));
    return roles;
  }
}

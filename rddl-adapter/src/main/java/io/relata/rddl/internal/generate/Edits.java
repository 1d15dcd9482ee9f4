package io.relata.rddl.internal.generate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.relata.compiler.shared.ir.Fluent;
import io.relata.compiler.shared.ir.Type;
import io.relata.model.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Random changes to an instance's objects and links. Any of them may break a regularity, and is
 * then thrown away.
 */
record Edits(Regularities regularities, RandomGenerator random) {
  /**
   * Puts a new object between two that are linked, which makes a chain, a road or a grid longer.
   */
  void stretch(MutableInstance sketch, List<Type> grown) {
    List<Fact> links =
        sketch.facts.keySet().stream()
            .filter(
                fact -> fact.isLink() && !Collections.disjoint(fact.fluent().parameters(), grown))
            .toList();
    if (links.isEmpty()) {
      return;
    }
    Fact link = any(links);
    List<Type> types = link.fluent().parameters();
    List<List<Integer>> ends = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      for (int j = 0; j < types.size(); j++) {
        if (types.get(i).equals(types.get(j))
            && grown.contains(types.get(i))
            && !link.arguments().get(i).equals(link.arguments().get(j))) {
          ends.add(List.of(i, j));
        }
      }
    }
    if (!ends.isEmpty()) {
      List<Integer> pair = any(ends);
      insert(
          sketch,
          types.get(pair.get(0)),
          link.arguments().get(pair.get(0)),
          link.arguments().get(pair.get(1)));
    }
  }

  private void insert(MutableInstance sketch, Type type, String model, String neighbour) {
    Set<String> peers = new HashSet<>(sketch.of(type));
    peers.remove(model);
    Map<Fact, Value> between =
        new LinkedHashMap<>(
            Maps.filterKeys(
                sketch.facts, fact -> fact.arguments().containsAll(List.of(model, neighbour))));
    String added = copy(sketch, type, model, fact -> Collections.disjoint(fact.arguments(), peers));
    interpolate(sketch, added, neighbour);
    between.forEach(
        (fact, value) -> {
          sketch.facts.remove(fact);
          sketch.facts.put(fact.renamed(Map.of(model, added)), value);
          sketch.facts.put(fact.renamed(Map.of(neighbour, added)), value);
        });
  }

  /** Moves a copy's real constants about halfway to its neighbour's, so that a slope stays one. */
  private void interpolate(MutableInstance sketch, String added, String neighbour) {
    double share = random.nextDouble(0.3, 0.7);
    for (Fact fact : List.copyOf(sketch.facts.keySet())) {
      if (fact.fluent().kind() == Fluent.Kind.CONSTANT
          && fact.fluent().range().isReal()
          && fact.arguments().contains(added)) {
        Fact other = fact.renamed(Map.of(added, neighbour));
        double between = sketch.number(fact) + share * (sketch.number(other) - sketch.number(fact));
        if (sketch.facts.containsKey(other) && Double.isFinite(between)) {
          sketch.facts.put(fact, Value.of(between));
        }
      }
    }
  }

  /** Adds an object with the links of another. */
  void twin(MutableInstance sketch, List<Type> grown) {
    if (!grown.isEmpty()) {
      Type type = any(grown);
      copy(sketch, type, any(sketch.of(type)), fact -> true);
    }
  }

  /** Copies an object, with the objects that belong to it, and some of the facts about them. */
  private String copy(MutableInstance sketch, Type type, String model, Predicate<Fact> wanted) {
    Map<String, String> copies = new HashMap<>(Map.of(model, sketch.add(type)));
    for (Fact fact : sketch.facts.keySet()) {
      for (int i = 0;
          fact.isLink() && fact.arguments().contains(model) && i < fact.arguments().size();
          i++) {
        Type partType = fact.fluent().parameters().get(i);
        if (!partType.equals(type)
            && sketch.openTypes().contains(partType)
            && regularities.isOwned(fact.fluent(), i)) {
          copies.computeIfAbsent(fact.arguments().get(i), part -> sketch.add(partType));
        }
      }
    }
    new LinkedHashMap<>(sketch.facts)
        .forEach(
            (fact, value) -> {
              boolean crowds =
                  regularities.hasFixedTotal(fact.fluent())
                      || IntStream.range(0, fact.arguments().size())
                          .anyMatch(
                              i ->
                                  !copies.containsKey(fact.arguments().get(i))
                                      && regularities.isSingle(fact.fluent(), i));
              if (!crowds && wanted.test(fact)) {
                sketch.facts.putIfAbsent(fact.renamed(copies), value);
              }
            });
    return requireNonNull(copies.get(model));
  }

  void drop(MutableInstance sketch) {
    List<Type> types =
        sketch.openTypes().stream().filter(type -> sketch.of(type).size() > 1).toList();
    if (!types.isEmpty()) {
      List<String> objects = sketch.of(any(types));
      String dropped = objects.remove(random.nextInt(objects.size()));
      sketch
          .facts
          .entrySet()
          .removeIf(
              fact ->
                  fact.getKey().arguments().contains(dropped)
                      || fact.getValue().equals(Value.of(dropped)));
    }
  }

  /**
   * Adds a link between two objects, moves one end of a link, or moves a mark to another object.
   */
  void rewire(MutableInstance sketch, double addedShare) {
    List<Fact> links =
        sketch.facts.keySet().stream()
            .filter(fact -> fact.isLink() && Set.of(1, 2).contains(fact.arguments().size()))
            .toList();
    if (links.isEmpty()) {
      return;
    }
    Fact old = any(links);
    Value value = requireNonNull(sketch.facts.get(old));
    List<String> arguments = new ArrayList<>(old.arguments());
    int end = random.nextInt(arguments.size());
    arguments.set(end, any(sketch.of(old.fluent().parameters().get(end))));
    if (random.nextDouble() >= addedShare) {
      withMirror(old).forEach(sketch.facts::remove);
    }
    withMirror(new Fact(old.fluent(), arguments)).forEach(link -> sketch.facts.put(link, value));
  }

  private List<Fact> withMirror(Fact link) {
    return regularities.isSymmetric(link.fluent())
        ? List.of(link, new Fact(link.fluent(), Lists.reverse(link.arguments())))
        : List.of(link);
  }

  private <T> T any(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }
}

package io.relata.rddl.internal.generate;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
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
 *
 * @param bareShare of the new places on a map, those where nothing lies
 */
record Edits(Regularities regularities, double bareShare, RandomGenerator random) {
  /**
   * Puts a new object between two that are linked, which makes a chain, a road or a grid longer.
   */
  void stretch(MutableInstance sketch, Type type) {
    List<List<String>> ends = new ArrayList<>();
    for (Fact link : Sets.filter(sketch.facts.keySet(), Fact::isLink)) {
      List<String> own =
          IntStream.range(0, link.arguments().size())
              .filter(i -> link.fluent().parameters().get(i).equals(type))
              .mapToObj(link.arguments()::get)
              .distinct()
              .toList();
      Lists.cartesianProduct(own, own).stream()
          .filter(pair -> !pair.get(0).equals(pair.get(1)))
          .forEach(ends::add);
    }
    if (!ends.isEmpty()) {
      List<String> pair = any(ends);
      insert(sketch, type, pair.get(0), pair.get(1));
    }
  }

  private void insert(MutableInstance sketch, Type type, String model, String neighbour) {
    Set<String> peers = new HashSet<>(sketch.of(type));
    peers.remove(model);
    Map<Fact, Value> between =
        new LinkedHashMap<>(
            Maps.filterKeys(
                sketch.facts, fact -> fact.arguments().containsAll(List.of(model, neighbour))));
    boolean isBare = random.nextDouble() < bareShare;
    String added =
        copy(
            sketch,
            type,
            model,
            fact -> Collections.disjoint(fact.arguments(), peers) && !(isBare && fact.isMark()));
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
  void twin(MutableInstance sketch, Type type) {
    if (!sketch.of(type).isEmpty()) {
      copy(sketch, type, any(sketch.of(type)), fact -> true);
    }
  }

  /** Copies an object, with the objects that belong to it, and some of the facts about them. */
  private String copy(MutableInstance sketch, Type type, String model, Predicate<Fact> wanted) {
    Map<String, String> copies = new HashMap<>(Map.of(model, sketch.add(type)));
    for (Fact fact : sketch.facts.keySet()) {
      for (int i = 0;
          fact.isLink()
              && wanted.test(fact)
              && fact.arguments().contains(model)
              && i < fact.arguments().size();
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
            .filter(fact -> fact.isMark() || (fact.isLink() && fact.arguments().size() == 2))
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

  /** Lets two objects change places on their map, so that what starts together stays together. */
  void swap(MutableInstance sketch) {
    List<Type> types =
        sketch.openTypes().stream().filter(type -> !sketch.of(type).isEmpty()).toList();
    if (!types.isEmpty()) {
      List<String> objects = sketch.of(any(types));
      String one = any(objects);
      String other = any(objects);
      Map<String, String> names = one.equals(other) ? Map.of() : Map.of(one, other, other, one);
      Map<Fact, Value> marks = new LinkedHashMap<>(Maps.filterKeys(sketch.facts, Fact::isMark));
      sketch.facts.keySet().removeAll(marks.keySet());
      marks.forEach((fact, value) -> sketch.facts.put(fact.renamed(names), value));
    }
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

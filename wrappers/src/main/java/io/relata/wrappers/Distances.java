package io.relata.wrappers;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import io.relata.model.Range;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How far each object is from the nearest one with a property, along the constant boolean relations
 * within its type. Each property takes one breadth-first search each way, so the cost is linear.
 *
 * <p>For a property {@code P}, {@code P@to} and {@code P@from} are 1 / distance, where a path leads
 * to or from it; on a symmetric map they are the same, and the second is left out. For a constant
 * one, {@code P@closer} marks the links that lead towards it.
 */
final class Distances {
  private static final String TO = "@to";
  private static final String FROM = "@from";
  private static final String CLOSER = "@closer";

  private final BaseGroundedModel instance;
  private final int[][] successors;
  private final int[][] predecessors;
  private final boolean symmetric;
  private final List<Property> properties;

  private record Property(
      int predicate, boolean constant, int type, int to, int from, int closer) {}

  Distances(BaseGroundedModel instance, FactTable constants) {
    this.instance = instance;
    BaseModel model = instance.model();
    SetMultimap<Integer, Integer> links = LinkedHashMultimap.create();
    for (int row = 0; row < constants.size(); row++) {
      if (isRelation(model.predicates().get(constants.predicate(row)))
          && constants.number(row) != 0) {
        links.put(constants.argument(row, 0), constants.argument(row, 1));
      }
    }
    SetMultimap<Integer, Integer> reversed =
        Multimaps.invertFrom(links, LinkedHashMultimap.create());
    symmetric = links.equals(reversed);
    successors =
        IntStream.range(0, instance.objects().size())
            .mapToObj(object -> Ints.toArray(links.get(object)))
            .toArray(int[][]::new);
    predecessors =
        IntStream.range(0, instance.objects().size())
            .mapToObj(object -> Ints.toArray(reversed.get(object)))
            .toArray(int[][]::new);
    properties =
        properties(model)
            .map(
                property -> {
                  boolean constant = property.role() == Predicate.Role.CONSTANT;
                  return new Property(
                      model.predicateIndex(property.name()),
                      constant,
                      model.typeIndex(property.parameters().get(0)),
                      model.predicateIndex(property.name() + TO),
                      model.predicateIndex(property.name() + FROM),
                      constant ? model.predicateIndex(property.name() + CLOSER) : -1);
                })
            .toList();
  }

  /** The model with the predicates of the distances. */
  static BaseModel extend(BaseModel model) {
    BaseModel.Builder builder = model.toBuilder();
    properties(model)
        .forEach(
            property -> {
              String type = property.parameters().get(0);
              Stream.of(TO, FROM)
                  .forEach(
                      suffix ->
                          builder.predicate(
                              new Predicate(
                                  property.name() + suffix,
                                  property.role(),
                                  List.of(type),
                                  Range.REAL,
                                  null)));
              if (property.role() == Predicate.Role.CONSTANT) {
                builder.constant(property.name() + CLOSER, Range.BOOL, type, type);
              }
            });
    return builder.build();
  }

  private static Stream<Predicate> properties(BaseModel model) {
    Set<List<String>> mapped =
        model.predicates().stream()
            .filter(Distances::isRelation)
            .map(relation -> relation.parameters().subList(0, 1))
            .collect(Collectors.toSet());
    return model.predicates().stream()
        .filter(
            predicate ->
                predicate.role() != Predicate.Role.ACTION
                    && predicate.range().isBool()
                    && !Twins.isMark(predicate)
                    && mapped.contains(predicate.parameters()));
  }

  private static boolean isRelation(Predicate predicate) {
    return predicate.role() == Predicate.Role.CONSTANT
        && predicate.range().isBool()
        && predicate.arity() == 2
        && predicate.parameters().get(0).equals(predicate.parameters().get(1));
  }

  /**
   * Adds the distances of the constant properties, or else of the others, as they hold in some
   * facts.
   */
  void add(FactTable facts, boolean constant, FactTable.Builder target) {
    for (Property property : properties) {
      if (property.constant() == constant) {
        int[] to = search(facts, property, predecessors);
        write(to, property, property.to(), target);
        if (!symmetric) {
          write(search(facts, property, successors), property, property.from(), target);
        }
        for (int object = 0; constant && object < to.length; object++) {
          for (int next : successors[object]) {
            if (to[next] >= 0 && to[next] < to[object]) {
              target.add(property.closer(), 1, object, next);
            }
          }
        }
      }
    }
  }

  /** Each object's distance, or -1. */
  private static int[] search(FactTable facts, Property property, int[][] neighbours) {
    int[] distances = new int[neighbours.length];
    Arrays.fill(distances, -1);
    int[] queue = new int[neighbours.length];
    int end = 0;
    for (int row = 0; row < facts.size(); row++) {
      if (facts.predicate(row) == property.predicate()
          && facts.number(row) != 0
          && distances[facts.argument(row, 0)] < 0) {
        distances[facts.argument(row, 0)] = 0;
        queue[end++] = facts.argument(row, 0);
      }
    }
    for (int next = 0; next < end; next++) {
      for (int neighbour : neighbours[queue[next]]) {
        if (distances[neighbour] < 0) {
          distances[neighbour] = distances[queue[next]] + 1;
          queue[end++] = neighbour;
        }
      }
    }
    return distances;
  }

  private void write(int[] distances, Property property, int predicate, FactTable.Builder target) {
    for (int object = instance.firstObject(property.type());
        object < instance.firstObject(property.type() + 1);
        object++) {
      if (distances[object] > 0) {
        target.add(predicate, 1.0 / distances[object], object);
      }
    }
  }
}

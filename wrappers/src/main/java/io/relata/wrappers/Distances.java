package io.relata.wrappers;

import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import io.relata.model.Range;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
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
  private final RoadMap map;
  private final List<Property> properties;

  private record Property(
      int predicate, boolean constant, int type, int to, int from, int closer) {}

  Distances(BaseGroundedModel instance, RoadMap map) {
    this.instance = instance;
    this.map = map;
    BaseModel model = instance.model();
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
    Set<String> mapped = RoadMap.types(model);
    return model.predicates().stream()
        .filter(
            predicate ->
                predicate.role() != Predicate.Role.ACTION
                    && predicate.range().isBool()
                    && !Twins.isMark(predicate)
                    && predicate.arity() == 1
                    && mapped.contains(predicate.parameters().get(0)));
  }

  /**
   * Adds the distances of the constant properties, or else of the others, as they hold in some
   * facts.
   */
  void add(FactTable facts, boolean constant, FactTable.Builder target) {
    for (Property property : properties) {
      if (property.constant() == constant) {
        int[] to = search(facts, property, map.predecessors);
        write(to, property, property.to(), target);
        if (!map.isSymmetric) {
          write(search(facts, property, map.successors), property, property.from(), target);
        }
        for (int object = 0; constant && object < to.length; object++) {
          for (int next : map.successors[object]) {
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

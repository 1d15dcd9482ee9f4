package io.relata.wrappers;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Comparators;
import com.google.common.collect.HashBasedTable;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Table;
import com.google.common.primitives.Ints;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The links that an instance's constant boolean relations make within each type, by object. */
final class RoadMap {
  final int[][] successors;
  final int[][] predecessors;
  // The successors, in their order, and then the other predecessors.
  final int[][] neighbours;
  final boolean isSymmetric;
  // Of the relations that each link has, the first by name.
  private final Table<Integer, Integer, String> relations = HashBasedTable.create();

  /** How a step lies on a relation. */
  record Direction(String relation, boolean isAlong) {
    @Override
    public String toString() {
      return (isAlong ? "along:" : "against:") + relation;
    }
  }

  RoadMap(FactTable constants) {
    BaseModel model = constants.instance().model();
    SetMultimap<Integer, Integer> links = LinkedHashMultimap.create();
    for (int row = 0; row < constants.size(); row++) {
      Predicate predicate = model.predicates().get(constants.predicate(row));
      if (isRelation(predicate) && constants.number(row) != 0) {
        links.put(constants.argument(row, 0), constants.argument(row, 1));
        relations
            .row(constants.argument(row, 0))
            .merge(constants.argument(row, 1), predicate.name(), Comparators::min);
      }
    }
    SetMultimap<Integer, Integer> reversed =
        Multimaps.invertFrom(links, LinkedHashMultimap.create());
    int objects = constants.instance().objects().size();
    isSymmetric = links.equals(reversed);
    successors = byObject(links, objects);
    predecessors = byObject(reversed, objects);
    links.putAll(reversed);
    neighbours = byObject(links, objects);
  }

  /** Of a step to a neighbour. */
  Direction direction(int from, int to) {
    String along = relations.get(from, to);
    return along != null
        ? new Direction(along, true)
        : new Direction(requireNonNull(relations.get(to, from)), false);
  }

  static List<Direction> directions(BaseModel model, String type) {
    return model.predicates().stream()
        .filter(predicate -> isRelation(predicate) && predicate.parameters().get(0).equals(type))
        .flatMap(
            relation ->
                Stream.of(true, false).map(isAlong -> new Direction(relation.name(), isAlong)))
        .toList();
  }

  private static int[][] byObject(SetMultimap<Integer, Integer> links, int objects) {
    return IntStream.range(0, objects)
        .mapToObj(object -> Ints.toArray(links.get(object)))
        .toArray(int[][]::new);
  }

  /** The types that have such a relation. */
  static Set<String> types(BaseModel model) {
    return model.predicates().stream()
        .filter(RoadMap::isRelation)
        .map(relation -> relation.parameters().get(0))
        .collect(Collectors.toSet());
  }

  private static boolean isRelation(Predicate predicate) {
    return predicate.role() == Predicate.Role.CONSTANT
        && predicate.range().isBool()
        && predicate.arity() == 2
        && predicate.parameters().get(0).equals(predicate.parameters().get(1));
  }
}

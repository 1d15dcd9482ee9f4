package io.relata.wrappers;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SetMultimap;
import com.google.common.primitives.Ints;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The links that an instance's constant boolean relations make within each type, by object. */
final class RoadMap {
  final int[][] successors;
  final int[][] predecessors;
  final boolean isSymmetric;

  RoadMap(FactTable constants) {
    BaseModel model = constants.instance().model();
    SetMultimap<Integer, Integer> links = LinkedHashMultimap.create();
    for (int row = 0; row < constants.size(); row++) {
      if (isRelation(model.predicates().get(constants.predicate(row)))
          && constants.number(row) != 0) {
        links.put(constants.argument(row, 0), constants.argument(row, 1));
      }
    }
    SetMultimap<Integer, Integer> reversed =
        Multimaps.invertFrom(links, LinkedHashMultimap.create());
    int objects = constants.instance().objects().size();
    isSymmetric = links.equals(reversed);
    successors = byObject(links, objects);
    predecessors = byObject(reversed, objects);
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

  static boolean isRelation(Predicate predicate) {
    return predicate.role() == Predicate.Role.CONSTANT
        && predicate.range().isBool()
        && predicate.arity() == 2
        && predicate.parameters().get(0).equals(predicate.parameters().get(1));
  }
}

package io.relata.wrappers;

import com.google.common.collect.Iterables;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A predicate that puts something on a {@link RoadMap}. A value that is an object counts as one
 * more argument.
 *
 * @param place the position that says where
 * @param thing the first position that is on no map, or {@link #NONE}
 */
record Placement(Predicate predicate, List<String> types, int place, int thing) {
  static final int NONE = -1;

  static List<Placement> in(BaseModel model) {
    Set<String> mapped = RoadMap.types(model);
    List<Placement> all = new ArrayList<>();
    for (Predicate predicate : model.predicates()) {
      if (predicate.role() != Predicate.Role.ACTION && !predicate.range().isNumeric()) {
        List<String> types = new ArrayList<>(predicate.parameters());
        if (predicate.range().isSymbolic()) {
          types.add(predicate.range().name());
        }
        int thing = Iterables.indexOf(types, type -> !mapped.contains(type));
        for (int place = 0; place < types.size(); place++) {
          // With two objects of one map, a fact is a link.
          if (mapped.contains(types.get(place))
              && Collections.frequency(types, types.get(place)) == 1) {

            all.add(new Placement(predicate, types, place, thing));
          }
        }
      }
    }
    return all;
  }

  String name() {
    return predicate.name() + "#" + place;
  }

  boolean changes() {
    return predicate.role() != Predicate.Role.CONSTANT;
  }

  String placeType() {
    return types.get(place);
  }

  Optional<String> thingType() {
    return thing == NONE ? Optional.empty() : Optional.of(types.get(thing));
  }

  /** Where each thing is in some facts. Where none is named, the key is {@link #NONE}. */
  Map<Integer, Set<Integer>> places(FactTable facts) {
    Map<Integer, Set<Integer>> places = new LinkedHashMap<>();
    int index = facts.instance().model().predicateIndex(predicate.name());
    for (int row = 0; row < facts.size(); row++) {
      if (facts.predicate(row) == index
          && (facts.number(row) != 0 || facts.arity(row) < types.size())) {
        places
            .computeIfAbsent(
                thing == NONE ? NONE : object(facts, row, thing), key -> new HashSet<>())
            .add(object(facts, row, place));
      }
    }
    return places;
  }

  private int object(FactTable facts, int row, int position) {
    BaseGroundedModel instance = facts.instance();
    return position < facts.arity(row)
        ? facts.argument(row, position)
        : instance.firstObject(instance.model().typeIndex(types.get(position)))
            + (int) facts.number(row);
  }
}

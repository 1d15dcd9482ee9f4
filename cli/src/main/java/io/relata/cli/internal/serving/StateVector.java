package io.relata.cli.internal.serving;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.FactTable;
import io.relata.model.Grounding;
import io.relata.model.Observation;
import io.relata.model.Predicate;
import io.relata.support.shared.Settings;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * An instance's state facts as numbers: by predicate, last argument fastest. An enum value or an
 * object is one-hot.
 */
final class StateVector {
  static final int MOST_ENTRIES = 1_000_000;

  private final BaseGroundedModel instance;
  private final List<Predicate> predicates;
  private final int[] starts;
  // By predicate and axis. A value's axis comes last.
  private final int[][] firstObjects;
  private final int[][] sizes;

  StateVector(BaseGroundedModel instance) {
    this.instance = instance;
    predicates = instance.model().predicates();
    starts = new int[predicates.size() + 1];
    firstObjects = new int[predicates.size()][];
    sizes = new int[predicates.size()][];
    for (int p = 0; p < predicates.size(); p++) {
      List<String> axes = axes(predicates.get(p));
      firstObjects[p] =
          axes.stream()
              .mapToInt(type -> instance.firstObject(instance.model().typeIndex(type)))
              .toArray();
      sizes[p] = axes.stream().mapToInt(type -> instance.objects(type).size()).toArray();
      double end =
          starts[p]
              + (isState(predicates.get(p))
                  ? Arrays.stream(sizes[p]).asDoubleStream().reduce(1, (a, b) -> a * b)
                  : 0);
      Settings.checkBetween("the number of ground state facts", end, 0, MOST_ENTRIES);
      starts[p + 1] = (int) end;
    }
  }

  private static boolean isState(Predicate predicate) {
    return predicate.role() == Predicate.Role.STATE;
  }

  private static List<String> axes(Predicate predicate) {
    return predicate.range().isSymbolic()
        ? Stream.concat(predicate.parameters().stream(), Stream.of(predicate.range().name()))
            .toList()
        : predicate.parameters();
  }

  int size() {
    return starts[predicates.size()];
  }

  /** Each entry's name, and whether it is a number rather than 0 or 1. */
  void describe(ArrayNode entries) {
    for (Predicate predicate : Iterables.filter(predicates, StateVector::isState)) {
      for (List<String> objects :
          Lists.cartesianProduct(Lists.transform(axes(predicate), instance::objects))) {
        Grounding fact = new Grounding(predicate.name(), objects.subList(0, predicate.arity()));
        entries
            .addObject()
            .put(
                "name",
                fact
                    + (objects.size() > predicate.arity()
                        ? "=" + objects.get(predicate.arity())
                        : ""))
            .put("isNumber", predicate.range().isNumeric());
      }
    }
  }

  /** Into a buffer of zeros. */
  void write(Observation observation, DoubleBuffer out, int offset) {
    if (observation.instance() != instance
        && !observation.instance().objects().equals(instance.objects())) {
      throw new BadInputException("the objects have changed, but an array's size cannot");
    }
    FactTable facts = observation.instance().index(observation.facts());
    for (int row = 0; row < facts.size(); row++) {
      int p = facts.predicate(row);
      int arity = facts.arity(row);
      int index = 0;
      for (int axis = 0; axis < arity; axis++) {
        index = index * sizes[p][axis] + facts.argument(row, axis) - firstObjects[p][axis];
      }
      if (sizes[p].length > arity) {
        out.put(offset + starts[p] + index * sizes[p][arity] + (int) facts.number(row), 1);
      } else if (isState(predicates.get(p))) {
        out.put(offset + starts[p] + index, facts.number(row));
      }
    }
  }
}

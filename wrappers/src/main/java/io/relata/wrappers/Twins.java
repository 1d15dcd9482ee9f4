package io.relata.wrappers;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.primitives.Longs;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.FactTable;
import io.relata.model.Predicate;
import io.relata.support.shared.Seeds;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Tells apart objects of which just the same facts hold, such as two lifts that wait on one floor.
 * A network gives those the same scores, so a greedy policy would move them alike for ever.
 *
 * <p>{@code T@twin} holds of each object of type {@code T} that has an earlier twin. As twins can
 * be swapped, the order of the objects still decides nothing that matters.
 */
final class Twins {
  private static final String TWIN = "@twin";

  // By object: a hash of its type and constants.
  private final long[] signatures;
  // The objects that the constants leave with a twin, and the predicates that mark them.
  private final int[] alike;
  private final int[] marks;

  Twins(BaseGroundedModel instance, FactTable constants) {
    BaseModel model = instance.model();
    signatures = new long[instance.objects().size()];
    int[] markOf = new int[signatures.length];
    Arrays.fill(markOf, -1);
    for (String name : chosenTypes(model)) {
      int type = model.typeIndex(name);
      Arrays.fill(
          signatures,
          instance.firstObject(type),
          instance.firstObject(type + 1),
          Seeds.mix(type + 1));
      Arrays.fill(
          markOf,
          instance.firstObject(type),
          instance.firstObject(type + 1),
          model.predicateIndex(name + TWIN));
    }
    sign(constants, signatures);
    Multiset<Long> counts = HashMultiset.create(Longs.asList(signatures));
    alike =
        IntStream.range(0, signatures.length)
            .filter(object -> markOf[object] >= 0 && counts.count(signatures[object]) > 1)
            .toArray();
    marks = Arrays.stream(alike).map(object -> markOf[object]).toArray();
  }

  /** The model with the predicates of the marks. */
  static BaseModel extend(BaseModel model) {
    BaseModel.Builder builder = model.toBuilder();
    chosenTypes(model).forEach(type -> builder.bool(type + TWIN, type));
    return builder.build();
  }

  static boolean isMark(Predicate predicate) {
    return predicate.arity() == 1 && predicate.name().equals(predicate.parameters().get(0) + TWIN);
  }

  /** The types that actions choose among. */
  private static List<String> chosenTypes(BaseModel model) {
    return model.predicates().stream()
        .filter(predicate -> predicate.role() == Predicate.Role.ACTION)
        .flatMap(action -> action.parameters().stream())
        .filter(type -> model.enumValues(type).isEmpty())
        .distinct()
        .toList();
  }

  /** Adds the marks that go with some changing facts. */
  void add(FactTable facts, FactTable.Builder target) {
    if (alike.length > 0) {
      long[] now = signatures.clone();
      sign(facts, now);
      Set<Long> seen = new HashSet<>();
      for (int i = 0; i < alike.length; i++) {
        if (!seen.add(now[alike[i]])) {
          target.add(marks[i], 1, alike[i]);
        }
      }
    }
  }

  /** Adds each fact to its arguments, as it looks from there. */
  private static void sign(FactTable facts, long[] signatures) {
    for (int row = 0; row < facts.size(); row++) {
      for (int own = 0; own < facts.arity(row); own++) {
        int object = facts.argument(row, own);
        long hash = Seeds.split(Double.doubleToLongBits(facts.number(row)), facts.predicate(row));
        for (int position = 0; position < facts.arity(row); position++) {
          hash =
              Seeds.split(
                  hash,
                  facts.argument(row, position) == object ? -1 : facts.argument(row, position));
        }
        signatures[object] += hash;
      }
    }
  }
}

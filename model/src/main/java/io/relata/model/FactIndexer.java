package io.relata.model;

import io.relata.model.Predicate.Role;
import io.relata.model.shared.Suggestions;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks named facts against an instance, and turns their names into indices. */
final class FactIndexer {
  private FactIndexer() {}

  static FactTable index(BaseGroundedModel instance, Map<Grounding, Value> facts, Set<Role> roles) {
    BaseModel model = instance.model();
    FactTable.Builder table = FactTable.builder(instance, facts.size());
    for (Map.Entry<Grounding, Value> fact : facts.entrySet()) {
      Grounding grounding = fact.getKey();
      int predicate;
      int[] arguments = new int[grounding.arguments().size()];
      double value;
      try {
        predicate = model.predicateIndex(grounding);
        checkRole(model.predicates().get(predicate), roles);
        int[] types = model.parameterTypes(predicate);
        for (int i = 0; i < types.length; i++) {
          arguments[i] = object(instance, grounding.arguments().get(i), types[i]);
        }
        value = encode(instance, predicate, fact.getValue());
      } catch (BadInputException e) {
        throw refusal(grounding, e);
      }
      table.add(predicate, value, arguments);
    }
    return table.build();
  }

  static BadInputException refusal(Grounding grounding, BadInputException cause) {
    return new BadInputException(grounding + ": " + cause.getMessage(), cause);
  }

  static double encode(BaseGroundedModel instance, int predicate, Value value) {
    Range range = instance.model().predicates().get(predicate).range();
    int type = instance.model().valueType(predicate);
    if (value instanceof Value.Symbol symbol && type >= 0) {
      return object(instance, symbol.name(), type) - instance.firstObject(type);
    }
    boolean fits =
        value instanceof Value.Bool
            ? range.isBool()
            : value instanceof Value.Int
                ? range.isNumeric()
                : value instanceof Value.Real real
                    && (range.equals(Range.REAL)
                        || (range.equals(Range.INT) && real.value() % 1 == 0));
    if (!fits) {
      throw new BadInputException(value + " is not a value of " + range);
    }
    return value.asDouble();
  }

  private static void checkRole(Predicate predicate, Set<Role> roles) {
    if (!roles.contains(predicate.role())) {
      throw new BadInputException(
          "declared as '"
              + predicate
              + "', but only "
              + roles.stream()
                  .map(role -> role.name().toLowerCase(Locale.ROOT))
                  .collect(Collectors.joining(" and "))
              + " facts belong here");
    }
  }

  private static int object(BaseGroundedModel instance, String name, int type) {
    int object = instance.objectIndex(name);
    if (object >= 0 && instance.typeOf(object) == type) {
      return object;
    }
    List<String> types = instance.model().types();
    throw new BadInputException(
        object < 0
            ? "unknown object '"
                + name
                + "' of type "
                + types.get(type)
                + Suggestions.didYouMean(name, instance.objects(types.get(type)))
            : "'"
                + name
                + "' has type "
                + types.get(instance.typeOf(object))
                + ", not "
                + types.get(type));
  }
}

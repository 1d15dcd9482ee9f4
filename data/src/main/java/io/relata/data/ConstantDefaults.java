package io.relata.data;

import com.google.common.collect.Lists;
import io.relata.model.BadInputException;
import io.relata.model.BaseGroundedModel;
import io.relata.model.BaseModel;
import io.relata.model.Grounding;
import io.relata.model.Predicate;
import io.relata.model.State;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes constants from outside look as those of an RDDL instance do, which an agent may have been
 * trained on.
 */
final class ConstantDefaults {
  private static final int MOST_FACTS = 2_000_000;

  private ConstantDefaults() {}

  /**
   * The instance with its model's defaults where it has no value, and without the zeros of a
   * numeric relation whose default is 0.
   *
   * @param absentIsFalse says of a boolean constant whether all its true facts were listed
   */
  static BaseGroundedModel fillIn(
      BaseGroundedModel instance, java.util.function.Predicate<String> absentIsFalse) {
    BaseModel model = instance.model();
    if (model.constantDefaults().isEmpty()) {
      return instance;
    }
    State given = State.indexed(instance.constants());
    Map<Grounding, Value> facts = new LinkedHashMap<>(given);
    model
        .constantDefaults()
        .forEach(
            (name, fallback) -> {
              Predicate constant = model.predicates().get(model.predicateIndex(name));
              if (constant.range().isNumeric()
                  && constant.arity() > 1
                  && fallback.asDouble() == 0) {
                facts
                    .entrySet()
                    .removeIf(
                        fact ->
                            fact.getKey().predicate().equals(name)
                                && fact.getValue().asDouble() == 0);
              } else if (!constant.range().isBool()
                  || (fallback.equals(Value.TRUE) && !absentIsFalse.test(name))) {
                List<List<String>> objects =
                    Lists.transform(constant.parameters(), instance::objects);
                if (objects.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b)
                    > MOST_FACTS) {
                  throw new BadInputException(
                      "with its default, '"
                          + name
                          + "' passes the limit of 2,000,000 constant facts");
                }
                Lists.cartesianProduct(objects)
                    .forEach(
                        arguments -> facts.putIfAbsent(new Grounding(name, arguments), fallback));
              }
            });
    return facts.equals(given) ? instance : instance.withConstants(State.of(facts));
  }
}

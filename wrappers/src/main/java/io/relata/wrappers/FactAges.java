package io.relata.wrappers;

import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Predicate;
import io.relata.model.Range;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** See {@link Wrappers#stampAge}. */
final class FactAges extends History {
  private static final String SUFFIX = "@age";

  private final Map<Grounding, Long> ages = new LinkedHashMap<>();

  FactAges(Environment environment) {
    super(environment);
  }

  @Override
  List<Predicate> derived(Predicate predicate) {
    return List.of(
        new Predicate(
            predicate.name() + SUFFIX, predicate.role(), predicate.parameters(), Range.INT, null));
  }

  @Override
  void forget() {
    ages.clear();
  }

  @Override
  Map<Grounding, Value> rewrite(Map<Grounding, Value> reported) {
    ages.replaceAll((fact, age) -> age + 1);
    reported.keySet().forEach(fact -> ages.put(fact, 0L));
    Map<Grounding, Value> facts = new LinkedHashMap<>(reported);
    ages.forEach((fact, age) -> facts.put(suffixed(fact, SUFFIX), Value.of(age)));
    return facts;
  }
}

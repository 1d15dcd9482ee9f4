package io.relata.wrappers;

import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Predicate;
import io.relata.model.Value;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** See {@link Wrappers#keepLastKnown}. */
final class LastKnownFacts extends History {
  private final Map<Grounding, Value> known = new LinkedHashMap<>();

  LastKnownFacts(Environment environment) {
    super(environment);
  }

  @Override
  List<Predicate> derived(Predicate predicate) {
    return List.of();
  }

  @Override
  void forget() {
    known.clear();
  }

  @Override
  Map<Grounding, Value> rewrite(Map<Grounding, Value> reported) {
    known.putAll(reported);
    return known;
  }
}

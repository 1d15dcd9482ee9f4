package io.relata.wrappers;

import io.relata.model.Environment;
import io.relata.model.Grounding;
import io.relata.model.Predicate;
import io.relata.model.Value;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** See {@link Wrappers#stack}. */
final class StackedObservations extends History {
  private final int count;
  private final Deque<Map<Grounding, Value>> recent = new ArrayDeque<>();

  StackedObservations(Environment environment, int count) {
    super(environment);
    this.count = count;
  }

  @Override
  List<Predicate> derived(Predicate predicate) {
    return IntStream.range(1, count)
        .mapToObj(
            age ->
                new Predicate(
                    predicate.name() + "@" + age,
                    predicate.role(),
                    predicate.parameters(),
                    predicate.range(),
                    null))
        .toList();
  }

  @Override
  void forget() {
    recent.clear();
  }

  @Override
  Map<Grounding, Value> rewrite(Map<Grounding, Value> reported) {
    recent.addFirst(reported);
    if (recent.size() > count) {
      recent.removeLast();
    }
    Map<Grounding, Value> facts = new LinkedHashMap<>();
    int age = 0;
    for (Map<Grounding, Value> then : recent) {
      String suffix = age == 0 ? "" : "@" + age;
      then.forEach((fact, value) -> facts.put(suffixed(fact, suffix), value));
      age++;
    }
    return facts;
  }
}

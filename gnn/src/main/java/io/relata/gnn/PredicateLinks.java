package io.relata.gnn;

import io.relata.data.GraphBatch;
import java.util.ArrayList;
import java.util.List;

/** A batch's links predicate by predicate, made once for all the layers of a pass. */
final class PredicateLinks {
  final Links toObjects;
  private final List<Links> toArguments;
  private final List<Links> toFacts;

  PredicateLinks(GraphBatch batch) {
    List<Links.Builder> arguments = new ArrayList<>();
    List<Links.Builder> facts = new ArrayList<>();
    for (int fact = 0; fact < batch.factCount(); fact++) {
      int predicate = batch.predicate(fact);
      while (facts.size() <= predicate) {
        facts.add(Links.builder());
        arguments.add(Links.builder());
      }
      Links.Builder own = facts.get(predicate);
      (batch.factor(fact) < 0 ? own : own.add(batch.factor(fact))).endTarget();
      for (int position = 0; position < batch.degree(fact); position++) {
        arguments.get(predicate).add(batch.neighbour(fact, position)).endTarget();
      }
    }
    toArguments = arguments.stream().map(Links.Builder::build).toList();
    toFacts = facts.stream().map(Links.Builder::build).toList();
    Links.Builder all = Links.builder(batch.edgeCount(), batch.edgeCount());
    toArguments.forEach(all::addTargets);
    toObjects = all.build().reversed(batch.objectCount());
  }

  Links argumentsOf(int predicate) {
    return of(toArguments, predicate);
  }

  Links factsOf(int predicate) {
    return of(toFacts, predicate);
  }

  private static Links of(List<Links> all, int predicate) {
    return predicate < all.size() ? all.get(predicate) : Links.builder().build();
  }
}

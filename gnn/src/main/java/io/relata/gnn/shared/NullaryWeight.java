package io.relata.gnn.shared;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.relata.data.FactorGraph;
import io.relata.model.BaseModel;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The weight of each fact without arguments. Their sum should have the size of one embedding, so it
 * goes by how many hold at once, which of a one-hot's hundreds is one.
 */
final class NullaryWeight {
  private final int declared;
  private int count;
  private boolean isObserved;
  private float weight;

  NullaryWeight(BaseModel model) {
    declared =
        (int) model.predicates().stream().filter(predicate -> predicate.arity() == 0).count();
    setCount(declared);
  }

  private void setCount(int facts) {
    count = Math.max(1, facts);
    weight = (float) (1 / Math.sqrt(count));
  }

  float value() {
    return weight;
  }

  void observe(List<FactorGraph> graphs) {
    for (FactorGraph graph : graphs) {
      long facts =
          graph.tables().stream()
              .mapToLong(
                  table ->
                      IntStream.range(0, table.size()).filter(row -> table.arity(row) == 0).count())
              .sum();
      setCount((int) Math.max(facts, isObserved ? count : 0));
      isObserved = true;
    }
  }

  void addTo(ObjectNode json) {
    json.putObject("nullaryFacts").put("count", count).put("observed", isObserved);
  }

  /** An agent from before version 6 goes by its model's predicates. */
  void restore(JsonNode json) {
    setCount(json.at("/nullaryFacts/count").asInt(declared));
    isObserved = json.at("/nullaryFacts/observed").asBoolean(true);
  }
}

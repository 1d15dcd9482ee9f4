package io.relata.gnn.shared;

import com.google.common.primitives.Floats;
import io.relata.data.GraphBatch;
import io.relata.gnn.Links;
import io.relata.model.BaseModel;
import io.relata.model.Range;
import java.util.Set;

/**
 * Gives every type, enum value, predicate and value feature its row in one embedding table. A
 * node's first vector is a weighted sum of such rows.
 */
final class Vocabulary {
  // A feature 1 / (1 + stepsLeft / span)^2 for each span.
  private static final double[] TIME_SPANS = {3, 12, 48, 192};
  private static final int GRAPH_ROW = TIME_SPANS.length;

  private enum Encoding {
    BOOL,
    NUMBER,
    ENUM,
    OBJECT
  }

  private final int[] typeRows;
  private final boolean[] enumTypes;
  private final int[] predicateRows;
  private final Encoding[] encodings;
  // Derived predicates are many, and should not drown those that they come from.
  private final float[] weights;
  private final int size;

  Vocabulary(BaseModel model, Set<String> derived) {
    weights =
        Floats.toArray(
            model.predicates().stream()
                .map(predicate -> derived.contains(predicate.name()) ? 0.4f : 1f)
                .toList());
    int next = GRAPH_ROW + 1;
    typeRows = new int[model.types().size()];
    enumTypes = new boolean[typeRows.length];
    for (int type = 0; type < typeRows.length; type++) {
      int values = model.enumValues(model.types().get(type)).size();
      typeRows[type] = next;
      enumTypes[type] = values > 0;
      next += Math.max(1, values);
    }
    predicateRows = new int[model.predicates().size()];
    encodings = new Encoding[predicateRows.length];
    for (int p = 0; p < predicateRows.length; p++) {
      Range range = model.predicates().get(p).range();
      int values = model.enumValues(range.name()).size();
      encodings[p] =
          range.isBool()
              ? Encoding.BOOL
              : range.isNumeric() ? Encoding.NUMBER : values > 0 ? Encoding.ENUM : Encoding.OBJECT;
      predicateRows[p] = next;
      next +=
          switch (encodings[p]) {
            case BOOL -> 2;
            case NUMBER -> 3;
            case ENUM -> values;
            case OBJECT -> 1;
          };
    }
    size = next;
  }

  int size() {
    return size;
  }

  /** An object starts from its type, and from the facts that were merged into it. */
  Links objects(GraphBatch batch, InputScales scales) {
    // Lists of those facts, each entry one more than its fact.
    int[] heads = new int[batch.objectCount()];
    int[] next = new int[batch.factCount()];
    int merged = 0;
    for (int fact = 0; fact < batch.factCount(); fact++) {
      if (batch.degree(fact) == 1 && batch.factor(fact) < 0) {
        next[fact] = heads[batch.neighbour(fact, 0)];
        heads[batch.neighbour(fact, 0)] = fact + 1;
        merged++;
      }
    }
    Links.Builder rows = Links.builder(batch.objectCount(), batch.objectCount() + 3 * merged);
    for (int graph = 0; graph < batch.graphCount(); graph++) {
      int ordinal = 0;
      for (int object = batch.firstObject(graph); object < batch.firstObject(graph + 1); object++) {
        int type = batch.type(object);
        ordinal =
            object > batch.firstObject(graph) && batch.type(object - 1) == type ? ordinal + 1 : 0;
        rows.add(typeRows[type] + (enumTypes[type] ? ordinal : 0));
        for (int fact = heads[object] - 1; fact >= 0; fact = next[fact] - 1) {
          addFact(
              rows,
              batch.predicate(fact),
              batch.value(fact),
              scales,
              weights[batch.predicate(fact)]);
        }
        rows.endTarget();
      }
    }
    return rows.build();
  }

  Links facts(GraphBatch batch, InputScales scales) {
    Links.Builder rows = Links.builder(batch.factorCount(), batch.factorCount());
    for (int fact = 0; fact < batch.factCount(); fact++) {
      if (batch.factor(fact) >= 0) {
        addFact(
            rows, batch.predicate(fact), batch.value(fact), scales, weights[batch.predicate(fact)]);
        if (fact + 1 == batch.factCount() || batch.factor(fact + 1) != batch.factor(fact)) {
          rows.endTarget();
        }
      }
    }
    return rows.build();
  }

  /** A graph starts from the time left and its facts without arguments. */
  Links graphs(GraphBatch batch, int[] stepsLeft, InputScales scales, float nullaryWeight) {
    Links.Builder rows = Links.builder(batch.graphCount(), 8 * batch.graphCount());
    for (int graph = 0; graph < batch.graphCount(); graph++) {
      rows.add(GRAPH_ROW);
      for (int span = 0; span < TIME_SPANS.length; span++) {
        double distance = 1 + scales.cappedStepsLeft(stepsLeft[graph]) / TIME_SPANS[span];
        rows.add(span, (float) (2 / (distance * distance)));
      }
      for (int fact = batch.firstFact(graph); fact < batch.firstFact(graph + 1); fact++) {
        if (batch.degree(fact) == 0) {
          addFact(rows, batch.predicate(fact), batch.value(fact), scales, nullaryWeight);
        }
      }
      rows.endTarget();
    }
    return rows.build();
  }

  private void addFact(
      Links.Builder rows, int predicate, double value, InputScales scales, float weight) {
    int first = predicateRows[predicate];
    switch (encodings[predicate]) {
      case BOOL, ENUM -> rows.add(first + (int) value, weight);
      case OBJECT -> rows.add(first, weight);
      case NUMBER ->
          rows.add(first, 0.6f * weight)
              .add(first + 1, 0.6f * weight * scales.magnitude(predicate, value))
              .add(first + 2, 0.6f * weight * scales.deviation(predicate, value));
    }
  }
}
